/* A twin of a simulation, on another grid or with another scheme. */
#ifndef GCFE_EVOLVE_REGRID_H
#define GCFE_EVOLVE_REGRID_H

#include "state/sim.h"

/* Collective. `options` are the simulation's own but for the points, the order, the dissipation and
 * the step. The fields are interpolated: at eighth order in rho, and by their series in the angles.
 */
Sim *sim_regrid(const Sim *sim, const SimOptions *options, Error *error);

#endif
