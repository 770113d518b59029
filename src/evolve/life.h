/* A simulation's memory: making, copying and releasing it. */
#ifndef GCFE_EVOLVE_LIFE_H
#define GCFE_EVOLVE_LIFE_H

#include "state/system.h"

/* Collective. Checks the options, and returns a simulation of zeros. */
Sim *sim_new_blank(const System *system, const SimOptions *options, Error *error);

/* Collective. */
Sim *sim_copy(const Sim *sim, Error *error);

/* Collective. A simulation in another system, on the same sphere, that will take over this one. It
 * has the items that all simulations have, and zeros for the rest. This one lets go of its scratch.
 */
Sim *sim_new_successor(Sim *sim, const System *system, const SimOptions *options, Error *error);

void sim_swap(Sim *sim, Sim *other);

/* Call after changing sim->radial. */
void sim_space_shells(Sim *sim);

void sim_release(Sim *sim);

/* The bytes that a copy takes on the rank that holds most, until that copy is stepped. */
double sim_copy_bytes(const Sim *sim);

#endif
