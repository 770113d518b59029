/* Einstein's cylinder: a unit three-sphere, of which rho is the polar angle. */
#ifndef GCFE_DATA_EINSTEIN_H
#define GCFE_DATA_EINSTEIN_H

#include "data/kinds.h"

/* Its triad and spatial connection. */
static inline Point einstein_point(double rho) {
    Point x = {0};
    x.u.c[0] = 1;
    x.u.t[1] = x.u.v[2] = 1 / sin(rho);
    x.u.W[1][2] = cos(rho) / sin(rho);
    x.u.W[2][1] = -x.u.W[1][2];
    return x;
}

#endif
