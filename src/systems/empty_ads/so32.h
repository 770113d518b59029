/* The Lie algebra so(3,2) of anti-de Sitter space: the elements of so(4,2) that annihilate the
 * tractor I = (cos rho, 0, (-sin rho, 0, 0), cos rho) of Einstein's cylinder.
 *
 * An element is written as it is at the centre, and is carried out to rho by the parallel transport
 * of the cylinder. The transport is an isomorphism, so brackets do not depend on rho, and the
 * covariant derivative along rho is the plain one. */
#ifndef GCFE_SYSTEMS_EMPTY_ADS_SO32_H
#define GCFE_SYSTEMS_EMPTY_ADS_SO32_H

#include "physics/so42.h"

enum { SO32_FIELDS = 10 };

/* At the centre theta0 = 2 p = T, theta = -2 P = X, and f = 0. */
typedef union {
    struct {
        real T, X[3];      /* translations in time and in space */
        real chi[3], W[3]; /* a boost and a rotation */
    };
    real all[SO32_FIELDS];
} So32;

/* The sine and the cosine of rho. */
typedef struct {
    real R, C;
} Latitude;

/* u + x w */
INLINE So32 so32_add(const So32 *u, real x, const So32 *w) {
    So32 sum;
    EACH (i, SO32_FIELDS)
        sum.all[i] = u->all[i] + x * w->all[i];
    return sum;
}

/* sum + sign [u, w] */
INLINE void so32_add_bracket(So32 *sum, double sign, const So32 *u, const So32 *w) {
    sum->T = add_dot(add_dot(sum->T, sign, u->X, w->chi), -sign, u->chi, w->X);
    EACH (a, 3) {
        const real X = sum->X[a] + sign * u->T * w->chi[a] - sign * u->chi[a] * w->T;
        const real chi = sum->chi[a] + sign * u->X[a] * w->T - sign * u->T * w->X[a];
        const real W = add_cross(sum->W[a], sign, u->X, w->X, a);
        sum->X[a] = add_cross(add_cross(X, -sign, u->W, w->X, a), -sign, u->X, w->W, a);
        sum->chi[a] = add_cross(add_cross(chi, -sign, u->W, w->chi, a), -sign, u->chi, w->W, a);
        sum->W[a] = add_cross(add_cross(W, sign, u->chi, w->chi, a), -sign, u->W, w->W, a);
    }
}

INLINE So42 so32_to_so42(Latitude at, const So32 *u) {
    const real boost = at.R * u->chi[0], second = at.R * u->W[2], third = at.R * u->W[1];
    return (So42){
        .theta0 = u->T + boost,
        .theta = {at.C * u->X[0], u->X[1] + second, u->X[2] - third},
        .f = -at.R * u->X[0],
        .chi = {at.C * u->chi[0], u->chi[1], u->chi[2]},
        .W = {u->W[0], at.C * u->W[1], at.C * u->W[2]},
        .p = 0.5 * (u->T - boost),
        .P = {-0.5 * at.C * u->X[0], 0.5 * (second - u->X[1]), -0.5 * (third + u->X[2])},
    };
}

/* The inverse. It drops the part of u that moves I. */
INLINE So32 so42_to_so32(Latitude at, const So42 *u) {
    return (So32){
        .T = 0.5 * u->theta0 + u->p,
        .X = {at.C * (0.5 * u->theta[0] - u->P[0]) - at.R * u->f, 0.5 * u->theta[1] - u->P[1],
              0.5 * u->theta[2] - u->P[2]},
        .chi = {at.C * u->chi[0] + at.R * (0.5 * u->theta0 - u->p), u->chi[1], u->chi[2]},
        .W = {u->W[0], at.C * u->W[1] - at.R * (0.5 * u->theta[2] + u->P[2]),
              at.C * u->W[2] + at.R * (0.5 * u->theta[1] + u->P[1])},
    };
}

/* sum + sign K(u, w): add_curvature of so42.h, for the tractor I. */
INLINE void so32_add_curvature(So32 *sum, double sign, Latitude at, const WeylTensor *weyl,
                               const So42 *u, const So42 *w) {
    cplx b[3];
    real re[3], im[3];
    so42_plane(u, w, b);
    weyl_apply(weyl, b, re, im);
    sum->T -= sign * at.R * re[0];
    sum->X[1] -= sign * at.R * im[2];
    sum->X[2] += sign * at.R * im[1];
    sum->chi[0] += sign * re[0];
    sum->W[0] += sign * at.C * im[0];
    EACH (a, 2) {
        sum->chi[a + 1] += sign * at.C * re[a + 1];
        sum->W[a + 1] += sign * im[a + 1];
    }
}

#endif
