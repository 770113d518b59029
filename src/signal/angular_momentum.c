/* With the unit sphere's null vector m, its derivative delta = m . grad, and the mean < >,
 *
 *     J = < Re(i m (conj(Psi_1) + shear conj(delta shear) + 2 aspect conj(delta) u)) >.
 *
 * The first two terms give the charge of the rotations that keep the cut itself. Those differ from
 * the wanted ones by a supertranslation, whose charge is the last term. */
#include "signal/angular_momentum.h"

#include "base/memory.h"
#include "grid/harmonics.h"
#include "grid/rings.h"
#include "grid/series.h"
#include "grid/unit_sphere.h"

#include <stdlib.h>

/* Replaces values by generator, of the weight -2 or 0, by their derivative of the weight -1. */
static bool differentiate(ModeSet set, double complex *values, Error *error) {
    Rings from = {0}, to = {0};
    double complex *modes = memory_zeros(4 * (size_t)set.ntheta * set.nphi, sizeof *modes, error);
    const bool ok = modes && rings_open(&from, set, error) &&
                    rings_open(&to, (ModeSet){set.ntheta, set.nphi, -1}, error);
    if (ok) {
        double complex *slopes = modes + from.count;
        rings_analyse(&from, values, modes);
        for (int m = -modes_largest_m(set); m <= modes_largest_m(set); m++)
            for (int l = harmonic_least_l(set.weight ? 2 : 1, m); l < set.ntheta; l++)
                slopes[modes_index(to.set, l, m)] =
                    modes[modes_index(set, l, m)] *
                    (set.weight ? sqrt((l + 2.0) * (l - 1) / 2) : -sqrt(l * (l + 1.0) / 2));
        for (int ring = 0; ring < 2 * set.ntheta; ring++) {
            const double complex *on_ring = rings_values(&to, ring, slopes);
            for (int k = 0; k < set.nphi; k++)
                values[k * 2 * set.ntheta + ring] = on_ring[k];
        }
    }
    rings_close(&from);
    rings_close(&to);
    free(modes);
    return ok;
}

bool angular_momentum(const Generators *generators, const CutAspects *cut, double J[3],
                      Error *error) {
    const int ntheta = generators->resampler.ntheta, nphi = generators->resampler.nphi;
    const size_t count = (size_t)generators->count;
    double complex *psi1 = memory_blank(6 * count, sizeof *psi1, error);
    if (!psi1)
        return false;
    double complex *shear = psi1 + count, *aspect = shear + count;
    double complex *shear_slope = aspect + count, *u_slope = shear_slope + count;
    generators_read(generators, -1, cut->psi1, psi1);
    generators_read(generators, -2, cut->shear, shear);
    generators_read(generators, 0, cut->aspect, aspect);
    for (size_t g = 0; g < count; g++) {
        shear_slope[g] = shear[g];
        u_slope[g] = cut->u ? cut->u[g] - cut->u[0] : 0;
    }
    const bool ok = differentiate((ModeSet){ntheta, nphi, -2}, shear_slope, error) &&
                    differentiate((ModeSet){ntheta, nphi, 0}, u_slope, error);
    double *quadrature = (double *)(u_slope + count);
    series_quadrature(2 * ntheta, quadrature);
    J[0] = J[1] = J[2] = 0;
    for (int g = 0; ok && g < generators->count; g++) {
        const int ring = g % (2 * ntheta);
        double complex m[3];
        to_cartesian(series_theta(2 * ntheta, ring), series_phi(nphi, g / (2 * ntheta)),
                     (const double complex[]){0, M_SQRT1_2, -I * M_SQRT1_2}, m);
        const double complex density =
            psi1[g] + shear[g] * conj(shear_slope[g]) + 2 * aspect[g] * u_slope[g];
        for (int a = nphi > 1 ? 0 : 2; a < 3; a++)
            J[a] += quadrature[ring] / (2 * nphi) * creal(I * m[a] * density);
    }
    free(psi1);
    return ok;
}
