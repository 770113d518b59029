#include "physics/spinors.h"

static double complex contract(const double complex x[3], int i) {
    return M_SQRT1_2 * (i == 1 ? x[0] : (i - 1) * x[1] + I * x[2]);
}

double complex spinor_of_vector(const double x[3], int i) {
    return contract((const double complex[]){x[0], x[1], x[2]}, i);
}

/* sigma_i^a sigma_j^b X_ab */
static double complex spinor_of_tensor(const double X[3][3], int i, int j) {
    double complex rows[3];
    for (int a = 0; a < 3; a++)
        rows[a] = spinor_of_vector(X[a], j);
    return contract(rows, i);
}

double complex spinor_K(const Geometry *u, int i, int j) {
    return -M_SQRT2 * spinor_of_tensor(u->chi, i, j);
}

/* With L_ad = W_ad + epsilon_dac f_c: gamma_i0 = -sigma_i^a (L_a3 + i L_a2) / 2, and
 * gamma_i1 = i sigma_i^a L_a1 / 2. */
double complex spinor_gamma(const Geometry *u, int i, int j) {
    double complex rows[3];
    for (int a = 0; a < 3; a++) {
        double L[3];
        for (int d = 0; d < 3; d++)
            L[d] = u->W[a][d] + dual(u->f, d, a);
        rows[a] = j == 0 ? -(L[2] + I * L[1]) / 2 : I * L[0] / 2;
    }
    return contract(rows, i);
}

/* epsilon_CD = D - C */
double complex spinor_P(const Geometry *u, int i, int C, int D) {
    return spinor_of_tensor(u->P, i, C + D) + (D - C) * M_SQRT1_2 * spinor_of_vector(u->p, i);
}

/* With a_i = sigma_i . (t + i v) / sqrt 2: R = -1 / a_0, X = a_1 and Y = -a_2. */
double complex spinor_angular_frame(const Geometry *u, int i) {
    const double complex a =
        M_SQRT1_2 * (spinor_of_vector(u->t, i) + I * spinor_of_vector(u->v, i));
    return i == 0 ? -1 / a : i == 1 ? a : -a;
}

static void unpack(const Weyl *psi, double complex k[5]) {
    for (int i = 0; i < 5; i++)
        k[i] = c_value(psi->k[i]);
}

double complex weyl_invariant_I(const Weyl *psi) {
    double complex k[5];
    unpack(psi, k);
    return k[0] * k[4] - 4 * k[1] * k[3] + 3 * k[2] * k[2];
}

double complex weyl_invariant_J(const Weyl *psi) {
    double complex k[5];
    unpack(psi, k);
    return k[0] * k[2] * k[4] + 2 * k[1] * k[2] * k[3] - k[2] * k[2] * k[2] - k[0] * k[3] * k[3] -
           k[4] * k[1] * k[1];
}
