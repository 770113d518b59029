/* Where the current slice meets scri, in axisymmetry. */
#ifndef GCFE_SOLVER_CUT_H
#define GCFE_SOLVER_CUT_H

#include "solver/state.h"

/* Collective. The fields at Theta = 0 for each theta, to be given to free(). NULL, with an error,
 * unless the slice meets scri at every theta. */
Point *cut_points(const Sim *sim, Error *error);

#endif
