#include "scri/accuracy.h"

#include "grid/ranks.h"
#include "grid/spin.h"
#include "measure/violation.h"
#include "scri/bondi.h"
#include "state/state.h"

#include <stdlib.h>

/* In flat space an energy under this part of the scale is rounding. */
static const double NO_ENERGY = 1e-20;

/* With a centre all the energy leaves, so the first cut's is the measure. */
double sim_energy_drift(const Sim *sim) {
    const Following *following = &sim->following;
    const double energy = sim_end(sim, SIDE_LEFT)->open
                              ? fmax(fabs(following->first_energy), NO_ENERGY * sim->options.scale)
                              : fabs(following->balance);
    return (following->cut.energy - following->balance) / energy;
}

bool sim_accuracy(const Sim *sim, Accuracy *accuracy, Error *error) {
    Violation violation = {0};
    if (!sim_end(sim, SIDE_LEFT)->open && !sim_violation(sim, &violation, error))
        return false;
    *accuracy =
        (Accuracy){.violation = violation.relative,
                   .drift = sim_energy_drift(sim),
                   .inflow = sim->system->scri->inflow ? sim->system->scri->inflow(sim) : 0};
    return true;
}

/* Sums of squares over one shell. */
typedef struct {
    double whole, radial, top_l, top_m;
} Roughness;

enum { DIFFERENCE = 6 };

/* The sixth difference over 2^6 is the part of psi that lies near the grid's shortest wave; the
 * last two l, and the last m, are that for the angles. `near` has that difference's shells. */
static Roughness roughness(const Spin *spin, Field field, const Weyl *near) {
    static const double binomial[DIFFERENCE + 1] = {1, -6, 15, -20, 15, -6, 1};
    const int ntheta = spin->sphere->ntheta, largest_m = sphere_largest_m(spin->sphere->nphi);
    Roughness sum = {0};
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

const char *sim_coarsest(const Sim *sim, Error *error) {
    const int points = sim_sphere_points(sim), nrho = sim->options.nrho;
    Spin spin;
    Weyl *near = memory_blank((DIFFERENCE + 1) * (size_t)points, sizeof *near, error);
    const bool ok = spin_open(&spin, sim->sphere, 1, error) && near;
    double radial = 0, polar = 0, azimuthal = 0;
    const bool all_ok = ranks_all_ok(ok, error) && ok;
    Field field = all_ok ? spin_field(&spin) : NULL;
    for (int i = 0; all_ok && i + DIFFERENCE < nrho; i++) {
        sim_gather(sim, (Range){i, i + DIFFERENCE + 1}, (Range){GEOMETRY_FIELDS, EVOLVED_FIELDS},
                   (Range){0, points}, near->all);
        const Roughness sum = roughness(&spin, field, near);
        radial = fmax(radial, nrho * sqrt(sum.radial / sum.whole));
        polar = fmax(polar, next_harmonic(sqrt(sum.top_l / sum.whole), sim->options.ntheta - 1));
        azimuthal = fmax(azimuthal, next_harmonic(sqrt(sum.top_m / sum.whole),
                                                  sphere_largest_m(sim->options.nphi)));
    }
    spin_close(&spin);
    free(near);
    if (!all_ok)
        return NULL;
    return radial >= fmax(polar, azimuthal) ? "nrho" : polar >= azimuthal ? "ntheta" : "nphi";
}
