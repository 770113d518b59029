/* The tables with which a sphere projects onto the spin-weighted harmonics. */
#ifndef GCFE_GRID_PROJECTION_H
#define GCFE_GRID_PROJECTION_H

#include "grid/sphere.h"

/* Fills `irregular` in axisymmetry, and `projectors` otherwise. */
bool projection_build(Sphere *sphere, Error *error);

/* Gives a bitwise copy of a sphere `projectors` of its own, which keep only l <= top. */
bool projection_build_band(Sphere *band, int top, Error *error);
void projection_free_band(Sphere *band);

#endif
