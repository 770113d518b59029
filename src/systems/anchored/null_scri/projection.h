/* Constraint projection, which makes the first cut a true cut of scri.
 *
 * The errors of the run so far leave its connection a little off. That would stay in the boundary
 * data for good, and make the energy, the momentum and the spin drift. */
#ifndef GCFE_SYSTEMS_ANCHORED_NULL_SCRI_PROJECTION_H
#define GCFE_SYSTEMS_ANCHORED_NULL_SCRI_PROJECTION_H

#include "state/state.h"

/* Projects NullScri.cut and the Bondi frame's map, and makes NullScri.first_cut. Not collective. */
bool project_first_cut(Sim *sim, Error *error);

#endif
