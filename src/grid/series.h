/* Trigonometric series through the angular points.
 *
 * theta_j = (j + 1/2) pi / n, so no point is on a pole. Continued over a pole, a component is even
 * (a cosine series, degrees 0 ... n - 1) or odd (a sine series, degrees 1 ... n). */
#ifndef GCFE_GRID_SERIES_H
#define GCFE_GRID_SERIES_H

double series_theta(int n, int j);
double series_phi(int n, int k);

/* The weights of the n points in a series' value at theta: n for an even series, then n for an odd.
 */
void series_weights(int n, double theta, double *weights);

/* The same along phi: n from the Fourier modes of even m, then n from those of odd m. */
void series_phi_weights(int n, double phi, double *weights);

/* Fejer's rule: the weights for the integral of an even series times sin theta over [0, pi]. */
void series_quadrature(int n, double *weights);

#endif
