/* The quasinormal frequencies of a hole of mass 1, for gravitational waves. */
#ifndef GCFE_SIGNAL_QNM_H
#define GCFE_SIGNAL_QNM_H

#include "base/error.h"

#include <complex.h>

/* The next overtone of l = 2 has Re omega = 0, where the continued fraction does not converge. */
enum { QNM_MOST_OVERTONE = 7, QNM_MOST_L = 30 };

/* The mode goes as exp(-i omega u + i m phi), with Re omega > 0. The overtone n is the one that
 * grows out of Schwarzschild's n-th as the spin rises from 0 to a, which is between -1 and 1. */
bool qnm_frequency(int l, int m, int n, double a, double complex *omega, Error *error);

/* For no spin and a lambda that is not 0, and less than 1/9. n counts by rising damping, and a
 * purely damped mode counts. For lambda > 0 the two parities have the same frequencies. */
bool qnm_kottler(int l, int n, bool even, double lambda, double complex *omega, Error *error);

#endif
