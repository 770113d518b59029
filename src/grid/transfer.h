/* A field's series, taken from the points of one sphere to those of another. The terms that the
 * second cannot hold are left out. */
#ifndef GCFE_GRID_TRANSFER_H
#define GCFE_GRID_TRANSFER_H

#include "base/error.h"

#include <stddef.h>

typedef struct {
    int ntheta, nphi;
} Directions;

typedef struct {
    Directions from, to;
    double *by_theta; /* [odd][to][from] */
    double *by_phi;   /* [odd m][to][from] */
    double *scratch;
} Transfer;

/* Close it even if this fails. */
bool transfer_open(Transfer *transfer, Directions from, Directions to, Error *error);
void transfer_close(const Transfer *transfer);

/* One real, [phi][theta], whose values lie `stride` apart in both arrays. Between equal spheres it
 * is a copy. With `antipodes`, each point gets the value at (pi - theta, phi + pi). */
void transfer_field(const Transfer *transfer, bool odd, bool antipodes, const double *from,
                    double *to, size_t stride);

#endif
