#include "grid/harmonics.h"

#include <math.h>
#include <stdlib.h>

int harmonic_least_l(int weight, int m) {
    return abs(weight) > abs(m) ? abs(weight) : abs(m);
}

/* Wigner's d^l_{mw} at the least l: a root of a binomial coefficient, times powers of the half
 * angle's sine and cosine. */
static double least_wigner(int w, int m, double theta) {
    const int sines = abs(m - w), cosines = abs(m + w);
    double value = pow(cos(theta / 2), cosines);
    for (int k = 1; k <= sines; k++)
        value *= sin(theta / 2) * sqrt((double)(cosines + k) / k);
    return m > w && sines % 2 ? -value : value;
}

/* The coefficient that links l - 1 and l in the recurrence of the normalised d^l_{mw}. */
static double coupling(double l, int w, int m) {
    return l == 0 ? 0 : sqrt((l * l - m * m) * (l * l - w * w) / (4 * l * l - 1)) / l;
}

void harmonics_at(int weight, int m, double theta, int count, double *values) {
    const int least = harmonic_least_l(weight, m);
    double previous = 0;
    double current =
        (weight % 2 ? -1 : 1) * sqrt((2 * least + 1) / (4 * M_PI)) * least_wigner(weight, m, theta);
    for (int l = 0; l < count; l++) {
        values[l] = l < least ? 0 : current;
        if (l < least)
            continue;
        const double centre = l == 0 ? 0 : (double)m * weight / (l * (l + 1.0));
        const double next = ((cos(theta) - centre) * current - coupling(l, weight, m) * previous) /
                            coupling(l + 1, weight, m);
        previous = current;
        current = next;
    }
}
