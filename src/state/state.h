/* The inside of a simulation, for the solver's own files. */
#ifndef GCFE_STATE_STATE_H
#define GCFE_STATE_STATE_H

#include "grid/radial.h"
#include "state/sim.h"
#include "state/system.h"

typedef struct Centre Centre;
typedef struct Sweep Sweep;

/* The arrays are complex fields without padding: values[re or im][phi][theta]. */
typedef struct {
    BoundarySettings settings;                  /* it owns the pulses */
    double *light_background, *slow_background; /* the incoming modes at s = 0 */
    double *delta; /* the constraint-preserving datum less the slow mode */
} Boundary;

/* A run that keeps Bondi time; see scri/follow.h. */
typedef struct {
    int64_t active;
    Bondi cut;      /* on the present cut */
    double balance; /* the first cut's energy, less what has been radiated since */
    double first_energy;
} Following;

/* What fixes the Bondi frame and Bondi time from cut to cut; see bondi.h. */
typedef struct {
    int64_t started;
    double *map, *map_rate; /* three fields each: X of unit_sphere.h, and its d/ds */
    double *u, *ds_du;      /* by generator, once Bondi time has begun */
    double lost_at;         /* when the cut was last lost, and the frame with it; or 0 */
} BondiFrame;

/* What must outlast a restart has a row in items.c, or in its system's table of items. */
struct Sim {
    const System *system;
    void *own; /* the system's state */

    SimOptions options;
    Sphere *sphere;
    const Kernel *kernel;
    Stencils *stencils;
    Radial radial;
    Centre *centre;           /* NULL unless the left end is one */
    double *inverse_spacings; /* di/drho, by shell */
    Range owned;              /* this rank's slab */
    Range held;               /* the slab with its halo, which is always up to date */

    double s;
    int64_t steps;
    double *shells;
    double *fixed; /* the layers of the fields that no step changes */
    Summary summary;
    Symmetry symmetry; /* that the state is known to have; sim_symmetry looks for the rest */
    double first_step; /* the stable step of the initial data */

    Boundary boundary[SIDES];
    FarEnd far_end; /* where packets enter */
    double noise_amplitude;
    int64_t noise_seed;
    Following following;
    BondiFrame bondi;

    /* Made by the first step. */
    double *next;
    bool twist_cleared; /* the fields of Parity.twist are zeros in `next` and in the sweep */
    Sweep *sweep;
};

static inline int sim_sphere_points(const Sim *sim) {
    return sim->options.ntheta * sim->options.nphi;
}

static inline int sim_generators(const Sim *sim) {
    return 2 * sim_sphere_points(sim);
}

static inline Range sim_all_shells(const Sim *sim) {
    return (Range){0, sim->options.nrho};
}

static inline int sim_end_shell(const Sim *sim, Side side) {
    return side == SIDE_LEFT ? 0 : sim->options.nrho - 1;
}

static inline const End *sim_end(const Sim *sim, Side side) {
    return sim->system->ends[side] ? sim->system->ends[side] : options_end(&sim->options, side);
}

/* Where the grid's domain ends, which for an open end is not on a shell. */
static inline double sim_end_rho(const Sim *sim, Side side) {
    return sim_end(sim, side)->open ? sim->options.rho[side]
                                    : sim_rho(sim, sim_end_shell(sim, side));
}

static inline int sim_evolved_fields(const Sim *sim) {
    return sim->system->fields->evolved;
}

static inline int sim_fixed_fields(const Sim *sim) {
    return sim->system->fields->fixed;
}

static inline size_t sim_shell_size(const Sim *sim) {
    return sim->system->fields->shell_size(sim->sphere);
}

/* Shell i of `shells` or `next`. */
static inline double *sim_shell_of(const Sim *sim, double *buffer, int i) {
    return buffer + (size_t)(i - sim->held.first) * sim_shell_size(sim);
}

static inline double *sim_shell(const Sim *sim, int i) {
    return sim_shell_of(sim, sim->shells, i);
}

static inline double *sim_fixed(const Sim *sim, int i) {
    return sim->fixed + (size_t)(i - sim->held.first) * sim_fixed_fields(sim) * sim->sphere->layer;
}

static inline Gauge sim_gauge_now(const Sim *sim, int i, size_t point) {
    const GaugeLayers gauge = sim->system->gauge(sim, i);
    Gauge stored;
    for (size_t field = 0; field < GAUGE_FIELDS; field++)
        stored.all[field] = gauge.layers[field * sim->sphere->layer + point];
    return gauge_after(&stored, gauge.time);
}

static inline bool sim_stopped(const Sim *sim, int i) {
    return sim->system->stop_time && sim->system->stop_time(sim, i) > 0;
}

/* The rank whose slab has shell i. */
int sim_owner(const Sim *sim, int i);

/* Where a field is stored: the evolved ones count first, then the fixed ones. */
double *sim_field(const Sim *sim, int i, int field, size_t point);

/* Any slice is seen as the first of a conformal Gauss gauge. The first of these leaves the gauge
 * functions zero. */
Point shell_point(const Sim *sim, const double *shell, size_t point);
Point sim_point(const Sim *sim, int i, size_t point);

/* Sets one field at (theta_j, phi_k), and in the padding if that repeats it. */
void sim_put(Sim *sim, int i, int field, int j, int k, double value);

/* Collective. Stored fields of any shells, as values[shell][direction][field]. */
void sim_gather(const Sim *sim, Range shells, Range fields, Range directions, double *values);

/* Collective. The same of the fields as sim_point sees them, in one direction and on all shells. */
void sim_gather_ray(const Sim *sim, int direction, Point *points);

/* Copies a complex field between the padded layout and the plain one. */
void complex_field_pad(const Sphere *sphere, const double *plain, double *layers);
void complex_field_unpad(const Sphere *sphere, const double *layers, double *plain);

/* Whether sim->radial, as a file gave it, is what the options say. */
bool sim_check_radial(Sim *sim, Error *error);

/* Collective. Brings the halo of `shells` or `next` up to date. */
void sim_share_halo(const Sim *sim, double *buffer);

/* Collective. System.measure of the slab in `shells` or `next`. */
Summary sim_measure(const Sim *sim, double *buffer);

/* Collective. Makes `next`, if it is not there yet. */
bool sim_need_next(Sim *sim, Error *error);

/* Collective. Makes `next` the current state. */
void sim_accept_next(Sim *sim, const Summary *summary);

/* How many threads are worth starting for this many shells. */
int sim_threads_for(const Sim *sim, int shells);

#endif
