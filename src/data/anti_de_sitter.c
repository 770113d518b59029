/* Anti-de Sitter space, empty or with a black hole in it. Each has a system that fills in the
 * fields itself, since the exact solution is also what its gauge is made from. */
#include "data/kinds.h"
#include "physics/exact.h"

enum { RADIUS };

/* Horizon radii, in units of sqrt(-3 / lambda). */
static const double SMALLEST = 0.2, LARGEST = 100;

static double mass_of(double radius, double L) {
    return radius * (1 + radius * radius / (L * L)) / 2;
}

static bool find_size(SimOptions *options, double L, Error *error) {
    double *radius = &options->own[RADIUS];
    if (!(*radius > 0))
        *radius = L * anti_de_sitter_horizon(options->m / L);
    else if (!(options->m > 0))
        options->m = mass_of(*radius, L);
    if (!(fabs(mass_of(*radius, L) / options->m - 1) < 1e-12))
        return FAIL(error, "give either radius or m, not both: radius = %g has m = %.15g, not %g",
                    *radius, mass_of(*radius, L), options->m);
    const bool small = *radius < SMALLEST * L * (1 - 1e-12);
    const double limit = (small ? SMALLEST : LARGEST) * L;
    return (!small && *radius <= limit * (1 + 1e-12)) ||
           FAIL(error,
                "a hole of radius %.6g is too %s for the scheme: with lambda = %g the radius must "
                "be at %s %.6g, which is %g sqrt(-3/lambda), and has m = %.6g",
                *radius, small ? "small" : "large", options->lambda, small ? "least" : "most",
                limit, limit / L, mass_of(limit, L));
}

/* A smaller hole takes longer steps, and leaves more room for waves, which last longer too. In
 * axisymmetry these points keep the energy steady to 1e-6 after a pulse that adds a sixth to it.
 * The whole sphere costs far more, and gets what the frequencies of a weak wave need. */
static void choose_hole_grid(SimOptions *options, double radius) {
    const bool whole = options->nphi > 1;
    const double fours = whole ? fmax(12 * pow(fmax(radius, 1), -0.4), 6 / radius)
                               : fmax(15 * pow(radius, -0.2), 7 / radius);
    if (!options->nrho)
        options->nrho = 1 + 4 * (int)lround(fmax(fours, 7));
    if (!options->ntheta)
        options->ntheta = whole ? int_max(options->nphi, 8) : 16;
}

static bool is_empty(const SimOptions *options) {
    return options->own[RADIUS] == 0 && options->m == 0;
}

/* In axisymmetry these points give the lowest frequencies to 1e-5, and follow a cascade to l = 10.
 */
static bool complete_empty(SimOptions *options, Error *error) {
    if (!options->nrho)
        options->nrho = options->nphi > 1 ? 32 : 48;
    if (!options->ntheta)
        options->ntheta = options->nphi > 1 ? int_max(options->nphi, 8) : 16;
    return options_make_ball(options, error) &&
           (options->rho[SIDE_RIGHT] == M_PI_2 || FAIL(error, "scri must lie at rho = pi / 2"));
}

static bool complete(SimOptions *options, Error *error) {
    if (!(options->lambda < 0))
        return FAIL(error, "lambda must be negative, got %g", options->lambda);
    if (options->kappa != 1 || options->spacing != SPACING_EVEN)
        return FAIL(error, "these data have a gauge of their own, and take no kappa or spacing");
    const double L = sqrt(-3 / options->lambda);
    if (!option_within("sqrt(-3/lambda)", L, 1e-6, LONGEST_LENGTH, error))
        return false;
    if (is_empty(options))
        return complete_empty(options, error);
    if (options->centre)
        return FAIL(error, "a grid with a black hole in it has no centre");
    if (!find_size(options, L, error))
        return false;
    options_default_rho(options, 0, 1);
    choose_hole_grid(options, options->own[RADIUS] / L);
    return true;
}

static const char *system_name(const SimOptions *options) {
    return is_empty(options) ? "damped Lorenz, timelike scri" : "anchored, timelike scri";
}

static int horizons(const SimOptions *options, double radii[MOST_HORIZONS]) {
    radii[0] = options->own[RADIUS];
    return !is_empty(options);
}

const DataKind anti_de_sitter_data = {
    .name = "anti_de_sitter",
    .title = "anti-de Sitter space, m = $m, lambda = $lambda",
    .about =
        "Makes a simulation of anti-de Sitter space, which lasts for any time. With a radius or a "
        "mass it holds a black hole, and rho runs from 0, inside the hole, to 1, on scri. With "
        "neither it is empty, and rho runs from the centre to pi/2, on scri. s is scri's time. "
        "Scri is a mirror, until a wave on the right end deforms its metric; that wave is a pure "
        "number, and 0.1 is a strong one. sim:follow_scri returns the stress tensor on scri.",
    .example = "local sim = gcfe.anti_de_sitter{ radius = 1, nrho = 21, ntheta = 6 }\n"
               "local wave = gcfe.pulse{ amplitude = 1e-3, duration = 3 }\n"
               "sim:boundary(\"right\", { wave = wave })\n"
               "print(sim:follow_scri{ to = 1 })",
    .parameters = {{"lambda", PARAMETER(lambda), ANY_NUMBER, -3,
                    "the cosmological constant, which is negative"},
                   {"radius", PARAMETER(own[RADIUS]), NOT_NEGATIVE, 0,
                    "the areal radius of the horizon, from 0.2 to 100 times sqrt(-3/lambda); 0 for "
                    "empty space"},
                   {"m", PARAMETER(m), NOT_NEGATIVE, 0,
                    "the mass, radius (1 - lambda radius^2 / 3) / 2, in place of the radius"}},
    .nrho = CHOSEN_BY_DATA,
    .ntheta = CHOSEN_BY_DATA,
    .order = 8,
    .dissipation = 1,
    .complete = complete,
    .system = system_name,
    .centre = CENTRE_BY_DATA,
    .horizons = horizons,
};
