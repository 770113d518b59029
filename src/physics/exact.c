#include "physics/exact.h"

Point static_point(double m, double lambda, double r, double root_F, double rho_rate) {
    const double F = root_F * root_F, slope = 2 * m / (r * r) - 2 * lambda * r / 3;
    Point x = {.gauge = {.Theta = 1 / (r * r), .h = {-2 * root_F / r}}};
    x.gauge.H = gauge_acceleration(&x.gauge, lambda);
    x.u.c[0] = r * r * rho_rate;
    x.u.t[1] = x.u.v[2] = r;
    x.u.W[1][2] = -r * root_F;
    x.u.W[2][1] = r * root_F;
    x.u.P[0][0] = r * r * (r * slope - 2 * F - x.gauge.H / 2);
    x.u.P[1][1] = x.u.P[2][2] = r * r * (-2 * F - x.gauge.H / 2);
    x.psi.k[2].re = -m * r * r * r;
    return x;
}

/* The Schouten tensor is P_ab = -(nabla_a nabla_b Theta + delta_ab H / 2) / Theta. */
Point static_point_scaled(double m, double r, double root_F, double rho_rate, double Theta,
                          double beta) {
    const double F = root_F * root_F, R = Theta * r;
    Point x = {.gauge = {.Theta = Theta, .h = {-beta * root_F / r}}};
    x.gauge.H = gauge_acceleration(&x.gauge, 0);
    x.u.c[0] = rho_rate / Theta;
    x.u.t[1] = x.u.v[2] = 1 / R;
    x.u.W[1][2] = (1 - beta) * root_F / R;
    x.u.W[2][1] = -x.u.W[1][2];
    x.u.P[0][0] = beta * (m / r - F) / (R * R) - x.gauge.H / (2 * Theta);
    x.u.P[1][1] = x.u.P[2][2] = beta * (1 - beta) * F / (R * R) - x.gauge.H / (2 * Theta);
    x.psi.k[2].re = -m / (R * R * R);
    return x;
}
