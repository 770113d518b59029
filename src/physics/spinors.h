/* The paper's space-spinor components, from the triad's. A symmetric index pair AB is one digit
 * i = A + B, and stands for the vector sigma_i, of spin weight 1 - i:
 *
 *     sigma_0 = (0, -1, i) / sqrt 2,   sigma_1 = (1, 0, 0) / sqrt 2,   sigma_2 = (0, 1, i) / sqrt 2
 */
#ifndef GCFE_PHYSICS_SPINORS_H
#define GCFE_PHYSICS_SPINORS_H

#include "physics/fields.h"

/* sigma_i . x, which gives c0, c1, f and h from n, c, f and h. */
double complex spinor_of_vector(const double x[3], int i);

double complex spinor_K(const Geometry *u, int i, int j);
double complex spinor_gamma(const Geometry *u, int i, int j);
double complex spinor_P(const Geometry *u, int i, int C, int D);

/* R, X and Y, for i = 0, 1 and 2. */
double complex spinor_angular_frame(const Geometry *u, int i);

/* The invariants of psi. Those of the physical space-time are Theta^6 I and Theta^9 J. */
double complex weyl_invariant_I(const Weyl *psi);
double complex weyl_invariant_J(const Weyl *psi);

#endif
