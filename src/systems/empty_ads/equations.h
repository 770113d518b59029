/* The field equations at one point of empty anti-de Sitter space, in units of its radius.
 *
 * Nothing ever leaves this space, so errors are damped where they are: the gauge by a Lorenz
 * condition on M_t, and the constraints by the fields y and phi, which vanish on a solution
 * (Brodbeck, Frittelli, Huebner and Reula, "Einstein's equations with asymptotically stable
 * constraint propagation"). M is the connection less that of Einstein's cylinder, and D is the
 * cylinder's covariant derivative. docs/reference/empty-ads.md has the equations. */
#ifndef GCFE_SYSTEMS_EMPTY_ADS_EQUATIONS_H
#define GCFE_SYSTEMS_EMPTY_ADS_EQUATIONS_H

#include "physics/connection.h"
#include "systems/empty_ads/so32.h"

/* kappa. Every mode but the physical ones decays at about half of it. */
#define EMPTY_ADS_DAMPING 2.0

/* The directions: d/drho, d/dtheta, d/dphi / sin theta, and d/dt. */
enum { ALONG_RHO, ALONG_THETA, ALONG_PHI, ALONG_TIME, DIRECTIONS };

typedef struct {
    Latitude at;
    real inverse_R, cot;
} Cylinder;

/* An element with its partial derivatives along the first three directions. */
typedef struct {
    So32 value, slope[3];
} So32Jet;

enum { PHI_FIELDS = 6 };

/* A complex triad vector. */
typedef union {
    struct {
        real re[3], im[3];
    };
    real all[PHI_FIELDS];
} Phi;

typedef struct {
    Phi value, slope[3];
} PhiJet;

/* sum + sign times the cylinder's own connection along direction i. */
INLINE void add_cylinder_connection(So42 *sum, double sign, Latitude at, int i) {
    if (i == ALONG_TIME) {
        sum->theta0 += sign;
        sum->p += 0.5 * sign;
        return;
    }
    const real length = i == ALONG_RHO ? splat(sign) : sign * at.R;
    sum->theta[i] += length;
    sum->P[i] += 0.5 * length;
    if (i == ALONG_THETA)
        sum->W[2] += sign * at.C;
    if (i == ALONG_PHI)
        sum->W[1] -= sign * at.C;
}

/* The whole connection along direction i. */
INLINE So42 whole_connection(Latitude at, const So32 *M, int i) {
    So42 whole = so32_to_so42(at, M);
    add_cylinder_connection(&whole, 1, at, i);
    return whole;
}

/* The inverse. */
INLINE So32 connection_change(Latitude at, const So42 *whole, int i) {
    So42 change = *whole;
    add_cylinder_connection(&change, -1, at, i);
    return so42_to_so32(at, &change);
}

/* sum + x e_a cross v */
INLINE void add_turned(real sum[3], real x, int a, const real v[3]) {
    sum[after(a)] -= x * v[before(a)];
    sum[before(a)] += x * v[after(a)];
}

/* What the turning of the triad along direction i adds to the derivative of a vector. The spheres
 * bend by `bend`: 1 in flat space, and cos rho on the cylinder. */
INLINE void add_triad_turning(real sum[3], const Cylinder *cylinder, real bend, int i,
                              const real v[3]) {
    if (i == ALONG_THETA)
        add_turned(sum, bend, 2, v);
    if (i == ALONG_PHI) {
        add_turned(sum, cylinder->cot, 0, v);
        add_turned(sum, -bend, 1, v);
    }
}

/* D_i u */
INLINE So32 cylinder_derivative(const Cylinder *cylinder, const So32Jet *u, int i) {
    So32 D = u->slope[i];
    add_triad_turning(D.X, cylinder, splat(1), i, u->value.X);
    add_triad_turning(D.chi, cylinder, splat(1), i, u->value.chi);
    add_triad_turning(D.W, cylinder, splat(1), i, u->value.W);
    return D;
}

/* sum + [the cylinder's M_t, u] */
INLINE void add_time_turning(So32 *sum, const So32 *u) {
    EACH (a, 3) {
        sum->X[a] += u->chi[a];
        sum->chi[a] -= u->X[a];
    }
}

/* D_j u_k - D_k u_j, from `first` = u_j and `second` = u_k, where (i, j, k) is in cyclic order. */
INLINE So32 exterior_derivative(const Cylinder *cylinder, const So32Jet *first,
                                const So32Jet *second, int i) {
    const So32 forth = cylinder_derivative(cylinder, second, after(i));
    const So32 back = cylinder_derivative(cylinder, first, before(i));
    const So32 d = so32_add(&forth, splat(-1), &back);
    return i == ALONG_RHO ? so32_add(&d, cylinder->cot, &second->value) : d;
}

/* What takes a two-form's component jk to its dual's component i. */
INLINE real dual_weight(const Cylinder *cylinder, int i) {
    return i == ALONG_RHO ? cylinder->inverse_R * cylinder->inverse_R : splat(1);
}

/* sum + sign ([M_i, M_j] + K(M_i, M_j)), where K takes the whole connection. */
INLINE void add_nonlinear_structure(So32 *sum, double sign, Latitude at, const WeylTensor *weyl,
                                    const So32 *M_i, int i, const So32 *M_j, int j) {
    const So42 u = whole_connection(at, M_i, i), w = whole_connection(at, M_j, j);
    so32_add_bracket(sum, sign, M_i, M_j);
    so32_add_curvature(sum, sign, at, weyl, &u, &w);
}

/* dM_i/dt: the structure equation of the plane (t, i), less curl y. */
INLINE So32 empty_connection_rate(const Cylinder *cylinder, const WeylTensor *weyl,
                                  const So32Jet *M_t, const So32 *M_i, const So32Jet *y_j,
                                  const So32Jet *y_k, int i) {
    const So32 gradient = cylinder_derivative(cylinder, M_t, i);
    const So32 curl = exterior_derivative(cylinder, y_j, y_k, i);
    So32 rate = so32_add(&gradient, -dual_weight(cylinder, i), &curl);
    add_time_turning(&rate, M_i);
    add_nonlinear_structure(&rate, 1, cylinder->at, weyl, &M_t->value, ALONG_TIME, M_i, i);
    return rate;
}

/* dy_i/dt: what is left of the structure equation of the plane (j, k), less kappa y_i. */
INLINE So32 empty_y_rate(const Cylinder *cylinder, const WeylTensor *weyl, const So32 *y_i,
                         const So32Jet *M_j, const So32Jet *M_k, int i) {
    So32 constraint = exterior_derivative(cylinder, M_j, M_k, i), rate;
    add_nonlinear_structure(&constraint, -1, cylinder->at, weyl, &M_j->value, after(i), &M_k->value,
                            before(i));
    EACH (n, SO32_FIELDS)
        rate.all[n] =
            dual_weight(cylinder, i) * constraint.all[n] - EMPTY_ADS_DAMPING * y_i->all[n];
    return rate;
}

/* dM_t/dt: the Lorenz condition, D_t M_t = div M - kappa M_t. */
INLINE So32 empty_gauge_rate(const Cylinder *cylinder, const So32 *M_t, const So32Jet *M_rho,
                             const So32Jet *M_2, const So32Jet *M_3) {
    const real inverse_R = cylinder->inverse_R;
    const So32 by_theta = cylinder_derivative(cylinder, M_2, ALONG_THETA);
    const So32 by_phi = cylinder_derivative(cylinder, M_3, ALONG_PHI);
    So32 rate;
    EACH (n, SO32_FIELDS)
        rate.all[n] = M_rho->slope[0].all[n] +
                      2 * cylinder->at.C * inverse_R * M_rho->value.all[n] +
                      inverse_R * inverse_R *
                          (by_theta.all[n] + cylinder->cot * M_2->value.all[n] + by_phi.all[n]) -
                      EMPTY_ADS_DAMPING * M_t->all[n];
    add_time_turning(&rate, M_t);
    return rate;
}

/* dphi_b/dt = nabla_a Q_ab - kappa phi_b */
INLINE Phi empty_phi_rate(const Frame *frame, const WeylGradient *gradient, const Phi *phi) {
    Phi rate;
    EACH (n, PHI_FIELDS)
        rate.all[n] = -EMPTY_ADS_DAMPING * phi->all[n];
    EACH (a, 3) {
        Weyl nabla;
        EACH (k, WEYL_FIELDS)
            nabla.all[k] = gradient->D[a].all[k] + frame->n[a] * gradient->normal.all[k];
        const WeylTensor tensor = weyl_tensor(&nabla);
        EACH (b, 3) {
            rate.re[b] += tensor.Q[a][b].re;
            rate.im[b] += tensor.Q[a][b].im;
        }
    }
    return rate;
}

/* What phi adds to dpsi/dt: the symmetric trace-free part of its gradient on the cylinder. */
INLINE Weyl empty_weyl_damping(const Cylinder *cylinder, const PhiJet *phi) {
    cplx rows[3][3];
    EACH (a, 3) {
        Phi row = phi->slope[a];
        add_triad_turning(row.re, cylinder, cylinder->at.C, a, phi->value.re);
        add_triad_turning(row.im, cylinder, cylinder->at.C, a, phi->value.im);
        EACH (b, 3)
            rows[a][b] = c_scale(a == ALONG_RHO ? splat(1) : cylinder->inverse_R,
                                 (cplx){row.re[b], row.im[b]});
    }
    const cplx mean = c_times(1.0 / 3, c_add(rows[0][0], c_add(rows[1][1], rows[2][2])));
    WeylTensor part;
    EACH (a, 3)
        EACH (b, 3)
            part.Q[a][b] =
                a == b ? c_sub(rows[a][a], mean) : c_times(0.5, c_add(rows[a][b], rows[b][a]));
    return weyl_spinor(&part);
}

#endif
