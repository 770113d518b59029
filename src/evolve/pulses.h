/* Pulses and packets on a simulation's boundary. */
#ifndef GCFE_EVOLVE_PULSES_H
#define GCFE_EVOLVE_PULSES_H

#include "state/state.h"

/* Collective. Notes where the right end starts, for the packets that may come. */
void pulses_start(Sim *sim);

/* Collective. Where that end is at the time s. After the hand-over only s = 0 is known. */
FarPlace sim_far_place(const Sim *sim, double s);

/* False, with the reason, if that side of this simulation cannot take the pulse. */
bool pulse_fits(const Sim *sim, Side side, const Pulse *pulse, Error *error);

/* Adds its value at the time s to a plain complex field. */
void pulse_add(const Sim *sim, Side side, const Pulse *pulse, double s, double *wave);

/* Whether the side's wave is counted from a type D field, and not from the field at s = 0. */
bool pulses_keep_type_d(const Sim *sim, Side side);

#endif
