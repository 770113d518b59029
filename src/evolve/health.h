/* Whether a state is fit to go on from, and how long its next step may be. */
#ifndef GCFE_EVOLVE_HEALTH_H
#define GCFE_EVOLVE_HEALTH_H

#include "state/state.h"

/* RK4 is stable on the imaginary axis up to 2 sqrt 2. */
#define RK4_LIMIT 2.8

/* The step shrinks with 1 - |n|, so |n| = 1 itself is never reached. */
#define LARGEST_TILT 0.999

double health_stable_step(const Summary *summary);

/* Collective. Refuses sim->next, the state at s: the error says what went wrong, and where. */
bool health_fail(const Sim *sim, double s, ErrorCode code, Error *error);

/* Whether a state that did not come from a step can be evolved; `what` names it in the error. */
bool health_check_data(const Sim *sim, const Summary *summary, const char *what, Error *error);

/* Collective. Sums up and checks the slab in sim->shells, and shares its halo. */
bool health_accept_data(Sim *sim, const char *what, Error *error);

#endif
