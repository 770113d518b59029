/* Complex numbers with up to three times a double's digits. Each is a sum of `parts` doubles, which
 * error-free sums and products keep apart (Ogita, Rump and Oishi, "Accurate sum and dot product").
 */
#ifndef GCFE_SIGNAL_WIDE_H
#define GCFE_SIGNAL_WIDE_H

#include <complex.h>
#include <math.h>

enum { WIDE_MOST_PARTS = 3 };

typedef struct {
    double complex part[WIDE_MOST_PARTS];
} Wide;

static inline Wide wide(double complex x) {
    return (Wide){{x}};
}

static inline double complex wide_value(Wide x) {
    return x.part[0] + x.part[1] + x.part[2];
}

/* Each pass adds up the terms, and leaves the rounding errors in their place for the next. */
static inline Wide wide_total(int parts, double complex *terms, int count) {
    Wide total = {{0}};
    for (int p = 0; p < parts; p++) {
        double complex sum = terms[--count];
        for (int i = count - 1; i >= 0; i--) {
            const double complex next = sum + terms[i], taken = next - sum;
            terms[i] = (sum - (next - taken)) + (terms[i] - taken);
            sum = next;
        }
        total.part[p] = sum;
    }
    return total;
}

/* x + sign y */
static inline Wide wide_add(int parts, Wide x, double sign, Wide y) {
    double complex terms[2 * WIDE_MOST_PARTS];
    int count = 0;
    for (int p = 0; p < parts; p++) {
        terms[count++] = x.part[p];
        terms[count++] = sign * y.part[p];
    }
    return wide_total(parts, terms, count);
}

static inline Wide wide_multiply(int parts, Wide x, Wide y) {
    double complex terms[4 * WIDE_MOST_PARTS * WIDE_MOST_PARTS];
    int count = 0;
    for (int order = 0; order < parts; order++)
        for (int p = 0; p <= order; p++) {
            const double complex u = x.part[p], v = y.part[order - p];
            const double a = creal(u), b = cimag(u), c = creal(v), d = cimag(v);
            terms[count++] = a * c + I * (a * d);
            terms[count++] = -b * d + I * (b * c);
            if (order + 1 < parts) {
                terms[count++] = fma(a, c, -(a * c)) + I * fma(a, d, -(a * d));
                terms[count++] = fma(-b, d, b * d) + I * fma(b, c, -(b * c));
            }
        }
    return wide_total(parts, terms, count);
}

/* Long division. */
static inline Wide wide_divide(int parts, Wide x, Wide y) {
    const double complex divisor = wide_value(y);
    const double complex inverse =
        conj(divisor) / (creal(divisor) * creal(divisor) + cimag(divisor) * cimag(divisor));
    Wide quotient = wide(wide_value(x) * inverse);
    for (int p = 1; p < parts; p++) {
        x = wide_add(parts, x, -1, wide_multiply(parts, wide(quotient.part[p - 1]), y));
        quotient.part[p] = wide_value(x) * inverse;
    }
    return quotient;
}

#endif
