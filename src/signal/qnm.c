/* Leaver's method ("An analytic representation for the quasi-normal modes of Kerr black holes"), in
 * his units, 2M = 1. The angular and the radial equation each have a series whose coefficients obey
 *
 *     alpha_k x_(k+1) + beta_k x_k + gamma_k x_(k-1) = 0,
 *
 * and that converges only at the roots of a continued fraction. At l = 30 and a spin near the
 * extreme one the radial fraction loses up to 30 digits, so it takes more as it needs them. */
#include "signal/qnm.h"

#include "grid/harmonics.h"
#include "signal/wide.h"

#include <math.h>

enum { SPIN = -2, MOST_PASSES = 20, MOST_DEPTH = 1 << 20, MOST_STEPS = 4000 };
enum { TAIL_PASSES = 3, LEAST_DEPTH = 32, MOST_INVERSION = 1024 };

/* A step in the spin is taken only if its root is this near the forecast, and so on one branch. */
static const double FORECAST_MISS = 2e-3;

typedef struct {
    int l, m, n;
    double a;
    double complex omega, A; /* A is the angular eigenvalue */
    Wide c[5];               /* Leaver's, of the radial recurrence */
    int parts;               /* of its numbers */
    int inversion, depth;    /* of the radial fraction */
} Mode;

/* All that the fraction needs of a recurrence: beta_k, and alpha_(k-1) gamma_k for k > 0. */
typedef struct {
    Wide beta, link;
} Term;

typedef Term Recurrence(const Mode *mode, double k);

/* From beta_0 - ... up to k - 1, to the same up to k. */
static Wide rise(int parts, Term own, Wide rising) {
    return wide_add(parts, own.beta, -1, wide_divide(parts, own.link, rising));
}

/* The tail t_k = link_k / (beta_k - t_(k+1)). */
static Wide fall(int parts, Term own, Wide above) {
    return wide_divide(parts, own.link, wide_add(parts, own.beta, -1, above));
}

/* A far tail varies slowly with k. So each pass takes t_(k+1) - t_k from the pass before, and
 * solves a quadratic for t_k, as in a WKB expansion. */
static Wide far_tail(Recurrence *term, const Mode *mode, int k) {
    double complex t[TAIL_PASSES + 1] = {0};
    for (int pass = 0; pass < TAIL_PASSES; pass++)
        for (int i = 0; i < TAIL_PASSES - pass; i++) {
            const Term own = term(mode, k + i);
            const double complex b = wide_value(own.beta) - (t[i + 1] - t[i]);
            const double complex ratio = wide_value(own.link) / b;
            t[i] = 2 * ratio / (1 + csqrt(1 - 4 * ratio / b));
        }
    return wide(t[0]);
}

/* The n-th inversion of the fraction. All inversions have the same roots. */
static double complex fraction(Recurrence *term, const Mode *mode, int parts, int n, int depth) {
    Wide rising = term(mode, 0).beta, above = far_tail(term, mode, n + depth + 1);
    for (int k = 1; k <= n; k++)
        rising = rise(parts, term(mode, k), rising);
    for (int k = n + depth; k > n; k--)
        above = fall(parts, term(mode, k), above);
    return wide_value(wide_add(parts, rising, -1, above));
}

/* The inversion that is nearest to zero. In the others a pole may all but hide the root. */
static int best_inversion(Recurrence *term, const Mode *mode) {
    const int parts = mode->parts, count = (int)fmin(mode->depth, MOST_INVERSION);
    Wide rising[MOST_INVERSION], above = far_tail(term, mode, mode->depth + 1);
    rising[0] = term(mode, 0).beta;
    for (int k = 1; k < count; k++)
        rising[k] = rise(parts, term(mode, k), rising[k - 1]);
    int best = 0;
    double least = INFINITY;
    for (int k = mode->depth - 1; k >= 0; k--) {
        above = fall(parts, term(mode, k + 1), above);
        const double size =
            k < count ? cabs(wide_value(wide_add(parts, rising[k], -1, above))) : INFINITY;
        if (size < least) {
            least = size;
            best = k;
        }
    }
    return best;
}

/* The secant method, from the guess in *x. */
static bool find_root(double complex (*f)(Mode *mode), Mode *mode, double complex *x,
                      double tolerance) {
    double complex last = *x, last_value = f(mode);
    *x += 1e-5;
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        const double complex value = f(mode), step = value * (*x - last) / (last_value - value);
        last = *x;
        last_value = value;
        *x += step;
        if (!(cabs(step) > tolerance * fmax(cabs(*x), 1)))
            return isfinite(cabs(step));
    }
    return false;
}

/* The series is exp(a omega cos theta) times one in spherical harmonics, which unlike Leaver's
 * powers stays well conditioned at a large l. */
static Term angular_term(const Mode *mode, double k) {
    const double l = harmonic_least_l(SPIN, mode->m) + k, m = mode->m, s = SPIN;
    const double complex c = mode->a * mode->omega;
    return (Term){wide(mode->A + c * c - (l - s) * (l + s + 1) + 2 * c * m * s * s / (l * (l + 1))),
                  wide(-4 * c * c * (l * l - m * m) * pow(l - s * s / l, 2) / (4 * l * l - 1))};
}

static double complex angular(Mode *mode) {
    return fraction(angular_term, mode, 1, mode->l - harmonic_least_l(SPIN, mode->m), 30 + mode->l);
}

/* k (c + shift) + constant */
static inline Wide quadratic(int parts, double k, Wide c, double shift, Wide constant) {
    return wide_add(parts, constant, 1,
                    wide_multiply(parts, wide(k), wide_add(parts, c, 1, wide(shift))));
}

static Term radial_term(const Mode *mode, double k) {
    const Wide *c = mode->c;
    const int parts = mode->parts;
    if (parts == 1)
        return (Term){
            wide(k * (c[1].part[0] + 2 - 2 * k) + c[3].part[0]),
            wide(k * (c[0].part[0] + k - 1) * ((k - 1) * (c[2].part[0] + k - 2) + c[4].part[0]))};
    return (Term){quadratic(parts, k, c[1], 2 - 2 * k, c[3]),
                  wide_multiply(parts, quadratic(parts, k, c[0], k - 1, wide(0)),
                                quadratic(parts, k - 1, c[2], k - 2, c[4]))};
}

static bool set_coefficients(Mode *mode) {
    if (!find_root(angular, mode, &mode->A, 1e-12))
        return false;
    const double a = mode->a, b = sqrt(1 - 4 * a * a);
    const double complex w = mode->omega, iw = I * w, q = (w / 2 - a * mode->m) / b;
    const double complex plain[5] = {1 - SPIN - iw, -4 + 2 * iw * (2 + b), SPIN + 3 - 3 * iw,
                                     w * w * (4 + 2 * b - a * a) - 2 * a * mode->m * w - SPIN - 1 +
                                         (2 + b) * iw - mode->A,
                                     SPIN + 1 - 2 * w * w - (2 * SPIN + 3) * iw};
    const double complex times_q[5] = {-2 * I, 4 * I, -2 * I, 4 * w + 2 * I, -4 * w - 2 * I};
    for (int i = 0; i < 5; i++)
        mode->c[i] = wide_add(mode->parts, wide(plain[i]), 1,
                              wide_multiply(mode->parts, wide(times_q[i]), wide(q)));
    return true;
}

static double complex radial(Mode *mode) {
    if (!set_coefficients(mode))
        return NAN;
    return fraction(radial_term, mode, mode->parts, mode->inversion, mode->depth);
}

/* Deepens the fraction until its root stays put. */
static bool deepen(Mode *mode, double tolerance) {
    for (bool first = true; mode->depth <= MOST_DEPTH; mode->depth *= 2, first = false) {
        const double complex last = mode->omega;
        if (!set_coefficients(mode))
            return false;
        mode->inversion = best_inversion(radial_term, mode);
        if (!find_root(radial, mode, &mode->omega, tolerance / 100))
            return false;
        if (!first && cabs(mode->omega - last) < tolerance) {
            mode->depth /= 2;
            return true;
        }
    }
    return false;
}

/* Where the root is lost in rounding, it tries again with more digits. */
static bool solve(Mode *mode, double tolerance) {
    for (int parts = mode->parts; parts <= WIDE_MOST_PARTS; parts++) {
        Mode trial = *mode;
        trial.parts = parts;
        if (deepen(&trial, tolerance)) {
            *mode = trial;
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
        mode->depth = LEAST_DEPTH * (mode->n + 1);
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
    Mode mode = {.l = l, .m = a < 0 ? -m : m, .A = l * (l + 1) - SPIN * (SPIN + 1), .parts = 1};
    if (!schwarzschild(&mode, n) || !spin_up(&mode, fabs(a) / 2) || !solve(&mode, 1e-9))
        return FAIL(error,
                    "the continued fraction for l = %d, m = %d, n = %d does not converge beyond "
                    "a spin of %.12g times the mass",
                    l, m, n, 2 * mode.a);
    *omega = mode.omega / 2;
    return true;
}
