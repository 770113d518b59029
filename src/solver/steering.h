/* How the grid that follows scri should move now, read from the evolved fields at its left end and
 * at a probe, a shell close to the curve that reaches timelike infinity. */
#ifndef GCFE_SOLVER_STEERING_H
#define GCFE_SOLVER_STEERING_H

#include "solver/state.h"

typedef struct {
    double left_rate, stretch_rate, overhang_rate;
    double time_left; /* until timelike infinity, estimated */
} Steering;

static inline int steering_probe(const Sim *sim) {
    return (sim->options.nrho - 1) / 8;
}

/* Collective. Of `slide` it sets the shift, the bend, and the tilts less the slopes of the lapse
 * and the shift. Fails if the left end has come out of the black hole. */
bool steer(const Sim *sim, Steering *steering, Slide *slide, Error *error);

#endif
