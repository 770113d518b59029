/* What the work on one shell is given, in any system; and the part of it that all systems share,
 * which is built once for each vector width. */
#ifndef GCFE_KERNEL_KERNEL_H
#define GCFE_KERNEL_KERNEL_H

#include "base/width.h"
#include "grid/ball.h"
#include "kernel/shell.h"

#include <complex.h>

/* A shell among the neighbours that its stencil reads. */
typedef struct {
    const Sphere *sphere; /* near a centre, its `project` drops the high l too */
    const bool *odd;      /* by field */
    const Stencil *stencil;
    const WeightedRow *weighted; /* NULL without a centre */
    const double *near[STENCIL_WIDTH];
    const double *shell;
    double inverse_spacing;
} Neighbourhood;

/* What the penalty draws the two incoming modes toward. */
typedef enum {
    TARGETS_NONE,         /* there is no penalty */
    TARGETS_DATUM,        /* background and wave; the constraint-preserving datum */
    TARGETS_FIRST_VALUES, /* background and wave; the value at s = 0; and the reflection matrix */
    TARGETS_MIRROR,       /* the images of the outgoing modes */
} EdgeTargets;

/* What decides whether a state is good, and how long the next step may be. Of two summaries the
 * larger of each member stands for both. */
enum { SUMMARY_FIELDS = 5 };

typedef union {
    struct {
        double bad;     /* 1 if a value is not finite */
        double tilt;    /* |n|; the slice is spacelike below 1 */
        double rate;    /* the largest eigenvalue of the derivative terms, estimated */
        double bending; /* the norm of chi */
        double inflow;  /* outgoing light's speed at an excised end, plus a margin */
    };
    double all[SUMMARY_FIELDS];
} Summary;

static inline void summary_merge(Summary *summary, const Summary *other) {
    for (int i = 0; i < SUMMARY_FIELDS; i++)
        summary->all[i] = fmax(summary->all[i], other->all[i]);
}

enum { STAGES = 4, LAST_STAGE = STAGES - 1, MOMENTS = 3 };

/* Its start, middle or end: the moment of the step at which a stage is evaluated. */
static inline int stage_moment(int stage) {
    return (stage + 1) / 2;
}

/* What a stage advances by, as a part of the whole step. */
static inline double stage_step(int stage) {
    return stage == LAST_STAGE ? 1.0 / 6 : stage_moment(stage + 1) / 2.0;
}

/* One Runge-Kutta stage: output = states[0] + stage_step(index) dt rate(here). The last stage
 * starts from the blend of the states instead. */
typedef struct {
    Neighbourhood here;

    int shell;
    int index;
    const double *states[STAGES]; /* the shell as each stage up to this one sees it */
    double s, dt;                 /* the step's start and length */
    double *output;

    /* The symmetry that the input has, and that the output must have to the last bit. A `whole`
     * stage works out every point and field all the same, as a boundary condition needs. Without
     * twist, the output's fields of Parity.twist are zeros already. */
    Symmetry symmetry;
    bool whole;
    bool north_only; /* with the equatorial mirror: nothing will read the output's southern half */

    /* On an end that has boundary fields: their layers, and room for their rate. Else NULL. */
    const double *boundary;
    double *boundary_rate;

    Summary *summary; /* NULL but in the last stage */
    double *work;
    const void *own; /* what the system adds */
} Stage;

/* The s at which the stage `index` of this step is evaluated. */
static inline double stage_time(const Stage *stage, int index) {
    return stage->s + stage->dt * stage_moment(index) / 2;
}

/* RK4 as y + (k1 + 2 k2 + 2 k3) dt / 6, from the states that the stages were evaluated at. */
#define RK4_BLEND(y, second, third, fourth) \
    ((y) + (((second) - (y)) + 2 * ((third) - (y)) + ((fourth) - (y))) * (1.0 / 3))

/* The layers of scratch space that each function needs, beyond sphere->work doubles. */
enum { WEYL_LAYERS = 5 * WEYL_FIELDS, CONSTRAINT_LAYERS = 2 * POINT_FIELDS };

typedef struct {
    /* G, as three complex fields. */
    void (*weyl_constraint)(const Neighbourhood *here, double *G, double *work);

    /* The other constraints. `fields` are this shell's as layers, with the current gauge; `gauges`
     * are the neighbours' stored gauge layers, to be advanced by gauge_time. */
    void (*constraints)(const Neighbourhood *here, const double *const *gauges, double gauge_time,
                        const double *fields, double *constraints, double *work);

    /* The geometry of the conformal Gauss gauge that starts on a shell with a Cartan connection,
     * and its psi. */
    void (*to_gauss)(const Sphere *sphere, const double *shell, double *converted);
} Kernel;

DECLARE_WIDTHS(extern const Kernel, kernel)

#endif
