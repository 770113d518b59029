/* What is known in closed form of the static space-times. */
#ifndef GCFE_PHYSICS_EXACT_H
#define GCFE_PHYSICS_EXACT_H

#include "physics/slice.h"

/* Time-symmetric data with Friedrich's gauge Theta = 1/r^2. With l the proper distance, root_F is
 * dr/dl, sign included, and rho_rate is drho/dl. */
Point static_point(double m, double lambda, double r, double root_F, double rho_rate);

/* The same for lambda = 0, with a conformal factor Theta that goes as r^(-beta). */
Point static_point_scaled(double m, double r, double root_F, double rho_rate, double Theta,
                          double beta);

/* The radius r of the horizon for lambda = -3, at which r (1 + r^2) = 2m. */
static inline double anti_de_sitter_horizon(double m) {
    return 2 / sqrt(3) * sinh(asinh(sqrt(27) * m) / 3);
}

#endif
