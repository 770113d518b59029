/* The field equations at one point for the conformal Cartan connection M_i, in any gauge: the time
 * component M_t holds the lapse and the shift, and is free. */
#ifndef GCFE_PHYSICS_CONNECTION_H
#define GCFE_PHYSICS_CONNECTION_H

#include "physics/evolution.h"
#include "physics/so42.h"

/* The components along d/dx, d/dtheta and d/dphi / sin theta, the last less the unit sphere's own.
 */
typedef union {
    So42 M[3];
    real all[GEOMETRY_FIELDS];
} Connection;

/* In the same places as a Point's fields. */
typedef union {
    struct {
        Connection connection;
        Weyl psi;
        Tractor gauge;
    };
    real all[POINT_FIELDS];
} ConnectionPoint;

/* A gauge source A, the part of M_t that is not v M_x, with its derivatives along the same three
 * directions. */
typedef struct {
    So42 A, slope[3];
} Source;

/* inverse[i] . rows[j] = delta_ij */
INLINE void dual_basis(const real *const rows[3], real inverse[3][3]) {
    EACH (i, 3)
        EACH (a, 3)
            inverse[i][a] = cross(rows[after(i)], rows[before(i)], a);
    const real scale = 1 / dot(rows[0], inverse[0]);
    EACH (i, 3)
        EACH (a, 3)
            inverse[i][a] *= scale;
}

/* n, and e[i] = c, t, v, of the conformal Gauss gauge that starts on this slice. */
typedef struct {
    real n[3], e[3][3];
} Frame;

INLINE Frame connection_frame(const Connection *u) {
    Frame frame;
    dual_basis((const real *const[]){u->M[0].theta, u->M[1].theta, u->M[2].theta}, frame.e);
    const real time[3] = {-u->M[0].theta0, -u->M[1].theta0, -u->M[2].theta0};
    EACH (a, 3)
        frame.n[a] = dot_column(time, (const real(*)[3])frame.e, a);
    return frame;
}

INLINE void set_geometry_row(Geometry *g, int a, real n, const real e[3], const So42 *along) {
    g->n[a] = n;
    g->c[a] = e[0];
    g->t[a] = e[1];
    g->v[a] = e[2];
    g->f[a] = along->f;
    g->p[a] = along->p;
    EACH (b, 3) {
        g->chi[a][b] = along->chi[b];
        g->W[a][b] = along->W[b];
        g->P[a][b] = along->P[b];
    }
}

/* The component along e_a - n_a d/ds has the rows a of f, chi, W, p and P. */
INLINE void connection_to_geometry(const Connection *u, Geometry *g) {
    const Frame frame = connection_frame(u);
    EACH (a, 3) {
        So42 along = {0};
        EACH (i, 3)
            along = so42_add(&along, frame.e[i][a], &u->M[i]);
        set_geometry_row(g, a, frame.n[a],
                         (const real[]){frame.e[0][a], frame.e[1][a], frame.e[2][a]}, &along);
    }
}

/* The change of that geometry, to first order in a change of the connection. */
INLINE void connection_change_to_geometry(const Connection *u, const Connection *change,
                                          Geometry *g) {
    const Frame frame = connection_frame(u);
    EACH (a, 3) {
        So42 along = {0};
        real de[3];
        EACH (i, 3) {
            de[i] = splat(0);
            EACH (j, 3)
                de[i] -= dot(frame.e[i], change->M[j].theta) * frame.e[j][a];
            along = so42_add(&along, de[i], &u->M[i]);
            along = so42_add(&along, frame.e[i][a], &change->M[i]);
        }
        set_geometry_row(g, a, -along.theta0, de, &along);
    }
}

INLINE void geometry_to_connection(const Geometry *g, Connection *u) {
    real coframe[3][3];
    dual_basis((const real *const[]){g->c, g->t, g->v}, coframe);
    EACH (i, 3) {
        const real *theta = coframe[i];
        u->M[i].theta0 = -dot(theta, g->n);
        u->M[i].f = dot(theta, g->f);
        u->M[i].p = dot(theta, g->p);
        EACH (b, 3) {
            u->M[i].theta[b] = theta[b];
            u->M[i].chi[b] = dot_column(theta, g->chi, b);
            u->M[i].W[b] = dot_column(theta, g->W, b);
            u->M[i].P[b] = dot_column(theta, g->P, b);
        }
    }
}

/* dM_i/dt, less the advection v dM_i/dx. */
INLINE So42 connection_rate(const Source *source, const Connection *u, int i,
                            const WeylTensor *weyl, const Tractor *gauge) {
    So42 rate = source->slope[i];
    add_structure(&rate, weyl, gauge, &source->A, &u->M[i]);
    return rate;
}

INLINE real lapse(const Frame *frame, const So42 *M_t) {
    return add_dot(M_t->theta0, 1, M_t->theta, frame->n);
}

/* The derivatives of psi on a slice: nabla_a psi = D_a psi + n_a nabla_0 psi. */
typedef struct {
    Weyl D[3], normal;
} WeylGradient;

/* With D_a = e_a^i (d_i + M_i), the Bianchi equation is (1 - S.n) nabla_0 psi = S_a D_a psi. */
INLINE WeylGradient connection_weyl_gradient(const Connection *u, const Frame *frame,
                                             const WeylJet *psi) {
    Weyl along[3] = {psi->rho, psi->theta, weyl_around(psi)};
    EACH (i, 3)
        add_weyl_action(&along[i], 1, &u->M[i], &psi->value);
    WeylGradient gradient;
    EACH (k, WEYL_FIELDS)
        EACH (a, 3)
            gradient.D[a].all[k] = frame->e[0][a] * along[0].all[k] +
                                   frame->e[1][a] * along[1].all[k] +
                                   frame->e[2][a] * along[2].all[k];
    const Weyl b = spin_contract(gradient.D);
    gradient.normal = spin_solve(&spin_two, frame->n, &b);
    return gradient;
}

/* dpsi/dt = lapse nabla_0 psi + M_t.theta_a D_a psi - M_t psi */
INLINE Weyl weyl_rate_along(const Frame *frame, const So42 *M_t, const Weyl *psi,
                            const WeylGradient *gradient) {
    const Weyl *D = gradient->D;
    Weyl rate;
    EACH (k, WEYL_FIELDS)
        rate.all[k] =
            M_t->theta[0] * D[0].all[k] + M_t->theta[1] * D[1].all[k] + M_t->theta[2] * D[2].all[k];
    add_weyl_action(&rate, -1, M_t, psi);
    const real N = lapse(frame, M_t);
    EACH (k, WEYL_FIELDS)
        rate.all[k] += N * gradient->normal.all[k];
    return rate;
}

INLINE Weyl connection_weyl_rate(const Connection *u, const Frame *frame, const So42 *M_t,
                                 const WeylJet *psi) {
    const WeylGradient gradient = connection_weyl_gradient(u, frame, psi);
    return weyl_rate_along(frame, M_t, &psi->value, &gradient);
}

/* Light fronts cross coordinate i at centre -+ spread; the lower sign is the outgoing one. */
typedef struct {
    real centre, spread;
} Fronts;

INLINE Fronts light_fronts(const Frame *frame, const So42 *M_t, int i) {
    const real *e = frame->e[i], en = dot(e, frame->n);
    const real cone = 1 - dot(frame->n, frame->n);
    const real scale = lapse(frame, M_t) / cone;
    return (Fronts){-scale * en - dot(M_t->theta, e),
                    scale * real_sqrt(en * en + dot(e, e) * cone)};
}

#endif
