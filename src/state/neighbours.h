/* The one way to find the shells that a stencil reads. */
#ifndef GCFE_STATE_NEIGHBOURS_H
#define GCFE_STATE_NEIGHBOURS_H

#include "physics/components.h"
#include "state/centre.h"
#include "state/state.h"

/* Something that has an array for each shell. `at` is asked for consecutive shells. */
typedef struct {
    const double *(*at)(void *context, int i);
    void *context;
    double *ghosts; /* room for sim_ghost_size doubles */
} ShellSource;

/* The sphere whose `project` keeps just the harmonics that shell i carries. */
static inline const Sphere *sim_sphere_of(const Sim *sim, int i) {
    return sim->centre ? ball_sphere(sim->centre->ball, i) : sim->sphere;
}

static inline size_t sim_ghost_size(const Sim *sim) {
    return sim->centre ? SBP_MAX_DIFFERENCE * sim_shell_size(sim) : 0;
}

/* Points near[column] at each shell of the stencil of shell i, and fills the ghosts among them. */
static inline void gather_as(const Sim *sim, GhostKind kind, const Stencil *stencil, int i,
                             ShellSource source, const double *near[STENCIL_WIDTH]) {
    const int first = i - stencil->behind;
    for (int j = int_max(first, 0); j < first + stencil->width; j++)
        near[j - first] = source.at(source.context, j);
    for (int j = first; j < 0; j++) {
        double *ghost = source.ghosts + (size_t)(j - first) * sim_shell_size(sim);
        /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): a central row has the image too */
        centre_fill_ghost(sim->centre, kind, near[-1 - j - first], ghost);
        near[j - first] = ghost;
    }
}

static inline void gather_neighbours(const Sim *sim, const Stencil *stencil, int i,
                                     ShellSource source, const double *near[STENCIL_WIDTH]) {
    gather_as(sim, GHOST_STEP, stencil, i, source, near);
}

static inline Neighbourhood neighbourhood_as(const Sim *sim, GhostKind kind, int i,
                                             ShellSource source) {
    Neighbourhood here; /* most of `near` is not used, and so not cleared */
    here.sphere = sim_sphere_of(sim, i);
    here.weighted = sim->centre ? &sim->centre->ball->rows[i] : NULL;
    here.odd = components()->odd;
    here.stencil = stencil_at(sim->stencils, i);
    here.inverse_spacing = sim->inverse_spacings[i];
    gather_as(sim, kind, here.stencil, i, source, here.near);
    here.shell = here.near[here.stencil->behind];
    return here;
}

/* As a step sees it. */
static inline Neighbourhood sim_neighbourhood(const Sim *sim, int i, ShellSource source) {
    return neighbourhood_as(sim, GHOST_STEP, i, source);
}

/* The `at` of a source whose context is a simulation: its present shells, or its fixed fields. */
static inline const double *present_shell(void *sim, int i) {
    return sim_shell(sim, i);
}

static inline const double *fixed_shell(void *sim, int i) {
    return sim_fixed(sim, i);
}

#endif
