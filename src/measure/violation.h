/* How large the Weyl constraint G is against the terms that should cancel in it. */
#ifndef GCFE_MEASURE_VIOLATION_H
#define GCFE_MEASURE_VIOLATION_H

#include "state/sim.h"

typedef struct {
    double G, rho, theta, phi; /* its largest size, and where that is */
    double terms;              /* their largest size on the slice */

    /* On the shell of that G: */
    double strength; /* Theta G against the connection cubed, which tells if the metric feels it */
    double tilt;     /* |n| */
    double bending;  /* the part of the connection that is chi */

    /* Root mean squares over a sphere, outside the innermost eighth of the shells and up to scri:
     */
    double relative;   /* G over the curvature, on the worst shell */
    double wave_G;     /* the largest of G less its spherical part */
    double wave_terms; /* and of the terms in that, or 0 where those are only rounding */
} Violation;

/* Collective. */
bool sim_violation(const Sim *sim, Violation *violation, Error *error);

#endif
