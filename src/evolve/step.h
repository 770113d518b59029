/* One step in time: its length, and taking it whole or not at all. The calls are collective. */
#ifndef GCFE_EVOLVE_STEP_H
#define GCFE_EVOLVE_STEP_H

#include "evolve/boundary.h"

/* What comes before any step, such as a hand-over that is due. It may bring `limit` forward. */
bool sim_prepare(Sim *sim, double *limit, Error *error);

/* Where the next step should end: one step on, or exactly at `limit` if that comes first. */
bool sim_next_time(Sim *sim, double limit, double *s, Error *error);

/* One Runge-Kutta step, to the time s. On failure the simulation is as it was. */
bool sim_step(Sim *sim, double s, const WaveSource *waves, Error *error);

#endif
