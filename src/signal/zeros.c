#include "signal/zeros.h"

#include <math.h>

enum { MOST_PASSES = 30, MOST_SAMPLES = 5000 };

/* The most that log f may change from one sample to the next, so that no turn is missed. */
static const double MOST_CHANGE = 1;

static double complex principal(double complex change) {
    return creal(change) + I * remainder(cimag(change), 2 * M_PI);
}

/* Adds the integrals of d log f and of z d log f along a line. */
static bool integrate(Analytic f, double complex from, double complex to, double complex sums[2]) {
    double complex last = f.log(f.context, from);
    double done = 0, step = 1.0 / 64;
    for (int samples = 0; done < 1; samples++) {
        step = fmin(step, 1 - done);
        const double complex middle = from + (done + step / 2) * (to - from);
        const double complex half = f.log(f.context, middle);
        const double complex next = f.log(f.context, from + (done + step) * (to - from));
        const double complex first = principal(half - last), second = principal(next - half);
        const double size = fmax(fmax(cabs(first), cabs(second)), 3 * cabs(second - first));
        if (samples == MOST_SAMPLES || !isfinite(size))
            return false;
        if (size < MOST_CHANGE) {
            sums[0] += first + second;
            sums[1] += middle * (first + second) + step / 3 * (to - from) * (second - first);
            done += step;
            last = next;
        } else if (step < 1e-9) {
            return false;
        }
        step = fmin(step * fmin(fmax(0.7 * MOST_CHANGE / size, 0.25), 1.5), 0.25);
    }
    return true;
}

/* `sum` is roughly that of the zeros. */
static int survey(Analytic f, Rectangle box, double complex *sum) {
    const double complex corners[] = {box.low, creal(box.high) + I * cimag(box.low), box.high,
                                      creal(box.low) + I * cimag(box.high), box.low};
    double complex sums[2] = {0};
    for (int side = 0; side < 4; side++)
        if (!integrate(f, corners[side], corners[side + 1], sums))
            return -1;
    *sum = sums[1] / (2 * M_PI * I);
    return (int)lround(cimag(sums[0]) / (2 * M_PI));
}

int zeros_count(Analytic f, Rectangle box) {
    double complex sum;
    return survey(f, box, &sum);
}

bool zeros_refine(Analytic f, double reach, double complex *z) {
    double complex last = *z + reach, last_log = f.log(f.context, last);
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        const double complex log = f.log(f.context, *z);
        if (creal(log) == -INFINITY)
            return true;
        const double complex step = (*z - last) / (cexp(last_log - log) - 1);
        last = *z;
        last_log = log;
        *z += step;
        if (!(cabs(step) > 1e-11 * cabs(*z)))
            return isfinite(cabs(step));
    }
    return false;
}

static bool holds(Rectangle box, double complex z) {
    return creal(z) >= creal(box.low) && creal(z) <= creal(box.high) &&
           cimag(z) >= cimag(box.low) && cimag(z) <= cimag(box.high);
}

// NOLINTNEXTLINE(misc-no-recursion): the box shrinks, to a least size
bool zeros_find(Analytic f, Rectangle box, int count, double complex *zeros) {
    const double complex size = box.high - box.low;
    if (count == 0)
        return true;
    if (count == 1 && survey(f, box, zeros) == 1 && zeros_refine(f, 1e-5 * cabs(size), zeros) &&
        holds(box, *zeros))
        return true;
    if (cabs(size) < 1e-7 * cabs(box.low))
        return false;

    /* Cut it in two, off the middle, and elsewhere if a zero lies on the cut. */
    const double complex longer = creal(size) > cimag(size) ? creal(size) : I * cimag(size);
    for (int attempt = 0; attempt < 3; attempt++) {
        const double share = 0.4871 + 0.0613 * attempt;
        const Rectangle first = {box.low, box.high - (1 - share) * longer};
        const Rectangle second = {box.low + share * longer, box.high};
        const int within = zeros_count(f, first);
        if (within >= 0 && within <= count)
            return zeros_find(f, first, within, zeros) &&
                   zeros_find(f, second, count - within, zeros + within);
    }
    return false;
}
