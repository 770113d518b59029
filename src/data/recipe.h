/* Initial data from any vacuum slice, by the passes of physics/slice.h. */
#ifndef GCFE_DATA_RECIPE_H
#define GCFE_DATA_RECIPE_H

#include "data/kinds.h"
#include "state/state.h"

/* The first pass at one place. It fails, and says where, on data that are no slice. */
bool recipe_frame(const SliceSource *source, double rho, double theta, double phi, Point *x,
                  Error *error);

/* Fills the shells that this rank holds, and takes from `symmetry` what the source breaks on them.
 * Not collective. */
bool recipe_fill(Sim *sim, const SliceSource *source, Symmetry *symmetry, Error *error);

#endif
