#include "debug/roughness.h"

#include "grid/ranks.h"
#include "grid/spin.h"
#include "state/state.h"

#include <stdlib.h>

/* Sums of squares over one shell. */
typedef struct {
    double whole, radial, top_l, top_m;
    double strong; /* the whole of a psi that would bend space as much as the sphere is bent */
} Squares;

enum { DIFFERENCE = 6 };

/* The sixth difference over 2^6 is the part of psi that lies near the grid's shortest wave; the
 * last two l, and the last m, are that for the angles. `near` has that difference's shells. */
static Squares square_shell(const Spin *spin, Field field, const Weyl *near) {
    static const double binomial[DIFFERENCE + 1] = {1, -6, 15, -20, 15, -6, 1};
    const int ntheta = spin->sphere->ntheta, largest_m = sphere_largest_m(spin->sphere->nphi);
    Squares sum = {0};
    for (int k = 0; k < 5; k++) {
        for (int p = 0; p < spin->points; p++) {
            double complex difference = 0;
            for (int n = 0; n <= DIFFERENCE; n++)
                difference += binomial[n] / 64 * c_value(near[n * spin->points + p].k[k]);
            sum.radial += 4 * M_PI * pow(cabs(difference), 2) / spin->points;
            field[p] = c_value(near[DIFFERENCE / 2 * spin->points + p].k[k]);
        }
        spin_analyse(spin, 2 - k, field, field);
        for (int l = 0; l < ntheta; l++)
            for (int m = -largest_m; m <= largest_m; m++) {
                const double square = pow(cabs(field[l * (2 * largest_m + 1) + m + largest_m]), 2);
                sum.whole += square;
                sum.top_l += l >= ntheta - 2 && l > 0 ? square : 0;
                sum.top_m += abs(m) >= largest_m - 1 && m != 0 && l < ntheta - 2 ? square : 0;
            }
    }
    return sum;
}

/* What a harmonic that is lost would hold is about the last one's size to this power. */
static double next_harmonic(double last, int degree) {
    return degree * pow(last, (degree + 2.0) / fmax(degree, 2));
}

static void keep_worst(Roughness *worst, double size, double rho) {
    if (size > worst->size)
        *worst = (Roughness){size, rho};
}

static double strong_square(const Sim *sim, int i) {
    double square = 0;
    if (range_has(sim->owned, i)) {
        const Point x = sim_point(sim, i, 0);
        square = 4 * M_PI * pow(dot(x.u.t, x.u.t) / x.gauge.Theta, 2);
    }
    ranks_max(&square, 1);
    return square;
}

/* A hole's own field sets the scale on each shell. With no hole, a shell may hold next to nothing,
 * so the wave's peak does in rho; and in the angles only a strong wave makes new harmonics. */
static void judge(const Sim *sim, const Squares *shells, int count, Roughness found[DIRECTIONS]) {
    const bool has_hole = sim->options.m > 0;
    double peak = 0;
    for (int i = 0; i < count && !has_hole; i++)
        peak = fmax(peak, shells[i].whole);
    for (int i = 0; i < count; i++) {
        const Squares *sum = &shells[i];
        const double rho = sim_rho(sim, i + DIFFERENCE / 2), scale = sum->whole + sum->strong;
        keep_worst(&found[0], sim->options.nrho * sqrt(sum->radial / fmax(sum->whole, peak)), rho);
        keep_worst(&found[1], next_harmonic(sqrt(sum->top_l / scale), sim->options.ntheta - 1),
                   rho);
        keep_worst(&found[2],
                   next_harmonic(sqrt(sum->top_m / scale), sphere_largest_m(sim->options.nphi)),
                   rho);
    }
}

bool sim_roughness(const Sim *sim, Roughness found[DIRECTIONS], Error *error) {
    const int points = sim_sphere_points(sim), count = sim->options.nrho - DIFFERENCE;
    Spin spin;
    Weyl *near = memory_blank((DIFFERENCE + 1) * (size_t)points, sizeof *near, error);
    Squares *shells = memory_blank((size_t)count, sizeof *shells, error);
    const bool ok = spin_open(&spin, sim->sphere, 1, error) && near && shells;
    const bool all_ok = ranks_all_ok(ok, error) && ok;
    Field field = all_ok ? spin_field(&spin) : NULL;
    for (int i = 0; all_ok && i < count; i++) {
        sim_gather(sim, (Range){i, i + DIFFERENCE + 1}, (Range){GEOMETRY_FIELDS, EVOLVED_FIELDS},
                   (Range){0, points}, near->all);
        shells[i] = square_shell(&spin, field, near);
        shells[i].strong = sim->options.m > 0 ? 0 : strong_square(sim, i + DIFFERENCE / 2);
    }
    for (int direction = 0; direction < DIRECTIONS; direction++)
        found[direction] = (Roughness){0, sim_rho(sim, 0)};
    if (all_ok)
        judge(sim, shells, count, found);
    spin_close(&spin);
    free(near);
    free(shells);
    return all_ok;
}
