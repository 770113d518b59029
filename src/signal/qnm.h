/* The quasinormal frequencies of a Kerr hole of mass 1, for gravitational waves. */
#ifndef GCFE_SCRI_QNM_H
#define GCFE_SCRI_QNM_H

#include "base/error.h"

#include <complex.h>

/* The next overtone of l = 2 has Re omega = 0, where the continued fraction does not converge. */
enum { QNM_MOST_OVERTONE = 7, QNM_MOST_L = 30 };

/* The mode goes as exp(-i omega u + i m phi), with Re omega > 0. The overtone n is the one that
 * grows out of Schwarzschild's n-th as the spin rises from 0 to a, which is between -1 and 1. */
bool qnm_frequency(int l, int m, int n, double a, double complex *omega, Error *error);

#endif
