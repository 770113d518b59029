/* Kerr's slice t = 0. rho is the quasi-isotropic radius: with the throat at k = sqrt(m^2 - a^2)/2,
 * Boyer and Lindquist's is r = rho + m + k^2/rho. Theta is 1/r^2. */
#include "data/kinds.h"

static double throat(const SimOptions *options) {
    return sqrt(options->m * options->m - options->a * options->a) / 2;
}

static bool complete(SimOptions *options, Error *error) {
    if (!option_within("m", options->m, SHORTEST_LENGTH, LONGEST_LENGTH, error))
        return false;
    if (!(fabs(options->a) < options->m))
        return FAIL(error, "a must have |a| < m = %g, got %g", options->m, options->a);
    options_default_rho(options, throat(options), 2.5 * options->m);
    options_place_throat(options, throat(options));
    options->mirror = MIRROR_TURNED;
    options->background = BACKGROUND_TYPE_D;
    return true;
}

static SliceValues slice_at(const SimOptions *options, double rho, double theta, double phi) {
    (void)phi;
    const double m = options->m, a = options->a;
    const double mirrored = (m * m - a * a) / (4 * rho);
    const double r = rho + m + mirrored, q = rho - mirrored;
    const double sine = sin(theta), cosine = cos(theta);
    const double Sigma = r * r + a * a * cosine * cosine, sum = r * r + a * a;
    const double A = sum * sum - q * q * a * a * sine * sine;
    const double spin = m * a * sine / (Sigma * sqrt(A * Sigma));
    SliceValues slice = {.Theta = 1 / (r * r)};
    slice.metric[0][0] = Sigma / (rho * rho);
    slice.metric[1][1] = Sigma;
    slice.metric[2][2] = A / Sigma;
    slice.curvature[0][2] = slice.curvature[2][0] =
        -spin * (2 * r * r * sum + Sigma * (r * r - a * a)) / rho;
    slice.curvature[1][2] = slice.curvature[2][1] = 2 * spin * a * a * r * q * cosine * sine;
    return slice;
}

static int horizons(const SimOptions *options, double radii[MOST_HORIZONS]) {
    radii[0] = options->m + 2 * throat(options);
    return 1;
}

const DataKind kerr_data = {
    .name = "kerr",
    .title = "Kerr, m = $m, a = $a",
    .about = "Makes a simulation of a spinning black hole. The throat is at rho = sqrt(m^2 - "
             "a^2)/2, and a left end there starts as a reflecting boundary. A fast spin needs "
             "more than 16 points in theta.",
    .example = "print(gcfe.kerr{ a = 0.2, nrho = 41, ntheta = 12 }:get(\"weylI\", 0.5, 1))",
    .parameters = {{"a", PARAMETER(a), ANY_NUMBER, REQUIRED, "the spin, with |a| < m"},
                   {"m", PARAMETER(m), POSITIVE, 0.5, "the mass"}},
    .about_rho = "the quasi-isotropic radii; {throat, 5m/2} if not given",
    .complete = complete,
    .slice = slice_at,
    .has_auto_Theta = true,
    .horizons = horizons,
};
