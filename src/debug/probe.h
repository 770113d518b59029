/* A stand-in for a simulation near one place, in which fields, derivatives and parts of the scheme
 * can be switched off. It runs the simulation's own kernels, and never changes it. */
#ifndef GCFE_DEBUG_PROBE_H
#define GCFE_DEBUG_PROBE_H

#include "measure/inspect.h"
#include "state/equations.h"
#include "state/state.h"

typedef struct Probe Probe;

/* Collective. A probe of a quantity at one place: of its value if it is a constraint, and else of
 * its rate, for which it must be linear in the fields. */
Probe *probe_new(const Sim *sim, const Quantity *quantity, const Places *place,
                 const WaveSource *waves, Error *error);
void probe_free(Probe *probe);

const Equations *probe_equations(const Probe *probe);

/* Collective. That value or rate, with only these switched on. Of a rate, only the reals `of`
 * count. */
bool probe_read(Probe *probe, Factors on, Range of, double complex *value, Error *error);

#endif
