#include "grid/series.h"

#include <complex.h>
#include <math.h>

double series_theta(int n, int j) {
    return (j + 0.5) * M_PI / n;
}

double series_phi(int n, int k) {
    return 2 * M_PI * k / n;
}

/* An even series is a polynomial in cos theta through Chebyshev points, which has a barycentric
 * form; an odd one is sin theta times such a polynomial. */
void series_weights(int n, double theta, double *weights) {
    int hit = -1;
    double sum = 0;
    for (int j = 0; j < n; j++) {
        const double node = series_theta(n, j);
        const double apart = sin((theta + node) / 2) * sin((theta - node) / 2);
        if (apart == 0)
            hit = j;
        weights[n + j] = sin(node);
        weights[j] = apart == 0 ? 0 : (j % 2 ? -1 : 1) * weights[n + j] / apart;
        sum += weights[j];
    }
    for (int j = 0; j < n; j++) {
        weights[j] = hit < 0 ? weights[j] / sum : j == hit;
        weights[n + j] = weights[j] * sin(theta) / weights[n + j];
    }
}

void series_phi_weights(int n, double phi, double *weights) {
    for (int k = 0; k < n; k++) {
        const double complex turn = cexp(I * (phi - series_phi(n, k)));
        double complex wave = 1;
        weights[k] = weights[n + k] = 0;
        for (int m = 0; 2 * m <= n; m++, wave *= turn)
            weights[m % 2 * n + k] += (m == 0 || 2 * m == n ? 1 : 2) * creal(wave) / n;
    }
}

void series_quadrature(int n, double *weights) {
    for (int j = 0; j < n; j++) {
        weights[j] = 2.0 / n;
        for (int k = 2; k < n; k += 2)
            weights[j] -= 4 * cos(k * series_theta(n, j)) / (n * (k * k - 1.0));
    }
}
