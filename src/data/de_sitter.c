/* De Sitter space from its waist, a three-sphere of radius sqrt(3 / lambda). The curves stay at
 * their rho, and Theta = Theta_0 (1 - s^2 / 4), so all of them reach the spacelike scri at s = 2.
 */
#include "data/einstein.h"

static Point point(const SimOptions *options, double rho) {
    Point x = einstein_point(rho);
    const double Theta = sqrt(options->lambda / 3);
    x.gauge = (Gauge){.Theta = Theta, .H = -Theta};
    for (int a = 0; a < 3; a++)
        x.u.P[a][a] = 0.5;
    return x;
}

const DataKind de_sitter_data = {
    .name = "de_sitter",
    .title = "de Sitter space, lambda = $lambda",
    .about = "Makes a simulation of a ball of de Sitter space, which starts at rest and then "
             "expands for "
             "ever. The end of time is a spacelike scri, which the whole grid reaches at s = 2.",
    .example = "print(gcfe.de_sitter{ nrho = 20, ntheta = 6 })",
    .parameters = {{"lambda", PARAMETER(lambda), POSITIVE, 3, "the cosmological constant"}},
    .about_rho =
        "the angles of the ends on the three-sphere, from 0 to below pi; {0, pi/2} if not given",
    .order = 8,
    .point = point,
    .centre = ALWAYS_CENTRE,
};
