/* A sphere's tables that go through spin-weighted harmonics: its projection, and the operators of
 * spin.h. */
#ifndef GCFE_GRID_PROJECTION_H
#define GCFE_GRID_PROJECTION_H

#include "grid/sphere.h"

/* Fills `irregular` in axisymmetry, and `projectors` otherwise. */
bool projection_build(Sphere *sphere, Error *error);

/* Fills `operators`, unless that has been done. */
bool projection_build_operators(Sphere *sphere, Error *error);

#endif
