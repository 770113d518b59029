/* The constraints on the frame, the connection, the Schouten tensor and the gauge. Each vanishes
 * on a solution. The Weyl constraint G is in evolution.h. */
#ifndef GCFE_PHYSICS_CONSTRAINTS_H
#define GCFE_PHYSICS_CONSTRAINTS_H

#include "physics/evolution.h"

enum { CONSTRAINT_FIELDS = 60 };

typedef union {
    struct {
        real torsion_n[3], torsion_c[3], torsion_t[3], torsion_v[3];
        real T[3], Z[3][3], J[3][3];
        real U_p[3], U_P[3][3];
        real gauge_h[3], gauge_p[3], gauge_P[3][3];
    };
    real all[CONSTRAINT_FIELDS];
} Constraints;

/* The fields with their partial derivatives; `phi` includes the factor 1 / sin theta. The
 * derivatives of psi are not used. */
typedef struct {
    Point value, rho, theta, phi;
    real cot;
} PointJet;

/* What every family is made of. In `x` and `e`, W is the full one: W_ab + cot v_a delta_b1. */
typedef struct {
    Point x;
    Point e[3];   /* e_a of each field */
    real k[3][3]; /* k_cd = epsilon_cad f_a + delta_cd W_mm - W_dc */
    WeylParts w;
} ConstraintTerms;

static inline void constraint_terms(const PointJet *jet, ConstraintTerms *terms) {
    const Geometry *u = &jet->value.u;
    Point rate = {.gauge = {.Theta = jet->value.gauge.z, .z = 0.5 * jet->value.gauge.H}};
    geometry_rate(u, &jet->value.psi, &jet->value.gauge, &rate.u);
    terms->x = jet->value;
    terms->w = weyl_parts(&jet->value.psi);
    for (int a = 0; a < 3; a++) {
        Point *e = &terms->e[a];
        for (int i = 0; i < POINT_FIELDS; i++)
            e->all[i] = u->n[a] * rate.all[i] + u->c[a] * jet->rho.all[i] +
                        u->t[a] * jet->theta.all[i] + u->v[a] * jet->phi.all[i];
        for (int b = 0; b < 3; b++)
            e->u.W[b][0] += jet->cot * e->u.v[b] - u->t[a] * u->v[b] * (1 + jet->cot * jet->cot);
        terms->x.u.W[a][0] += jet->cot * u->v[a];
    }
    const Geometry *full = &terms->x.u;
    EACH (c, 3)
        EACH (d, 3)
            terms->k[c][d] = (c == d ? trace(full->W) : dual(u->f, d, c)) - full->W[d][c];
}

/* (curl X)_c = epsilon_cab e_a(X_b) - k_cd X_d, where X_b is the field `first + b stride`. */
INLINE real curl(const ConstraintTerms *terms, int first, int stride, int c) {
    const int a = after(c), b = before(c);
    real sum = terms->e[a].all[first + b * stride] - terms->e[b].all[first + a * stride];
    EACH (d, 3)
        sum -= terms->k[c][d] * terms->x.all[first + d * stride];
    return sum;
}

#define CURL(X) curl(terms, FIELD_INDEX(Geometry, X), 1, c)
#define CURL_COLUMN(X) curl(terms, FIELD_INDEX(Geometry, X) + d, 3, c)

/* epsilon_cab (X_a cross Y_b)_d */
INLINE real wedge(const real X[3][3], const real Y[3][3], int c, int d) {
    return cross(X[after(c)], Y[before(c)], d) - cross(X[before(c)], Y[after(c)], d);
}

/* The connection has no torsion (torsion), and its curvature is the Weyl and Schouten tensors'
 * (T, Z, J). */
static inline void structure_constraints(const ConstraintTerms *terms, real cot, Constraints *out) {
    const Geometry *u = &terms->x.u;
    const real Theta = terms->x.gauge.Theta;
    EACH (c, 3) {
        out->torsion_n[c] = CURL(n) - skew(u->chi, c);
        out->torsion_c[c] = CURL(c);
        out->torsion_t[c] = CURL(t);
        out->torsion_v[c] = CURL(v) + cot * cross(u->v, u->t, c);
        out->T[c] = CURL(f) + skew(u->P, c);
        EACH (d, 3) {
            out->Z[c][d] = CURL_COLUMN(chi) + wedge(u->W, u->chi, c, d) - Theta * terms->w.B[c][d] -
                           dual(u->p, c, d);
            out->J[c][d] =
                CURL_COLUMN(W) + 0.5 * (wedge(u->W, u->W, c, d) - wedge(u->chi, u->chi, c, d)) -
                Theta * terms->w.E[c][d] - u->P[d][c] + (c == d ? trace(u->P) : splat(0));
        }
    }
}

/* The curl of the Schouten tensor is the Weyl tensor contracted with (z, h). */
static inline void schouten_constraints(const ConstraintTerms *terms, Constraints *out) {
    const Geometry *u = &terms->x.u;
    const Gauge *g = &terms->x.gauge;
    EACH (c, 3) {
        const int a = after(c), b = before(c);
        out->U_p[c] = CURL(p) - cross(u->f, u->p, c) - dot(u->chi[a], u->P[b]) +
                      dot(u->chi[b], u->P[a]) - dot(terms->w.B[c], g->h);
        EACH (d, 3)
            out->U_P[c][d] = CURL_COLUMN(P) - (u->chi[a][d] * u->p[b] - u->chi[b][d] * u->p[a]) -
                             (u->f[a] * u->P[b][d] - u->f[b] * u->P[a][d]) +
                             wedge(u->W, u->P, c, d) - g->z * terms->w.B[c][d] +
                             cross(terms->w.E[c], g->h, d);
    }
}

/* The closed-form gauge agrees with the evolved fields: the physical metric is a vacuum. */
static inline void gauge_constraints(const ConstraintTerms *terms, Constraints *out) {
    const Geometry *u = &terms->x.u;
    const Gauge *g = &terms->x.gauge;
    EACH (a, 3) {
        const Gauge *e = &terms->e[a].gauge;
        out->gauge_h[a] = g->h[a] - g->Theta * u->f[a] - e->Theta;
        out->gauge_p[a] = g->Theta * u->p[a] + e->z - dot(u->chi[a], g->h);
        EACH (b, 3)
            out->gauge_P[a][b] = g->Theta * u->P[a][b] + e->h[b] - g->z * u->chi[a][b] +
                                 cross(u->W[a], g->h, b) + (a == b ? 0.5 * g->H : splat(0));
    }
}

static inline void constraints_at(const PointJet *jet, Constraints *out) {
    ConstraintTerms terms;
    constraint_terms(jet, &terms);
    structure_constraints(&terms, jet->cot, out);
    schouten_constraints(&terms, out);
    gauge_constraints(&terms, out);
}

#endif
