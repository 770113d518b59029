/* How well the grid holds psi, in each direction. */
#ifndef GCFE_DEBUG_ROUGHNESS_H
#define GCFE_DEBUG_ROUGHNESS_H

#include "state/sim.h"

enum { DIRECTIONS = 3 }; /* rho, theta and phi */

typedef struct {
    double size; /* an estimate of the derivative's error, as a part of psi, on the worst shell */
    double rho;  /* of that shell */
} Roughness;

/* Collective. */
bool sim_roughness(const Sim *sim, Roughness found[DIRECTIONS], Error *error);

#endif
