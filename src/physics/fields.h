/* The fields at one point. docs/reference/formulation.md has the equations in this notation.
 *
 * The frame is e_0 = d/ds and e_a = n_a d/ds + c_a d/drho + t_a d/dtheta + v_a d/dphi / sin theta.
 */
#ifndef GCFE_PHYSICS_FIELDS_H
#define GCFE_PHYSICS_FIELDS_H

#include "physics/algebra.h"

#include <stddef.h>

enum {
    GEOMETRY_FIELDS = 45,
    WEYL_FIELDS = 10,
    EVOLVED_FIELDS = GEOMETRY_FIELDS + WEYL_FIELDS,
    GAUGE_FIELDS = 6,
};

/* The fields that obey ordinary differential equations along the conformal geodesics. */
typedef union {
    struct {
        real n[3], c[3], t[3], v[3]; /* the frame */
        real f[3];                   /* the one-form of the Weyl connection */
        real chi[3][3];              /* the connection's boost part */
        real W[3][3];                /* its rotation part, less that of the unit sphere */
        real p[3], P[3][3];          /* the Schouten tensor: components (a, 0) and (a, b) */
    };
    real all[GEOMETRY_FIELDS];
} Geometry;

/* Five components of spin weight 2 - k: the rescaled Weyl spinor, or a derivative of it. */
typedef union {
    cplx k[5];
    real all[WEYL_FIELDS];
} Weyl;

/* The conformal factor, z = dTheta/ds, H = 2 dz/ds, and h_a = Theta f_a + e_a(Theta). */
typedef union {
    struct {
        real Theta, z, h[3], H;
    };
    real all[GAUGE_FIELDS];
} Gauge;

typedef union {
    struct {
        Geometry u;
        Weyl psi;
        Gauge gauge;
    };
    real all[EVOLVED_FIELDS + GAUGE_FIELDS];
} Point;

enum { POINT_FIELDS = EVOLVED_FIELDS + GAUGE_FIELDS };

/* The index of a member in its union's `all`. */
#define FIELD_INDEX(Type, member) ((int)(offsetof(Type, member) / sizeof(real)))

/* In the conformal Gauss gauge H and h are constant, so Theta is a quadratic in s. */
INLINE Gauge gauge_after(const Gauge *start, double s) {
    Gauge gauge = *start;
    gauge.Theta = start->Theta + s * (start->z + 0.25 * s * start->H);
    gauge.z = start->z + 0.5 * s * start->H;
    return gauge;
}

/* The value of H that the field equations demand. */
INLINE real gauge_acceleration(const Gauge *gauge, double lambda) {
    return (gauge->z * gauge->z - dot(gauge->h, gauge->h) - lambda / 3) / gauge->Theta;
}

#endif
