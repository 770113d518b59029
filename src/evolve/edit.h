/* Changing the fields by hand. Both calls are collective, and change nothing if they fail. */
#ifndef GCFE_EVOLVE_EDIT_H
#define GCFE_EVOLVE_EDIT_H

#include "measure/quantities.h"
#include "state/sim.h"

typedef struct {
    bool (*at)(void *context, double rho, double theta, double phi, double complex *value,
               Error *error);
    void *context;
} FieldSource;

/* Not collective. Projects the components of psi among `fields`, on this rank's slab. */
bool sim_project(const Sim *draft, Range fields, Error *error);

/* Sets an evolved field. A component of psi is then projected onto its harmonics. */
bool sim_set(Sim *sim, const Quantity *quantity, const FieldSource *source, Error *error);

/* Adds noise, uniform within +-amplitude, to every real now and to the waves from now on. */
bool sim_noise(Sim *sim, double amplitude, int64_t seed, Error *error);

#endif
