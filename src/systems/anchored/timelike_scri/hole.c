#include "systems/anchored/timelike_scri/hole.h"

#include "physics/exact.h"

/* The left end, as a part of the horizon's radius. A strong wave dents the horizon, and at 0.85
 * one that adds a sixth to the energy pushes it off the grid. */
static const double EXCISION = 0.8;

/* k over the largest U outside the hole. A slice is spacelike above 1/2, but at 1 a strong wave
 * turns it null. */
static const double STEEPNESS = 2.5;

/* The boost sigma makes the frame fall inward. Without it the modes with l <= 2 grow. */
Hole hole_of_mass(double mass, double L) {
    const double m = mass / L, r = anti_de_sitter_horizon(m);
    return (Hole){.L = L,
                  .m = m,
                  .Y = 1 / (EXCISION * r),
                  .k = STEEPNESS * (1 + 1 / (27 * m * m)),
                  .eta = log(1 + 2 * sqrt(1 + 1 / (r * r)))};
}

double hole_speed(const Hole *hole) {
    return hole->k / (hole->Y * hole->L);
}

/* Without the driver a strong wave folds the shells. But on a large hole, one as fast as v fights
 * the shape that the wave gives them, and ends the run too. */
double hole_driver_rate(const Hole *hole) {
    return hypot(1.2, 2.1 * hole->Y) / hole->L;
}

ConnectionPoint hole_at(const Hole *hole, double x, So42 *source) {
    const double m = hole->m, L = hole->L, y = hole->Y * (1 - x), b = 0.5 - 2 * m * y;
    const double U = 1 + y * y * (1 - 2 * m * y), sigma = exp(hole->eta * (1 - x * x));
    const So42 in = {.theta0 = 1, .theta[0] = -1, .p = b, .P[0] = b};
    const So42 out = {.theta0 = 1, .theta[0] = 1, .p = b, .P[0] = -b};
    So42 M_t = {.chi[0] = (3 * m * y - 1) * y / L};
    M_t = so42_add(&M_t, U / (2 * sigma * L), &in);
    M_t = so42_add(&M_t, sigma / (2 * L), &out);
    *source = (So42){.chi[0] = -2 * hole->k * hole->eta * x / (hole->Y * L)};
    *source = so42_add(source, hole->k / (sigma * L), &in);

    const So42 carried = so42_add(&M_t, -1, source);
    ConnectionPoint point = {0};
    So42 *M = point.connection.M;
    M[0] = so42_add(&M[0], 1 / hole_speed(hole), &carried);
    for (int a = 1; a < 3; a++) {
        M[a].theta[a] = 1;
        M[a].P[a] = 0.5 - m * y;
    }
    point.psi.k[2].re = -m * L;
    point.gauge.Theta = y / L;
    point.gauge.z = (sigma - U / sigma) / (2 * L);
    point.gauge.h[0] = -(sigma + U / sigma) / (2 * L);
    point.gauge.H = (2 * m * y - 1) * y / L;
    return point;
}

void hole_slopes(const ConnectionPoint *hole, const So42 *source, So42 *of_Mx,
                 Tractor *of_tractor) {
    const WeylTensor weyl = weyl_tensor(&hole->psi);
    *of_Mx = (So42){0};
    add_structure(of_Mx, &weyl, &hole->gauge, &hole->connection.M[0], source);
    const Tractor image = so42_act(source, &hole->gauge);
    *of_tractor = tractor_add(&(Tractor){0}, -1, &image);
}
