/* One Runge-Kutta step of a slab, with its four stages fused into a wavefront along rho.
 *
 * Each stage trails the one before by a stencil's reach and keeps its results in a short ring of
 * shells, so the state crosses the memory bus once a step. Two threads share a range of shells, and
 * sweep toward each other until they meet, so a slow core holds nothing up. There they finish one
 * stage after another, from each other's rings. At its outer ends a pair repeats the few stages
 * that the next pair or rank computes too. Every value comes from the same arithmetic whoever
 * computes it, so the split changes no bit. */
#ifndef GCFE_EVOLVE_SWEEP_H
#define GCFE_EVOLVE_SWEEP_H

#include "state/state.h"

/* System.step, for a system that has a Scheme. */
bool sweep_step(Sim *sim, double s, const WaveSource *waves, Error *error);

void sweep_release(Sweep *sweep);

#endif
