/* The quasinormal frequencies of a hole with a cosmological constant and no spin. With y = 1/r,
 * U = y^2 - 2 m y^3 - lambda/3 and d/dr* = -U d/dy, the Regge-Wheeler function exp(-i omega r*) phi
 * obeys
 *
 *     U phi'' + (U' + 2 i omega) phi' - (l (l + 1) - 6 m y) phi = 0.
 *
 * A wave that only falls in has phi regular on the horizon. It is carried outward by Taylor series,
 * and the frequencies are the zeros of what it leaves of the outer condition. Here m = 1. */
#include "signal/qnm.h"

#include "signal/zeros.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_TERMS = 400, MOST_ZEROS = 256, MOST_TRIES = 60 };

typedef struct {
    double lambda, l;
    bool even;
    double hole, cosmic; /* y on the two horizons */
    double depth;        /* no damping beyond this is asked about */
    double stride;       /* of a step, over the distance to the nearest singular point */
} Problem;

typedef struct {
    double complex phi, slope, log_scale; /* phi and phi', both over the scale */
} Solution;

static double gravity(double horizon) {
    return fabs(horizon - 3 * horizon * horizon);
}

/* k U' + 2 i omega. The series on a horizon divides by it, so it is kept off zero. */
static double complex resonance(int k, double slope, double complex omega) {
    const double complex sum = k * slope + 2 * I * omega;
    return sum == 0 ? 1e-17 * slope : sum;
}

/* U, in the form that keeps its digits. */
static double lapse_squared(const Problem *problem, double horizon, double y) {
    if (y < horizon / 2)
        return y * y * (1 - 2 * y) - problem->lambda / 3;
    return (y - horizon) * (y + horizon - 2 * (y * y + y * horizon + horizon * horizon));
}

/* Carries the solution from y to y + h. */
static void taylor_step(const Problem *problem, double horizon, double complex omega, double y,
                        double h, Solution *at) {
    const double U0 = lapse_squared(problem, horizon, y), U1 = 2 * y - 6 * y * y, U2 = 1 - 6 * y;
    const double V = problem->l * (problem->l + 1) - 6 * y;
    double complex before = 0, term = at->phi, next = at->slope * h, sum = 0, slope = 0;
    for (int k = 0; k < MOST_TERMS; k++) {
        const double complex lower =
            h * h * ((U2 * k * (k + 1) - V) * term + h * (8 - 2.0 * k * k) * before);
        const double complex factor = h * (k + 1) * resonance(k + 1, U1, omega);
        if (y == horizon)
            next = -lower / factor;
        sum += term;
        slope += k * term;
        if (k > 8 + (y == horizon ? problem->depth / gravity(horizon) : 0) &&
            cabs(term) + cabs(next) < 1e-18 * (cabs(sum) + cabs(slope)))
            break;
        before = term;
        term = next;
        next = y == horizon ? 0 : -(factor * next + lower) / (U0 * (k + 1) * (k + 2));
    }
    const double scale = cabs(sum) + cabs(slope);
    *at = (Solution){sum / scale, slope / (h * scale), at->log_scale + log(scale)};
}

/* The solution that is regular on a horizon, at y = end. */
static Solution shoot(const Problem *problem, double horizon, double complex omega, double end) {
    /* With x = y - horizon, U = x (first + second x - 2 x^2). All its zeros are singular. */
    const double first = 2 * horizon - 6 * horizon * horizon, second = 1 - 6 * horizon;
    const double complex root = csqrt(second * second + 8 * first);
    const double complex others[2] = {(second + root) / 4, (second - root) / 4};

    /* The series on the horizon has poles, at omega = -i k kappa, which this scale cancels. */
    Solution at = {.phi = 1};
    for (int k = 1; k < 2 + problem->depth / gravity(horizon); k++)
        at.log_scale += clog(resonance(k, first, omega) / (k * first));

    for (double y = horizon; y != end;) {
        const double x = y - horizon, U = lapse_squared(problem, horizon, y);
        double reach = fmin(cabs(x - others[0]), cabs(x - others[1]));
        if (x != 0)
            reach = fmin(fmin(reach, fabs(x)), 6 / (cabs(omega) / U + problem->l / sqrt(U)));
        reach *= problem->stride;
        const double next = fabs(end - y) <= reach ? end : y + copysign(reach, end - y);
        if (next == y)
            return (Solution){.phi = NAN};
        taylor_step(problem, horizon, omega, y, next - y, &at);
        y = next;
    }
    return at;
}

/* For lambda > 0 the wave only leaves through the cosmological horizon: the Wronskian vanishes. */
static double complex de_sitter(const void *context, double complex omega) {
    const Problem *problem = context;
    const double y = 1.0 / 3, U = 1.0 / 27 - problem->lambda / 3;
    const Solution in = shoot(problem, problem->hole, omega, y);
    const Solution out = shoot(problem, problem->cosmic, -omega, y);
    return in.log_scale + out.log_scale +
           clog(2 * I * omega * in.phi * out.phi + U * (in.slope * out.phi - out.slope * in.phi));
}

/* For lambda < 0 scri's metric is fixed. For odd parity that is phi = 0. For even parity it is
 * dZ/dr* = s Z on Zerilli's function, with s = -2 lambda m / ((l - 1)(l + 2)) (Michalogiorgakis and
 * Pufu, "Low-lying gravitational modes in the scalar sector of the global AdS4 black hole").
 * Chandrasekhar's transformation turns it into a condition on phi. It gives Z = 0 at the
 * algebraically special frequency -i special, so that zero is divided out. */
static double complex anti_de_sitter(const void *context, double complex omega) {
    const Problem *problem = context;
    const Solution in = shoot(problem, problem->hole, omega, 0);
    if (!problem->even)
        return in.log_scale + clog(in.phi);
    const double mu2 = (problem->l - 1) * (problem->l + 2), special = mu2 * (mu2 + 2) / 12;
    const double U = -problem->lambda / 3, s = 6 * U / mu2;
    const double complex gap = U * in.slope + (omega * omega / special + I * omega - s) * in.phi;
    return in.log_scale + clog(gap / (omega + I * special));
}

/* Modes that are trapped outside the potential's barrier may have a damping that is lost in
 * rounding, but they leak faster the higher they lie. */
static int by_damping(const void *first, const void *second) {
    const double complex a = *(const double complex *)first, b = *(const double complex *)second;
    const bool trapped = -cimag(a) < 1e-9 * creal(a) && -cimag(b) < 1e-9 * creal(b);
    const double gap = trapped ? creal(a) - creal(b) : cimag(b) - cimag(a);
    return (gap > 0) - (gap < 0);
}

static double complex tidy(double complex omega) {
    const double size = cabs(omega);
    return (fabs(creal(omega)) < 1e-8 * size ? 0 : creal(omega)) +
           I * (-cimag(omega) < 1e-12 * size ? 0 : cimag(omega));
}

/* A rectangle that holds every mode of Re omega >= 0 that is damped less than the depth, or else
 * the n + 1 least damped of those that oscillate. */
static Rectangle hunting_ground(const Problem *problem, int n) {
    const double depth = problem->depth, l = problem->l;
    const double ring = sqrt(1.0 / 27 - problem->lambda / 3); /* the light ring's frequency */
    const double trapped = (l + 2 * n + 4) * sqrt(fabs(problem->lambda) / 3);
    const double width = problem->lambda < 0  ? trapped + 2 * depth * (depth > trapped / 8)
                         : depth < 0.4 * ring ? depth
                                              : (l + 2) * ring;
    return (Rectangle){-0.0713 * fmin(depth, width) + I * (-depth), width + I * (0.37 * depth)};
}

/* Deepens the rectangle until it holds n + 1 modes, and sorts them. */
static bool nth_mode(Problem *problem, Analytic f, int n, double complex *omega) {
    for (int tries = 0, failures = 0; tries < MOST_TRIES && failures < 3; tries++) {
        const Rectangle box = hunting_ground(problem, n);
        const int count = zeros_count(f, box);
        double complex zeros[MOST_ZEROS];
        failures += count < 0;
        if (count > n) {
            if (count > MOST_ZEROS || !zeros_find(f, box, count, zeros))
                return false;
            int kept = 0;
            for (int i = 0; i < count; i++)
                if (creal(tidy(zeros[i])) >= 0)
                    zeros[kept++] = tidy(zeros[i]);
            if (kept > n) {
                qsort(zeros, (size_t)kept, sizeof *zeros, by_damping);
                *omega = zeros[n];
                return true;
            }
        }
        problem->depth *= 1.37;
    }
    return false;
}

/* Newton's method for a zero of U. */
static double horizon_from(double y, double lambda) {
    for (int pass = 0; pass < 200; pass++)
        y -= (y * y - 2 * y * y * y - lambda / 3) / (2 * y - 6 * y * y);
    return y;
}

bool qnm_kottler(int l, int n, bool even, double lambda, double complex *omega, Error *error) {
    Problem problem = {.lambda = lambda, .l = l, .even = even, .stride = 0.5};
    problem.hole = horizon_from(0.5 + cbrt(fabs(lambda)), lambda);
    problem.cosmic = lambda > 0 ? horizon_from(1.0 / 6, lambda) : 0;
    problem.depth = 0.61 * (lambda > 0 ? gravity(problem.cosmic) : sqrt(-lambda / 3));
    const Analytic f = {lambda > 0 ? de_sitter : anti_de_sitter, &problem};
    if (nth_mode(&problem, f, n, omega)) {
        /* Other steps have other rounding. */
        double complex again = *omega * (1 + 1e-7);
        problem.stride = 0.4;
        zeros_refine(f, 1e-6 * cabs(again), &again);
        if (cabs(again - *omega) < 1e-8 * cabs(again))
            return true;
    }
    return FAIL(error,
                "rounding hides the mode l = %d, n = %d for lambda mass^2 = %g; a lower n or l may "
                "be found",
                l, n, lambda);
}
