/* The stress tensor on timelike scri, per solid angle, from the even part of psi there. e_1 is
 * scri's outward normal, and e_2 and e_3 are orthonormal in its metric. */
#ifndef GCFE_PHYSICS_STRESS_H
#define GCFE_PHYSICS_STRESS_H

#include "physics/connection.h"

/* The pressure is half the density, since the trace vanishes. */
typedef struct {
    real density; /* -E_11 / 8 pi */
    cplx flow;    /* the momentum density j_2 - i j_3, with j = (B_13, -B_12) / 8 pi */
    cplx stress;  /* (T_22 - T_33) / 2 - i T_23, with T = (E_33, E_22, -E_23) / 8 pi */
} StressTensor;

INLINE StressTensor stress_tensor(const Weyl *psi) {
    const WeylParts w = weyl_parts(psi);
    const double unit = 1 / (8 * M_PI);
    return (StressTensor){-unit * w.E[0][0],
                          {unit * w.B[0][2], unit * w.B[0][1]},
                          {unit / 2 * (w.E[2][2] - w.E[1][1]), unit * w.E[1][2]}};
}

/* The work done per unit of time and solid angle, -T_ab k_ab, where k = exp(-h) M_i.chi is the rate
 * of strain. `scri` has T, M_2 and M_3 of scri's own connection. */
INLINE real stress_power(const StressTensor *T, const Connection *scri) {
    const So42 *M2 = &scri->M[1], *M3 = &scri->M[2];
    const real k22 = M3->theta[2] * M2->chi[1] - M2->theta[2] * M3->chi[1];
    const real k23 = M3->theta[2] * M2->chi[2] - M2->theta[2] * M3->chi[2];
    return -2 * scri->M[0].theta0 * (T->stress.re * k22 - T->stress.im * k23);
}

#endif
