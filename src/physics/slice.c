#include "physics/slice.h"

static double inner(const double g[3][3], const double x[3], const double y[3]) {
    return x[0] * dot(g[0], y) + x[1] * dot(g[1], y) + x[2] * dot(g[2], y);
}

/* The second and third unit vectors are the rows of q^(-1/2), with q the sphere's own metric.
 * Unlike Gram-Schmidt this prefers no direction, so the frame is regular at a pole where q is not
 * round. The first is the sphere's normal. */
static bool unit_vectors(const double g[3][3], double unit[3][3]) {
    const double determinant = g[1][1] * g[2][2] - g[1][2] * g[1][2];
    if (!(g[1][1] > 0 && determinant > 0))
        return false;
    const double area = sqrt(determinant), scale = 1 / (area * sqrt(g[1][1] + g[2][2] + 2 * area));
    unit[1][0] = unit[2][0] = 0;
    unit[1][1] = scale * (g[2][2] + area);
    unit[2][2] = scale * (g[1][1] + area);
    unit[1][2] = unit[2][1] = -scale * g[1][2];

    double normal[3];
    for (int i = 0; i < 3; i++)
        normal[i] = cross(g[1], g[2], i) / determinant;
    const double square = dot(g[0], normal);
    if (!(square > 0))
        return false;
    for (int i = 0; i < 3; i++)
        unit[0][i] = normal[i] / sqrt(square);
    return true;
}

bool slice_frame(const SliceValues *slice, Point *x) {
    double unit[3][3];
    if (!unit_vectors(slice->metric, unit))
        return false;
    *x = (Point){.gauge = {.Theta = slice->Theta, .z = slice->Z}};
    for (int a = 0; a < 3; a++) {
        x->u.c[a] = unit[a][0] / slice->Theta;
        x->u.t[a] = unit[a][1] / slice->Theta;
        x->u.v[a] = unit[a][2] / slice->Theta;
        for (int b = 0; b < 3; b++)
            x->u.chi[a][b] = (inner(slice->curvature, unit[a], unit[b]) + (a == b ? slice->Z : 0)) /
                             slice->Theta;
    }
    return true;
}

/* With W = 0 the torsion of X = c, t, v is k_cd X_d, for the missing k_cd = delta_cd W_mm - W_dc.
 */
Point slice_connection(const PointJet *jet, double lambda) {
    Constraints residual;
    constraints_at(jet, &residual);
    Point x = jet->value;
    const double *c = x.u.c, *t = x.u.t, *v = x.u.v;
    const double volume = c[0] * cross(t, v, 0) + c[1] * cross(t, v, 1) + c[2] * cross(t, v, 2);
    double k[3][3];
    for (int a = 0; a < 3; a++)
        for (int d = 0; d < 3; d++)
            k[a][d] =
                (residual.torsion_c[a] * cross(t, v, d) + residual.torsion_t[a] * cross(v, c, d) +
                 residual.torsion_v[a] * cross(c, t, d)) /
                volume;
    for (int a = 0; a < 3; a++) {
        for (int b = 0; b < 3; b++)
            x.u.W[a][b] = (a == b ? (k[0][0] + k[1][1] + k[2][2]) / 2 : 0) - k[b][a];
        x.gauge.h[a] = -residual.gauge_h[a];
    }
    x.gauge.H = gauge_acceleration(&x.gauge, lambda);
    return x;
}

Point slice_curvature(const PointJet *jet) {
    PointJet next = *jet;
    Point *x = &next.value;
    const double Theta = x->gauge.Theta;
    Constraints residual;
    constraints_at(&next, &residual);
    for (int a = 0; a < 3; a++) {
        x->u.p[a] = -residual.gauge_p[a] / Theta;
        for (int b = 0; b < 3; b++)
            x->u.P[a][b] = -residual.gauge_P[a][b] / Theta;
    }

    /* With psi = 0, J - iZ is Theta Q. What is not symmetric and trace-free stays as a violation.
     */
    constraints_at(&next, &residual);
    const Constraints *r = &residual;
    const cplx mean = {trace(r->J) / 3, -trace(r->Z) / 3};
    WeylTensor w;
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++) {
            const cplx symmetric = {(r->J[a][b] + r->J[b][a]) / 2, -(r->Z[a][b] + r->Z[b][a]) / 2};
            w.Q[a][b] = c_times(1 / Theta, a == b ? c_sub(symmetric, mean) : symmetric);
        }
    x->psi = weyl_spinor(&w);
    return *x;
}
