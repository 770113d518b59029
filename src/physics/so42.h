/* Tractors, and the Lie algebra so(4,2) of the conformal group, which acts on them. All the fields
 * but psi are one conformal Cartan connection, whose components lie in so(4,2), and one tractor.
 * docs/reference/anchored.md has the equations. */
#ifndef GCFE_PHYSICS_SO42_H
#define GCFE_PHYSICS_SO42_H

#include "physics/weyl.h"

#include <stdbool.h>

/* The gauge functions (Theta, z, h, H) are one. */
typedef Gauge Tractor;

enum { SO42_FIELDS = 15 };

typedef union {
    struct {
        real theta0, theta[3]; /* a translation: the coframe */
        real f;                /* a dilation */
        real chi[3], W[3];     /* a boost and a rotation */
        real p, P[3];          /* a special conformal transformation: the Schouten tensor */
    };
    real all[SO42_FIELDS];
} So42;

static const char *const so42_names[SO42_FIELDS] = {"theta0", "theta1", "theta2", "theta3", "f",
                                                    "chi1",   "chi2",   "chi3",   "W1",     "W2",
                                                    "W3",     "p",      "P1",     "P2",     "P3"};

/* Which parts of an element, and of a tractor, are odd over the poles. */
static const bool so42_is_odd[SO42_FIELDS] = {0, 0, 1, 1, 0, 0, 1, 1, 0, 1, 1, 0, 0, 1, 1};
static const bool tractor_is_odd[GAUGE_FIELDS] = {0, 0, 0, 1, 1, 0};

INLINE real tractor_dot(const Tractor *a, const Tractor *b) {
    return 0.5 * (a->Theta * b->H + a->H * b->Theta) - a->z * b->z + dot(a->h, b->h);
}

/* a + x b */
INLINE Tractor tractor_add(const Tractor *a, real x, const Tractor *b) {
    Tractor sum;
    EACH (i, GAUGE_FIELDS)
        sum.all[i] = a->all[i] + x * b->all[i];
    return sum;
}

/* u + x w */
INLINE So42 so42_add(const So42 *u, real x, const So42 *w) {
    So42 sum;
    EACH (i, SO42_FIELDS)
        sum.all[i] = u->all[i] + x * w->all[i];
    return sum;
}

/* u a */
INLINE Tractor so42_act(const So42 *u, const Tractor *a) {
    Tractor image = {
        .Theta = -u->f * a->Theta + u->theta0 * a->z + dot(u->theta, a->h),
        .z = -u->p * a->Theta + dot(u->chi, a->h) + 0.5 * u->theta0 * a->H,
        .H = u->f * a->H + 2 * (dot(u->P, a->h) - u->p * a->z),
    };
    EACH (b, 3)
        image.h[b] = -u->P[b] * a->Theta + u->chi[b] * a->z - cross(u->W, a->h, b) -
                     0.5 * u->theta[b] * a->H;
    return image;
}

/* sum + sign u psi, where u psi = -2 S.(chi + iW) psi - 3 f psi. */
INLINE void add_weyl_action(Weyl *sum, double sign, const So42 *u, const Weyl *psi) {
    const cplx omega[3] = {{u->chi[0], u->W[0]}, {u->chi[1], u->W[1]}, {u->chi[2], u->W[2]}};
    add_spin(sum, -2 * sign, omega, psi);
    EACH (i, WEYL_FIELDS)
        sum->all[i] -= 3 * sign * u->f * psi->all[i];
}

/* The element that takes c to a <b, c> - b <a, c>. */
INLINE So42 tractor_wedge(const Tractor *a, const Tractor *b) {
    So42 u = {
        .theta0 = a->z * b->Theta - a->Theta * b->z,
        .f = 0.5 * (a->H * b->Theta - a->Theta * b->H),
        .p = 0.5 * (a->H * b->z - a->z * b->H),
    };
    EACH (c, 3) {
        u.theta[c] = a->Theta * b->h[c] - a->h[c] * b->Theta;
        u.chi[c] = a->z * b->h[c] - a->h[c] * b->z;
        u.W[c] = cross(a->h, b->h, c);
        u.P[c] = 0.5 * (a->H * b->h[c] - a->h[c] * b->H);
    }
    return u;
}

/* sum + x . y and sum + (x cross y)_a, in the order that fuses into multiply-adds. */
INLINE real add_dot(real sum, double sign, const real x[3], const real y[3]) {
    EACH (a, 3)
        sum += sign * x[a] * y[a];
    return sum;
}

INLINE real add_cross(real sum, double sign, const real x[3], const real y[3], int a) {
    return sum + sign * x[after(a)] * y[before(a)] - sign * x[before(a)] * y[after(a)];
}

/* The terms of [u, w] that change sign when u and w change places. */
INLINE void add_half_bracket(So42 *r, double sign, const So42 *u, const So42 *w) {
    r->theta0 = add_dot(r->theta0 - sign * u->f * w->theta0, -sign, u->chi, w->theta);
    r->f = add_dot(r->f + sign * u->theta0 * w->p, sign, u->theta, w->P);
    r->p = add_dot(r->p + sign * u->f * w->p, sign, u->chi, w->P);
    EACH (a, 3) {
        r->theta[a] =
            add_cross(r->theta[a] - sign * u->f * w->theta[a] - sign * u->chi[a] * w->theta0, -sign,
                      u->W, w->theta, a);
        r->chi[a] = add_cross(r->chi[a] + sign * u->theta[a] * w->p - sign * u->P[a] * w->theta0,
                              -sign, u->W, w->chi, a);
        r->W[a] = add_cross(r->W[a], -sign, u->theta, w->P, a);
        r->P[a] = add_cross(r->P[a] + sign * u->f * w->P[a] + sign * u->chi[a] * w->p, -sign, u->W,
                            w->P, a);
    }
}

/* sum + [u, w] */
INLINE void add_bracket(So42 *sum, const So42 *u, const So42 *w) {
    add_half_bracket(sum, 1, u, w);
    add_half_bracket(sum, -1, w, u);
    EACH (a, 3)
        sum->W[a] = add_cross(add_cross(sum->W[a], 1, u->chi, w->chi, a), -1, u->W, w->W, a);
}

/* sum + x [u, J], where J is the rotation about e_1. It turns each vector of u by a right angle. */
INLINE void add_rotation(So42 *sum, real x, const So42 *u) {
    const real *from[] = {u->theta, u->chi, u->W, u->P};
    real *to[] = {sum->theta, sum->chi, sum->W, sum->P};
    EACH (i, 4) {
        to[i][1] -= x * from[i][2];
        to[i][2] += x * from[i][1];
    }
}

/* The self-dual part of the plane that the translations of u and w span. */
INLINE void so42_plane(const So42 *u, const So42 *w, cplx b[3]) {
    EACH (a, 3)
        b[a] =
            (cplx){u->theta[a] * w->theta0 - u->theta0 * w->theta[a], cross(u->theta, w->theta, a)};
}

/* k = Q b */
INLINE void weyl_apply(const WeylTensor *weyl, const cplx b[3], real re[3], real im[3]) {
    EACH (a, 3) {
        cplx k = c_mul(weyl->Q[a][0], b[0]);
        EACH (c, 2)
            k = c_add_product(k, weyl->Q[a][c + 1], b[c + 1]);
        re[a] = k.re;
        im[a] = k.im;
    }
}

/* sum + K(u, w), the curvature of the connection. */
INLINE void add_curvature(So42 *sum, const WeylTensor *weyl, const Tractor *gauge, const So42 *u,
                          const So42 *w) {
    cplx b[3];
    real re[3], im[3];
    so42_plane(u, w, b);
    weyl_apply(weyl, b, re, im);
    sum->p = add_dot(sum->p, 1, re, gauge->h);
    EACH (a, 3) {
        sum->chi[a] += gauge->Theta * re[a];
        sum->W[a] += gauge->Theta * im[a];
        sum->P[a] = add_cross(sum->P[a] + gauge->z * re[a], -1, im, gauge->h, a);
    }
}

/* sum + [u, w] + K(u, w). For the connection's components along two coordinates i and j, the field
 * equations make this d_i M_j - d_j M_i. */
INLINE void add_structure(So42 *sum, const WeylTensor *weyl, const Tractor *gauge, const So42 *u,
                          const So42 *w) {
    add_bracket(sum, u, w);
    add_curvature(sum, weyl, gauge, u, w);
}

#endif
