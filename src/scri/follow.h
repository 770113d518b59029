/* Keeping Bondi time. It begins on the fixed grid, and goes on in the anchored gauge. */
#ifndef GCFE_SCRI_FOLLOW_H
#define GCFE_SCRI_FOLLOW_H

#include "state/sim.h"

/* Collective. False, with the reason, if these data cannot be followed. Else the s at which the
 * whole cut lies on the grid. `nrho` is the number of shells from the hand-over on, or 0 for the
 * default. */
bool sim_can_follow(const Sim *sim, int nrho, double *s, Error *error);

/* Collective. Bondi time is zero on the current cut, unless it has begun. */
bool sim_start_following(Sim *sim, int nrho, Error *error);

/* Collective. For a system's can_follow, in the conformal Gauss gauge: that s. */
bool follow_arrival(const Sim *sim, double *s, Error *error);

/* Collective. Starts the energy's balance from the present cut. */
bool follow_open_books(Sim *sim, Error *error);

/* Collective. After a step of dt: carries the Bondi frame along, and keeps the books of the energy.
 * A step is not undone for want of a cut; follow_check then says that it is lost. */
void follow_step(Sim *sim, double dt);
bool follow_check(const Sim *sim, Error *error);

#endif
