/* The boundary data of the anchored gauge, at one point of scri. The cut moves by a Bondi
 * translation, under which its connection changes only through three complex fields. */
#ifndef GCFE_SYSTEMS_ANCHORED_NULL_SCRI_CUT_EQUATIONS_H
#define GCFE_SYSTEMS_ANCHORED_NULL_SCRI_CUT_EQUATIONS_H

#include "physics/so42.h"

enum { CUT_CHANGE_FIELDS = 6 };

/* shear and rate have the spin weight -2, and varpi -1. */
typedef union {
    struct {
        cplx shear, rate, varpi;
    };
    real all[CUT_CHANGE_FIELDS];
} CutChange;

/* What the first cut fixes. Index i counts theta and phi. */
typedef struct {
    So42 first[2];   /* the connection */
    Tractor gauge;   /* I, which never changes */
    Tractor V, Y, L; /* with I and mu, a basis that is adapted to the Bondi frame */
    Tractor mu[2];   /* its real and imaginary parts */
    real C[2][2];    /* the symmetric root of the unit sphere's metric */
    real area;       /* det C */

    /* The translations in time and along x, y and z, each with its derivatives. */
    struct {
        So42 T, slope[2];
    } translation[4];
} CutBasis;

/* Three parts of an element u of so(4,2): <u L, mu>, -<u V, mu> and -<u L, V>. */
typedef struct {
    cplx first, second;
    real third;
} CutParts;

/* From the images of L and V. */
INLINE CutParts cut_parts_of(const CutBasis *cut, const Tractor *L, const Tractor *V) {
    return (CutParts){{tractor_dot(L, &cut->mu[0]), tractor_dot(L, &cut->mu[1])},
                      {-tractor_dot(V, &cut->mu[0]), -tractor_dot(V, &cut->mu[1])},
                      -tractor_dot(L, &cut->V)};
}

INLINE CutParts cut_parts(const CutBasis *cut, const So42 *u) {
    const Tractor L = so42_act(u, &cut->L), V = so42_act(u, &cut->V);
    return cut_parts_of(cut, &L, &V);
}

/* The change that the parts of a pair R_i stand for: those of delta_2 + i delta_3, for
 * delta = C^-1 R. */
INLINE CutChange cut_change(const CutBasis *cut, const CutParts R[2]) {
    const cplx weight[2] = {{cut->C[1][1] / cut->area, -cut->C[1][0] / cut->area},
                            {-cut->C[0][1] / cut->area, cut->C[0][0] / cut->area}};
    CutChange change = {0};
    EACH (i, 2) {
        change.shear = c_add_product(change.shear, c_times(0.5, weight[i]), R[i].first);
        change.rate = c_add_product(change.rate, c_times(0.5, weight[i]), R[i].second);
        change.varpi = c_add_scaled(change.varpi, R[i].third, weight[i]);
    }
    return change;
}

/* Re(x conj mu) */
INLINE Tractor along_mu(const CutBasis *cut, cplx x) {
    const Tractor zero = {0}, part = tractor_add(&zero, x.re, &cut->mu[0]);
    return tractor_add(&part, x.im, &cut->mu[1]);
}

/* M_i = first_i + C_ij delta_j, where
 * delta_2 + i delta_3 = shear conj(mu) ^ I + rate conj(mu) ^ Y + varpi Y ^ I. */
INLINE So42 cut_connection(const CutBasis *cut, const CutChange *change, int i) {
    const cplx row = {cut->C[i][0], -cut->C[i][1]};
    const Tractor sheared = along_mu(cut, c_mul(row, change->shear));
    const Tractor with_I = tractor_add(&sheared, c_mul(row, change->varpi).re, &cut->Y);
    const Tractor with_Y = along_mu(cut, c_mul(row, change->rate));
    const So42 first = tractor_wedge(&with_I, &cut->gauge),
               second = tractor_wedge(&with_Y, &cut->Y);
    const So42 delta = so42_add(&first, splat(1), &second);
    return so42_add(&cut->first[i], splat(1), &delta);
}

/* The cut moves by T: the time translation, plus drift_a times those in space. Returns the change
 * of the connection M under it, R_i = d_i T + [T, M_i] + K(T, M_i). */
INLINE CutChange cut_rate(const CutBasis *cut, const double drift[3], const So42 M[2],
                          const WeylTensor *weyl, So42 *T) {
    *T = cut->translation[0].T;
    for (int a = 0; a < 3; a++)
        *T = so42_add(T, splat(drift[a]), &cut->translation[a + 1].T);
    CutParts parts[2];
    for (int i = 0; i < 2; i++) {
        So42 R = cut->translation[0].slope[i];
        for (int a = 0; a < 3; a++)
            R = so42_add(&R, splat(drift[a]), &cut->translation[a + 1].slope[i]);
        add_structure(&R, weyl, &cut->gauge, T, &M[i]);
        parts[i] = cut_parts(cut, &R);
    }
    return cut_change(cut, parts);
}

#endif
