#include "physics/scri.h"

#include "physics/weyl.h"

typedef double complex Vector[4];

double complex frame_metric(const Vector X, const Vector Y) {
    return -X[0] * Y[0] + X[1] * Y[1] + X[2] * Y[2] + X[3] * Y[3];
}

static double complex spatial_dot(const double x[3], const double complex y[3]) {
    return x[0] * y[0] + x[1] * y[1] + x[2] * y[2];
}

static void add_scaled(Vector sum, double complex factor, const Vector X) {
    for (int i = 0; i < 4; i++)
        sum[i] += factor * X[i];
}

double scri_s_rate(const Point *x) {
    return -x->gauge.z + dot(x->gauge.h, x->u.n);
}

double complex scri_drift(const Point *x) {
    return (dot(x->gauge.h, x->u.t) - I * dot(x->gauge.h, x->u.v)) / scri_s_rate(x);
}

/* The surface's tangents A = d/dtheta and C = d/dphi / sin theta keep s, and are normal to N. So
 * their spatial parts are the basis dual to (N_a + N^0 n_a, t, v). */
CutFrame null_frame(const Geometry *u, const double N[4]) {
    CutFrame frame = {.N = {N[0], N[1], N[2], N[3]}};
    double normal[3], volume = 0;
    for (int a = 0; a < 3; a++) {
        normal[a] = N[a + 1] + N[0] * u->n[a];
        volume += normal[a] * cross(u->t, u->v, a);
    }
    Vector A, C;
    for (int a = 0; a < 3; a++) {
        A[a + 1] = cross(u->v, normal, a) / volume;
        C[a + 1] = cross(normal, u->t, a) / volume;
    }
    A[0] = -spatial_dot(u->n, A + 1);
    C[0] = -spatial_dot(u->n, C + 1);

    /* M = (E_1 - i E_2) / sqrt 2, with (E_1, E_2) = q^(-1/2) (A, C) for the cut's metric q. */
    const double AA = creal(frame_metric(A, A)), AC = creal(frame_metric(A, C)),
                 CC = creal(frame_metric(C, C));
    frame.area = sqrt(AA * CC - AC * AC);
    const double scale = M_SQRT1_2 / (frame.area * sqrt(AA + CC + 2 * frame.area));
    frame.M_theta = scale * (CC + frame.area + I * AC);
    frame.M_phi = -scale * (AC + I * (AA + frame.area));
    add_scaled(frame.M, frame.M_theta, A);
    add_scaled(frame.M, frame.M_phi, C);

    /* L is the null combination of N and the part T of e_0 that is normal to the cut. */
    Vector T = {1};
    for (int i = 0; i < 4; i++)
        T[i] += 2 * creal(conj(frame.M[0]) * frame.M[i]);
    const double complex TN = frame_metric(T, frame.N);
    add_scaled(frame.L, -1 / TN, T);
    add_scaled(frame.L, frame_metric(T, T) / (2 * TN * TN), frame.N);
    return frame;
}

CutFrame cut_frame(const Point *x) {
    const double *h = x->gauge.h;
    return null_frame(&x->u, (const double[]){-x->gauge.z, h[0], h[1], h[2]});
}

double complex cut_bend(const Point *x, const CutFrame *frame, double complex log_Omega_slope) {
    return -log_Omega_slope - spatial_dot(x->u.f, frame->M + 1);
}

/* Gamma_a^0_b = Gamma_a^b_0 = chi_ab and Gamma_a^c_b = epsilon_dbc W_ad, with the full W. */
void frame_turn(const Geometry *u, double cot, const Vector M, const Vector X, Vector out) {
    for (int a = 0; a < 3; a++) {
        const double W[3] = {u->W[a][0] + cot * u->v[a], u->W[a][1], u->W[a][2]};
        out[0] += M[a + 1] * spatial_dot(u->chi[a], X + 1);
        for (int c = 0; c < 3; c++)
            out[c + 1] += M[a + 1] * (u->chi[a][c] * X[0] + W[after(c)] * X[before(c) + 1] -
                                      W[before(c)] * X[after(c) + 1]);
    }
}

/* nabla_M M */
static void accelerate(const Point *x, const CutFrame *frame, const CutSlopes *slopes, Vector out) {
    for (int k = 0; k < 4; k++)
        out[k] = slopes->M_slope[k] + spatial_dot(x->u.f, frame->M + 1) * frame->M[k];
    frame_turn(&x->u, slopes->cot, frame->M, frame->M, out);
}

/* d(X, Y, X, Y), with d_a0b0 = E_ab, d_a0bc = epsilon_mbc B_am and
 * d_abcd = -epsilon_abm epsilon_cdn E_mn. */
static double complex weyl_square(const Point *x, const Vector X, const Vector Y) {
    double complex boost[3], turn[3], sum = 0;
    for (int a = 0; a < 3; a++) {
        boost[a] = X[a + 1] * Y[0] - X[0] * Y[a + 1];
        turn[a] = X[after(a) + 1] * Y[before(a) + 1] - X[before(a) + 1] * Y[after(a) + 1];
    }
    const WeylParts w = weyl_parts(&x->psi);
    for (int a = 0; a < 3; a++)
        sum += boost[a] * (spatial_dot(w.E[a], boost) + 2 * spatial_dot(w.B[a], turn)) -
               turn[a] * spatial_dot(w.E[a], turn);
    return sum;
}

Radiation cut_radiation(const Point *x, const CutFrame *frame, const CutSlopes *slopes) {
    const double complex *M = frame->M;
    const Vector conjugate = {conj(M[0]), conj(M[1]), conj(M[2]), conj(M[3])};
    Vector acceleration;
    accelerate(x, frame, slopes, acceleration);
    const double complex shear = frame_metric(frame->L, acceleration);
    const double complex alpha = frame_metric(conjugate, acceleration), bend = slopes->bend;
    double complex schouten = 0;
    for (int a = 0; a < 3; a++)
        schouten += M[a + 1] * (x->u.p[a] * M[0] + spatial_dot(x->u.P[a], M + 1));

    const double Omega = slopes->Omega, cube = Omega * Omega * Omega;
    const double complex news =
        Omega * Omega *
        (schouten - slopes->bend_slope + alpha * bend + bend * bend - shear * x->gauge.H / 2);
    return (Radiation){
        .aspect = creal(Omega * shear * conj(news) - cube * weyl_square(x, frame->L, frame->N) / 2),
        .shear = conj(Omega * shear),
        .news = news,
        .psi4 = cube * weyl_square(x, frame->N, conjugate),
    };
}

double complex cut_psi1(const Point *x, const CutFrame *frame, double Omega) {
    double complex sum = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
        Vector mixed;
        for (int k = 0; k < 4; k++)
            mixed[k] = Omega * (frame->N[k] + sign * conj(frame->M[k]));
        sum += sign * weyl_square(x, frame->L, mixed);
    }
    return Omega * sum / 4;
}
