/* The boundary conditions of an end shell, within one stage. */
#ifndef GCFE_SYSTEMS_GAUSS_EDGE_KERNEL_H
#define GCFE_SYSTEMS_GAUSS_EDGE_KERNEL_H

#include "kernel/kernel_parts.h"
#include "systems/gauss/kernel.h"

/* Adds the penalty to the rate of psi. For a preserving side, also leaves the rate of the slow
 * mode's datum in the stage's boundary_rate. */
void FOR_WIDTH(edge_penalise)(const Stage *stage, const double *geometry, const WeylWork *work);

/* Takes the slow mode's final rate off that. */
void FOR_WIDTH(edge_finish)(const Stage *stage, const double *geometry, const WeylWork *work);

#endif
