/* Rescaling the gauge by a positive function kappa on the first slice: Theta becomes kappa Theta.
 * The curves stay the same, and the parameter s of each is multiplied by kappa. */
#ifndef GCFE_DATA_KAPPA_H
#define GCFE_DATA_KAPPA_H

#include "data/kinds.h"
#include "grid/sphere.h"
#include "state/sim.h"

/* Rescales the shells that this rank holds: by `function`, or without one by the option. Takes
 * from `symmetry` what the function breaks. */
bool kappa_rescale(Sim *sim, const ScalarSource *function, Symmetry *symmetry, Error *error);

#endif
