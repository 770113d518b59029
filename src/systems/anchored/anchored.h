/* The field equations in the anchored gauge, M_t = A + v M_x, from inside a black hole at x = 0 out
 * to scri at x = 1. A simulation runs in it together with an outer edge, which says what scri is
 * like: an edge defines a System with ANCHORED_SYSTEM, and its state begins with an Anchor. */
#ifndef GCFE_SYSTEMS_ANCHORED_ANCHORED_H
#define GCFE_SYSTEMS_ANCHORED_ANCHORED_H

#include "evolve/health.h"
#include "evolve/sweep.h"
#include "systems/anchored/kernel.h"

enum { ANCHORED_ORDER = 8 };

/* The left end is kept where outgoing light moves inward at least this fast, in units of 1/m. */
#define EXCISION_MARGIN 0.005

typedef struct {
    double start;        /* the s at which the gauge began */
    double mass;         /* of the hole that the gauge was made for; the unit of every rate */
    double light_speed;  /* the largest dx/dt of light then */
    double speed;        /* v */
    double rate, inflow; /* of the last step's Summary */
    double *spherical;   /* two So42 a shell: the spherical part of the source, and its d/dx */
    GaugeDriver *driver; /* shared with copies */
} Anchor;

static inline Anchor *sim_anchor(const Sim *sim) {
    return sim->own;
}

/* What the stages of a step take as given. */
typedef struct {
    double dt;
    double speed;      /* v at the end of the step; it changes linearly */
    double *damping;   /* DAMPED_FIELDS layers, to add to their rates on every shell */
    Symmetry symmetry; /* of the boundary data */
    void *edge;        /* the edge's own plan */
} AnchoredPlan;

typedef struct {
    size_t (*plan_bytes)(const Sim *sim);

    /* Collective. Fills all of the plan but dt. */
    bool (*plan)(const Sim *sim, double s, const WaveSource *waves, AnchoredPlan *plan,
                 Error *error);

    /* Optional, for an edge whose source changes with time: puts its own into the stage. With no
     * plan it is the present one, which it may write in `room`. Such an edge has no first source.
     */
    void (*set_source)(const Sim *sim, const void *plan, int shell, int index, AnchoredStage *stage,
                       So42 room[2]);

    BoundaryFields (*boundary_fields)(const Sim *sim);
    const EdgeKernel *kernels[WIDTHS];

    /* Keeps what the plan changed, once the step is taken. */
    void (*accept)(Sim *sim, const AnchoredPlan *plan);

    bool takes_dt; /* the option dt is a time of this gauge */
} OuterEdge;

extern const FieldTable anchored_fields;
extern const Item anchored_items[];
extern const Equations anchored_equations;
extern const Scheme anchored_scheme;

/* The members of System that do not depend on the edge. */
#define ANCHORED_SYSTEM(edge)                                                               \
    .part = (edge), .fields = &anchored_fields, .equations = &anchored_equations,           \
    .ends[SIDE_LEFT] = &excised_end, .items[0] = anchored_items, .radial = anchored_radial, \
    .step_length = anchored_step_length, .step = sweep_step, .scheme = &anchored_scheme,    \
    .measure = anchored_measure, .largest_tilt = LARGEST_TILT, .gauge = anchored_gauge,     \
    .time_vector = anchored_time_vector

Radial anchored_radial(const SimOptions *options);
double anchored_step_length(const Sim *sim);
void anchored_measure(const Sim *sim, int i, double *shell, Summary *summary);
GaugeLayers anchored_gauge(const Sim *sim, int i);
void anchored_time_vector(const Sim *sim, int i, double *layers, double *work);

/* For the edge's own `restore`, `regridded`, `share` and `release` to call. */
bool anchored_restore(Sim *sim, Error *error);

/* Takes d/dx of the source's spherical part by this grid's own differences. With any other slope,
 * such as one that was interpolated, a settled hole drifts. */
void anchored_differentiate_source(const Sim *sim);

bool anchored_regridded(Sim *twin, const Sim *old, Error *error);
void anchored_share(Sim *copy);
void anchored_release(Sim *sim);

#endif
