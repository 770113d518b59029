/* The angular momentum on a cut of null scri, after Dray and Streubel. */
#ifndef GCFE_SIGNAL_ANGULAR_MOMENTUM_H
#define GCFE_SIGNAL_ANGULAR_MOMENTUM_H

#include "signal/generators.h"

/* The fields are on the coordinate sphere, as in a CutSignal. psi1 is conj(Psi_1), of weight -1. */
typedef struct {
    const double complex *psi1, *shear, *aspect;
    const double *u; /* by generator; or NULL, for the rotations that keep this cut */
} CutAspects;

/* It belongs to the rotations that keep the cuts of constant u. */
bool angular_momentum(const Generators *generators, const CutAspects *cut, double J[3],
                      Error *error);

#endif
