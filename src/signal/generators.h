/* The generators of scri that carry the signal, and where they cross a cut.
 *
 * They are a grid of nphi by 2 ntheta points on the unit sphere, with theta running fastest: the
 * points of rings.h. */
#ifndef GCFE_SCRI_GENERATORS_H
#define GCFE_SCRI_GENERATORS_H

#include "grid/resample.h"
#include "grid/spin.h"

typedef struct {
    int count;
    Resampler resampler;
    double complex *prepared; /* three fields */
    Patch *patches;
    double complex *phases; /* by which the cut's M is ahead of the unit sphere's */
} Generators;

/* For the map X of unit_sphere.h, as three real fields in a row. Close it even if this fails. */
bool generators_open(Generators *generators, Sphere *sphere, const double *X, Error *error);
void generators_close(const Generators *generators);

/* Takes a field on the coordinate sphere, whose spin weight refers to the cut's M, to the
 * generators, where it refers to the unit sphere's (d/dtheta - i d/dphi / sin theta) / sqrt 2. */
void generators_read(const Generators *generators, int weight, const double complex *field,
                     double complex *values);

#endif
