/* A side's settings, and the data that its boundary condition takes. */
#ifndef GCFE_EVOLVE_BOUNDARY_H
#define GCFE_EVOLVE_BOUNDARY_H

#include "evolve/boundary_modes.h"
#include "state/state.h"

static inline const BoundaryMode *boundary_mode(const Sim *sim, Side side) {
    return &boundary_modes[sim->boundary[side].settings.mode];
}

bool sim_set_boundary(Sim *sim, Side side, const BoundarySettings *settings, Error *error);

/* Collective. Sets the modes that initial data start with, and notes their incoming modes. */
void boundary_start(Sim *sim);

/* The constraint-preserving datum starts anew, from the slow mode as it is. */
void boundary_restart(Sim *sim, Side side);

/* The pulses and the external wave at the time s, as a plain complex field. Only the ranks that
 * hold that end can rely on it. */
bool boundary_wave(const Sim *sim, Side side, double s, const WaveSource *source, double *wave,
                   Error *error);

/* Adds the noise of a moment of the next step to such a field. */
void boundary_noise(const Sim *sim, Side side, int moment, double *wave);

/* The incoming wave at the start, the middle and the end of the step to s, as three plain complex
 * fields: pulses, the external wave and noise. */
bool boundary_waves(const Sim *sim, Side side, double s, const WaveSource *source, double *waves,
                    Error *error);

#endif
