/* An infinitesimal change of the conformal Gauss gauge that bends the curves sideways.
 *
 * The Weyl connection changes by a one-form b, with b_0 = b_1 = 0. That alone would add Theta b to
 * h, so the triad also turns, by the angle mu for which h x mu = -Theta b. With h along e_1, the
 * gauge functions then stay as they are. Space-time does not change, nor do the coordinates on the
 * slice, and a solution stays a solution. */
#ifndef GCFE_PHYSICS_REGAUGE_H
#define GCFE_PHYSICS_REGAUGE_H

#include "physics/weyl.h"

/* b depends on the angles alone. */
typedef struct {
    real b[3], by_theta[3], by_phi[3]; /* by_phi is over sin theta */
    real cot;
} Bend;

/* (Theta / h_1) e_1 x b */
static inline void bend_turn(real ratio, const real b[3], real mu[3]) {
    mu[0] = splat(0);
    mu[1] = -ratio * b[2];
    mu[2] = ratio * b[1];
}

/* sum + 2i S.mu psi */
static inline void add_weyl_bend(const Weyl *psi, const Gauge *g, const Bend *bend, Weyl *sum) {
    real mu[3];
    bend_turn(g->Theta / g->h[0], bend->b, mu);
    const real zero = splat(0);
    add_spin(sum, 2, (const cplx[]){{zero, mu[0]}, {zero, mu[1]}, {zero, mu[2]}}, psi);
}

/* The derivative of Theta / h_1 along the slice's tangent e_a - n_a e_0, from the gauge
 * constraints. */
static inline real ratio_slope(const Geometry *u, const Gauge *g, int a) {
    const real by_Theta = g->h[a] - g->Theta * u->f[a] - g->z * u->n[a];
    const real by_h =
        g->z * u->chi[a][0] - g->Theta * u->P[a][0] - (a == 0 ? 0.5 * g->H : splat(0));
    return (by_Theta - g->Theta / g->h[0] * by_h) / g->h[0];
}

static inline void geometry_bend(const Geometry *u, const Gauge *g, const Bend *bend,
                                 Geometry *change) {
    const real ratio = g->Theta / g->h[0], *b = bend->b;
    real mu[3], unit_mu[3];
    bend_turn(ratio, b, mu);
    bend_turn(splat(1), b, unit_mu);

    EACH (a, 3) {
        change->n[a] = cross(u->n, mu, a);
        change->c[a] = cross(u->c, mu, a);
        change->t[a] = cross(u->t, mu, a);
        change->v[a] = cross(u->v, mu, a);
        change->f[a] = cross(u->f, mu, a) + b[a];
        change->p[a] = cross(u->p, mu, a) + dot(u->chi[a], b);
        const real W[3] = {u->W[a][0] + bend->cot * u->v[a], u->W[a][1], u->W[a][2]};
        const real slope = ratio_slope(u, g, a);
        real b_slope[3], mu_slope[3];
        EACH (d, 3)
            b_slope[d] = u->t[a] * bend->by_theta[d] + u->v[a] * bend->by_phi[d];
        bend_turn(ratio, b_slope, mu_slope);
        EACH (d, 3) {
            change->chi[a][d] =
                column_cross(u->chi, d, mu, a) + cross(u->chi[a], mu, d) - u->n[a] * b[d];
            change->W[a][d] = column_cross(u->W, d, mu, a) + cross(W, mu, d) + slope * unit_mu[d] +
                              mu_slope[d] - dual(b, d, a);
            change->P[a][d] = column_cross(u->P, d, mu, a) + cross(u->P[a], mu, d) -
                              cross(W, b, d) - b_slope[d] + u->f[a] * b[d];
        }
    }
}

#endif
