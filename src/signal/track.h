/* Interpolation in Bondi time, between cuts that are unevenly spaced. */
#ifndef GCFE_SCRI_TRACK_H
#define GCFE_SCRI_TRACK_H

#include <complex.h>
#include <stddef.h>

/* Values at rising times. The items of each array lie its stride apart. */
typedef struct {
    const double *u;
    const double complex *values;
    size_t u_stride, stride;
    int count;
} Track;

/* The node that is nearest to u, by a walk from the node i. */
int track_nearest(const Track *track, int i, double u);

/* Lagrange's polynomial through eight nodes about u, of which i is the nearest. It may reach a
 * little past the ends. */
double complex track_value(const Track *track, int i, double u);

/* Adds to `weights`, by node, those of the integral of that interpolation. It needs no values. */
void track_quadrature(const Track *track, double from, double to, double *weights);

#endif
