/* Flat space, with Theta = 1 and rho the radius; or compactified, about a centre or out to the
 * cylinder. */
#include "data/cylinder.h"
#include "data/einstein.h"

static bool complete(SimOptions *options, Error *error) {
    if (options->centre)
        return option_within("scale", options->scale, SHORTEST_LENGTH, LONGEST_LENGTH, error);
    if (options->scale != 1)
        return FAIL(error, "scale is for a grid with a centre; add centre = true, or leave it out");
    if (options->cylinder)
        return cylinder_ends(options, 0.5, error);
    options_default_rho(options, 0.25, 1.25);
    return options->rho[SIDE_LEFT] > 0 ||
           FAIL(error,
                "rho must be two increasing positive numbers, as {from, to}, got {%g, %g}; for a "
                "grid that reaches rho = 0, add centre = true",
                options->rho[SIDE_LEFT], options->rho[SIDE_RIGHT]);
}

/* The slice t = 0 on Einstein's cylinder, with r = 2 scale tan(rho / 2). The curves stay at their
 * rho, and the cylinder's time is 2 arctan(s / (2 - s)). */
static Point ball_point(double scale, double rho) {
    Point x = einstein_point(rho);
    const double Theta = (1 + cos(rho)) / (2 * scale);
    x.gauge =
        (Gauge){.Theta = Theta, .z = -Theta, .h = {-sin(rho) / (2 * scale)}, .H = cos(rho) / scale};
    for (int a = 0; a < 3; a++) {
        x.u.chi[a][a] = -1;
        x.u.P[a][a] = 1;
    }
    return x;
}

static Point point(const SimOptions *options, double rho) {
    if (options->centre)
        return ball_point(options->scale, rho);
    if (options->cylinder)
        return cylinder_point(0, rho);
    Point x = {.gauge = {.Theta = 1}};
    x.u.c[0] = 1;
    x.u.t[1] = x.u.v[2] = x.u.W[1][2] = 1 / rho;
    x.u.W[2][1] = -1 / rho;
    return x;
}

const DataKind minkowski_data = {
    .name = "minkowski",
    .title = "Minkowski space",
    .about = "Makes a simulation of flat space between two spheres, or with centre = true inside "
             "one. Like every constructor, it "
             "starts at s = 0, with preserving boundaries and no incoming wave.",
    .example = "local sim = gcfe.minkowski{ nrho = 41, ntheta = 8 }\nprint(sim)",
    .about_rho = "the radii of the ends; {0.25, 1.25} if not given, or {1/2, 1} on the cylinder. "
                 "With a centre it is an angle, {0, pi/2} if not given",
    .complete = complete,
    .point = point,
    .has_cylinder = true,
    .centre = OPTIONAL_CENTRE,
};
