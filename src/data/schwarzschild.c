/* Schwarzschild's slice t = 0. rho is the isotropic radius, so r = (rho + m/2)^2 / rho. */
#include "data/cylinder.h"
#include "data/kinds.h"
#include "physics/exact.h"

static bool complete(SimOptions *options, Error *error) {
    const double throat = options->cylinder ? 1.0 / 3 : options->m / 2;
    if (!option_within("m", options->m, SHORTEST_LENGTH, LONGEST_LENGTH, error) ||
        (options->cylinder && !cylinder_ends(options, throat, error)))
        return false;
    if (options->auto_Theta && (options->cylinder || options->spherical))
        return FAIL(error,
                    "Theta = \"auto\" serves to follow scri, which a run with %s = true cannot; "
                    "leave one of them out",
                    options->cylinder ? "cylinder" : "spherical");
    options_default_rho(options, throat, 2.5 * options->m);
    options_place_throat(options, throat);
    return true;
}

static Point point(const SimOptions *options, double rho) {
    if (options->cylinder)
        return cylinder_point(options->m, rho);
    const double m = options->m, r = (rho + m / 2) * (rho + m / 2) / rho;
    return static_point(m, 0, r, (rho - m / 2) / (rho + m / 2), rho / r);
}

static Point auto_point(const SimOptions *options, double rho, double beta) {
    const double m = options->m, r = (rho + m / 2) * (rho + m / 2) / rho;
    return static_point_scaled(m, r, (rho - m / 2) / (rho + m / 2), rho / r,
                               pow(r / m, -beta) / (m * m), beta);
}

static SliceValues slice_at(const SimOptions *options, double rho, double theta, double phi) {
    (void)theta, (void)phi;
    const double r = (rho + options->m / 2) * (rho + options->m / 2) / rho;
    SliceValues slice = {.Theta = 1 / (r * r)};
    slice.metric[0][0] = r * r / (rho * rho);
    slice.metric[1][1] = slice.metric[2][2] = r * r;
    return slice;
}

static int horizons(const SimOptions *options, double radii[MOST_HORIZONS]) {
    radii[0] = 2 * options->m;
    return 1;
}

const DataKind schwarzschild_data = {
    .name = "schwarzschild",
    .title = "Schwarzschild, m = $m",
    .about = "Makes a simulation of a Schwarzschild black hole, whose grid will run through null "
             "infinity. A left end on the throat, rho = m/2, starts as a reflecting boundary.",
    .example = "local sim = gcfe.schwarzschild{ m = 0.5, nrho = 41, spherical = true }\n"
               "sim:evolve(0.5)\n"
               "print(sim:get(\"r\", 1.0, 0))",
    .parameters = {{"m", PARAMETER(m), POSITIVE, 0.5, "the mass"}},
    .about_rho =
        "the isotropic radii of the ends; {m/2, 5m/2} if not given, or {1/3, 1} on the cylinder",
    .complete = complete,
    .point = point,
    .slice = slice_at,
    .auto_point = auto_point,
    .has_auto_Theta = true,
    .has_cylinder = true,
    .horizons = horizons,
};
