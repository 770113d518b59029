/* The methods of Adams, for steps of any length. The fields are known only on the slices, so a
 * particle's rates are read there, and the polynomial through the last few is integrated. */
#ifndef GCFE_PARTICLES_ADAMS_H
#define GCFE_PARTICLES_ADAMS_H

#include "particles/geodesic.h"

enum { ADAMS_NODES = 6 };

typedef struct {
    double s;
    Reading reading;
} Node;

/* Through some nodes, which it does not own. */
typedef struct {
    int count;
    const Node *nodes[ADAMS_NODES];
} Polynomial;

/* For the step to s, from `count` nodes with the latest first. It passes over those that crowd, as
 * after a very short step, and leaves room for one more. */
Polynomial polynomial_before(const Node *nodes, int count, double s);

Reading polynomial_at(const Polynomial *polynomial, double s);

/* Takes y on from one s to another, and returns the proper time, or light's affine parameter, that
 * passes. */
double polynomial_advance(const Polynomial *polynomial, double from, double to, bool light,
                          Phase *y);

#endif
