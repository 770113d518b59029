#include "grid/unit_sphere.h"

#include "grid/series.h"

enum { MOST_PASSES = 200 };

static const double ROUNDING = 1e-15, GOOD_ENOUGH = 1e-9;

/* Far from round, whole moves overshoot. Once they stop halving, this part of each is taken. */
static const double CAUTION = 0.7;

/* The r component is even over the poles, and the other two are odd. */
static void differentiate(const UnitSphere *map) {
    const Spin *spin = map->spin;
    const Field *X = map->X, *by_theta = map->by_theta, *by_phi = map->by_phi;
    for (int a = 0; a < 3; a++)
        spin_slopes(spin, a > 0, X[a], by_theta[a], by_phi[a]);
    for (int p = 0; p < spin->points; p++) {
        const double cot = spin->sphere->cot[p % spin->sphere->ntheta];
        by_theta[0][p] -= X[1][p];
        by_theta[1][p] += X[0][p];
        by_phi[0][p] -= X[2][p];
        by_phi[1][p] -= cot * X[2][p];
        by_phi[2][p] += X[0][p] + cot * X[1][p];
        const double complex M_theta = map->frames ? map->frames[p].M_theta : M_SQRT1_2;
        const double complex M_phi = map->frames ? map->frames[p].M_phi : -I * M_SQRT1_2;
        for (int a = 0; a < 3; a++)
            map->along_M[a][p] = M_theta * by_theta[a][p] + M_phi * by_phi[a][p];
    }
}

static void normalise(const UnitSphere *map, int p) {
    const double X[3] = {creal(map->X[0][p]), creal(map->X[1][p]), creal(map->X[2][p])};
    const double length = sqrt(dot(X, X));
    for (int a = 0; a < 3; a++)
        map->X[a][p] = X[a] / length;
}

UnitSphere unit_sphere_start(Spin *spin, const CutFrame *frames, const double *X) {
    UnitSphere map = {.spin = spin, .frames = frames, .move = spin_field(spin)};
    for (int a = 0; a < 3; a++) {
        map.X[a] = spin_field(spin);
        map.by_theta[a] = spin_field(spin);
        map.by_phi[a] = spin_field(spin);
        map.along_M[a] = spin_field(spin);
        for (int p = 0; p < spin->points; p++)
            map.X[a][p] = X ? X[a * spin->points + p] : a == 0;
    }
    for (int p = 0; p < spin->points; p++)
        normalise(&map, p);
    differentiate(&map);
    return map;
}

double unit_sphere_Omega(const UnitSphere *map, int point) {
    double square = 0;
    for (int a = 0; a < 3; a++)
        square += creal(map->along_M[a][point] * conj(map->along_M[a][point]));
    return 1 / sqrt(square);
}

double unit_sphere_change(const UnitSphere *map, int point, int a, double complex move) {
    return creal(move) * creal(map->by_theta[a][point]) -
           cimag(move) * creal(map->by_phi[a][point]);
}

/* The mean of X_z on the coordinate equator, where it is -X_theta. */
static double equator_height(const UnitSphere *map) {
    const Spin *spin = map->spin;
    const int n = spin->sphere->ntheta;
    double *weights = spin->layers, sum = 0;
    series_weights(n, M_PI_2, weights);
    for (int p = 0; p < spin->points; p++)
        sum -= weights[n + p % n] * creal(map->X[1][p]);
    return sum / spin->sphere->nphi;
}

/* On a round cut, a move changes the Beltrami coefficient M(X) . M(X) / |M(X)|^2 by its raising
 * operator. So each pass gains the factor by which the cut is not round. Returns the largest move.
 */
static double improve(const UnitSphere *map, bool centre, double part) {
    const Spin *spin = map->spin;
    for (int p = 0; p < spin->points; p++) {
        const double Omega = unit_sphere_Omega(map, p);
        map->move[p] = 0;
        for (int a = 0; a < 3; a++)
            map->move[p] -= Omega * Omega * map->along_M[a][p] * map->along_M[a][p];
    }
    spin_apply(spin, UNRAISE_TWO, map->move);
    const double boost = centre ? equator_height(map) : 0;
    double largest = fabs(boost);
    for (int p = 0; p < spin->points; p++) {
        const double theta = spin_theta(spin, p), axis[3] = {cos(theta), -sin(theta), 0};
        const double height = creal(axis[0] * map->X[0][p] + axis[1] * map->X[1][p]);
        for (int a = 0; a < 3; a++)
            map->X[a][p] += unit_sphere_change(map, p, a, part * map->move[p]) -
                            boost * (axis[a] - height * map->X[a][p]);
        normalise(map, p);
        largest = cabs(map->move[p]) <= largest ? largest : cabs(map->move[p]);
    }
    differentiate(map);
    return largest;
}

bool unit_sphere_solve(UnitSphere *map, bool centre, Error *error) {
    double last = INFINITY, part = 1;
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        const double move = improve(map, centre, part);
        if (move < ROUNDING || (move < GOOD_ENOUGH && move > last / 2))
            return true;
        if (!(move < 1))
            break;
        part = move > last / 2 ? CAUTION : part;
        last = move;
    }
    return FAIL_AS(
        error, ERROR_NO_FRAME,
        "the cut of scri is too far from round to be mapped onto a unit sphere; try a weaker "
        "wave or more angular points");
}

void to_cartesian(double theta, double phi, const double complex local[3], double complex out[3]) {
    const double complex outward = sin(theta) * local[0] + cos(theta) * local[1];
    out[0] = cos(phi) * outward - sin(phi) * local[2];
    out[1] = sin(phi) * outward + cos(phi) * local[2];
    out[2] = cos(theta) * local[0] - sin(theta) * local[1];
}
