/* Leaver's method ("An analytic representation for the quasi-normal modes of Kerr black holes"), in
 * his units, 2M = 1. The angular and the radial equation each have a series whose coefficients obey
 *
 *     alpha_k x_(k+1) + beta_k x_k + gamma_k x_(k-1) = 0,
 *
 * and that converges only at the roots of a continued fraction. */
#include "signal/qnm.h"

#include "grid/harmonics.h"

#include <math.h>

enum { SPIN = -2, MOST_PASSES = 40, MOST_DEPTH = 1 << 18, MOST_STEPS = 2000 };

static const double CONVERGED = 1e-12;

/* A step in the spin is taken only if its root is this near the forecast, and so on one branch. */
static const double FORECAST_MISS = 2e-3;

typedef struct {
    int l, m, n;
    double a;
    double complex omega, A; /* A is the angular eigenvalue */
    double complex c[5];     /* Leaver's, of the radial recurrence */
    int depth;               /* of the radial fraction */
} Mode;

/* All that the fraction needs of a recurrence: beta_k, and alpha_(k-1) gamma_k for k > 0. */
typedef struct {
    double complex beta, link;
} Term;

/* The n-th inversion of the fraction, whose n-th root is the easiest to find. */
static double complex fraction(Term (*term)(const Mode *mode, double k), const Mode *mode, int n,
                               int depth) {
    double complex rising = term(mode, 0).beta, above = 0;
    for (int k = 1; k <= n; k++) {
        const Term own = term(mode, k);
        rising = own.beta - own.link / rising;
    }
    for (int k = n + depth; k > n; k--) {
        const Term own = term(mode, k);
        above = own.link / (own.beta - above);
    }
    return rising - above;
}

/* The secant method, from the guess in *x. */
static bool find_root(double complex (*f)(Mode *mode), Mode *mode, double complex *x) {
    double complex last = *x, last_value = f(mode);
    *x += 1e-5;
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        const double complex value = f(mode), step = value * (*x - last) / (last_value - value);
        last = *x;
        last_value = value;
        *x += step;
        if (!(cabs(step) > CONVERGED * fmax(cabs(*x), 1)))
            return isfinite(cabs(step));
    }
    return false;
}

/* The series is exp(a omega cos theta) times one in spherical harmonics, which unlike Leaver's
 * powers stays well conditioned at a large l. */
static Term angular_term(const Mode *mode, double k) {
    const double l = harmonic_least_l(SPIN, mode->m) + k, m = mode->m, s = SPIN;
    const double complex c = mode->a * mode->omega;
    return (Term){mode->A + c * c - (l - s) * (l + s + 1) + 2 * c * m * s * s / (l * (l + 1)),
                  -4 * c * c * (l * l - m * m) * pow(l - s * s / l, 2) / (4 * l * l - 1)};
}

static double complex angular(Mode *mode) {
    return fraction(angular_term, mode, mode->l - harmonic_least_l(SPIN, mode->m), 30 + mode->l);
}

static Term radial_term(const Mode *mode, double k) {
    const double complex *c = mode->c;
    return (Term){-2 * k * k + (c[1] + 2) * k + c[3],
                  k * (k - 1 + c[0]) * (k * k + (c[2] - 3) * k + c[4] - c[2] + 2)};
}

static double complex radial(Mode *mode) {
    if (!find_root(angular, mode, &mode->A))
        return NAN;
    const double a = mode->a, b = sqrt(1 - 4 * a * a);
    const double complex w = mode->omega, iw = I * w, q = (w / 2 - a * mode->m) / b;
    mode->c[0] = 1 - SPIN - iw - 2 * I * q;
    mode->c[1] = -4 + 2 * iw * (2 + b) + 4 * I * q;
    mode->c[2] = SPIN + 3 - 3 * iw - 2 * I * q;
    mode->c[3] = w * w * (4 + 2 * b - a * a) - 2 * a * mode->m * w - SPIN - 1 + (2 + b) * iw -
                 mode->A + (4 * w + 2 * I) * q;
    mode->c[4] = SPIN + 1 - 2 * w * w - (2 * SPIN + 3) * iw - (4 * w + 2 * I) * q;
    return fraction(radial_term, mode, mode->n, mode->depth);
}

/* Deepens the fraction until its root stays put. */
static bool solve(Mode *mode, double tolerance) {
    for (bool first = true; mode->depth <= MOST_DEPTH; mode->depth *= 2, first = false) {
        const double complex last = mode->omega;
        if (!find_root(radial, mode, &mode->omega))
            return false;
        if (!first && cabs(mode->omega - last) < tolerance) {
            mode->depth /= 2;
            return true;
        }
    }
    return false;
}

/* The fundamental starts from the light ring's frequency, and each overtone from those below. */
static bool schwarzschild(Mode *mode, int n) {
    const double L = mode->l + 0.5, ring = 2 / sqrt(27);
    double complex guess = ring * (L - 1.35 / L - 0.5 * I), below = 0;
    for (mode->n = 0;; mode->n++) {
        mode->omega = guess;
        mode->depth = 100 * (mode->n + 1) * (mode->n + 1);
        if (!solve(mode, 1e-7) || cabs(mode->omega - guess) > ring / 3)
            return false;
        if (mode->n == n)
            return true;
        guess =
            mode->n == 0 ? conj(mode->omega) + 4 * I * cimag(mode->omega) : 2 * mode->omega - below;
        below = mode->omega;
    }
}

static bool spin_up(Mode *mode, double a) {
    double complex omega_slope = 0, A_slope = 0;
    double step = 1e-3 / mode->l;
    for (int tries = 0; mode->a < a && tries < MOST_STEPS && step > 1e-12; tries++) {
        Mode next = *mode;
        next.a = fmin(mode->a + fmin(step, (0.5 - mode->a) / 2), a);
        const double taken = next.a - mode->a;
        const double complex forecast = next.omega += taken * omega_slope;
        next.A += taken * A_slope;
        const double miss = solve(&next, 1e-7) ? cabs(next.omega - forecast) : INFINITY;

        /* Near the extreme spin the overtones crowd together. */
        const double allowed = FORECAST_MISS * fmin(1, 4 * sqrt(1 - 2 * next.a));
        step = taken * fmin(fmax(0.7 * sqrt(allowed / miss), 0.25), 2);
        if (miss < allowed) {
            omega_slope = (next.omega - mode->omega) / taken;
            A_slope = (next.A - mode->A) / taken;
            *mode = next;
        }
    }
    return mode->a >= a;
}

bool qnm_frequency(int l, int m, int n, double a, double complex *omega, Error *error) {
    Mode mode = {.l = l, .m = a < 0 ? -m : m, .A = l * (l + 1) - SPIN * (SPIN + 1)};
    if (!schwarzschild(&mode, n) || !spin_up(&mode, fabs(a) / 2) || !solve(&mode, 1e-10))
        return FAIL(error,
                    "the continued fraction for l = %d, m = %d, n = %d does not converge beyond "
                    "a spin of %.12g times the mass",
                    l, m, n, 2 * mode.a);
    *omega = mode.omega / 2;
    return true;
}
