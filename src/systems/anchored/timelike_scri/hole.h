/* The Schwarzschild-anti-de Sitter hole as a steady state of the anchored gauge.
 *
 * In units of L = sqrt(-3 / lambda), let y = 1/r = Y (1 - x), U = 1 + y^2 - 2 m y^3, b = 1/2 - 2 m
 * y,
 *
 *     N- = (theta^0 = 1, theta_1 = -1, p = b, P_1 = b) / sigma,
 *     N+ = (theta^0 = 1, theta_1 = 1, p = b, P_1 = -b) sigma.
 *
 * Then M_t = (U N- + N+) / 2 + (chi_1 = 3 m y^2 - y), and the source is A = k N- and a boost. So
 * the geometry is carried inward along light rays, at the speed v = k / Y, but on spacelike slices.
 */
#ifndef GCFE_SYSTEMS_ANCHORED_TIMELIKE_SCRI_HOLE_H
#define GCFE_SYSTEMS_ANCHORED_TIMELIKE_SCRI_HOLE_H

#include "physics/connection.h"

typedef struct {
    double L, m; /* the mass is in units of L, as are the rest */
    double Y, k;
    double eta; /* sigma = exp(eta (1 - x^2)) */
} Hole;

Hole hole_of_mass(double mass, double L);

/* v, in dx/ds. */
double hole_speed(const Hole *hole);

/* The gauge driver's rate at the left end. */
double hole_driver_rate(const Hole *hole);

/* Its fields at x, and its source. */
ConnectionPoint hole_at(const Hole *hole, double x, So42 *source);

/* What the field equations make of v d/dx M_x + d/dx A, and of v d/dx I, in a steady state. */
void hole_slopes(const ConnectionPoint *hole, const So42 *source, So42 *of_Mx, Tractor *of_tractor);

#endif
