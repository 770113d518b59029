/* Initial data that are known in closed form. */
#ifndef GCFE_PHYSICS_EXACT_H
#define GCFE_PHYSICS_EXACT_H

#include "physics/slice.h"

Point minkowski_point(double rho);

/* rho is the isotropic radius. */
Point schwarzschild_point(double m, double rho);

/* rho is the areal radius, where kottler_F is positive. */
Point kottler_point(double m, double lambda, double rho);
double kottler_F(double m, double lambda, double r);

/* The slice t = 0 in quasi-isotropic coordinates, whose throat is at kerr_throat. */
SliceValues kerr_slice(double m, double a, double rho, double theta);
double kerr_throat(double m, double a);

/* Schwarzschild's gauge at any time, the time at which the curve rho meets scri, and its inverse.
 * Near timelike infinity Theta is a small difference, so these work in extended precision. */
Gauge schwarzschild_gauge(double m, long double rho, long double s);
long double schwarzschild_scri_time(double m, long double rho);
long double schwarzschild_scri_rho(double m, long double s);

/* drho/ds along scri. */
double schwarzschild_scri_speed(double m, double s);

#endif
