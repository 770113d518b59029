/* With h' = dh/du, and means over the unit sphere, the fluxes are
 *
 *     energy: <|h'|^2> / 4        momentum: <|h'|^2 n> / 4        spin: -Re <conj(h') R h> / 4,
 *
 * where R generates a rotation (Ashtekar and Streubel). In modes they are the sums of Ruiz,
 * Alcubierre, Nunez and Takahashi, "Multipole expansions for energy and momenta carried by
 * gravitational waves", for the standard harmonics of spin weight -2. */
#include "signal/flux.h"

#include "base/memory.h"
#include "signal/track.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double complex mode(const Modes *modes, int cut, int l, int m) {
    const int index = modes_index(modes->set, l, m);
    return index < 0 ? 0 : modes->values[(size_t)cut * (size_t)modes->count + (size_t)index];
}

/* The news has the standard harmonics already. */
static double complex rate(const Modes *news, int cut, int l, int m) {
    return -2 * mode(news, cut, l, m);
}

static double raising(int l, int m) {
    return sqrt((l - m) * (l + m + 1.0));
}

static double sine_coupling(int l, int m) {
    return sqrt((l * l - 4.0) * (l + m) * (l + m - 1) / (4.0 * l * l - 1)) / (2 * l);
}

/* Adds the share of the standard mode (l, m) on one cut, and returns its energy. */
static double add_mode(const Modes *strain, const Modes *news, int cut, int l, int m, double weight,
                       Radiated *sum) {
    const double complex h = weight * (m % 2 ? -1 : 1) * conj(mode(strain, cut, l, -m));
    const double complex own = weight * rate(news, cut, l, m);
    const double complex above = conj(rate(news, cut, l, m + 1));

    const double complex across =
        2 * own *
        (raising(l, m) / (l * (l + 1)) * above +
         sine_coupling(l, -m) * conj(rate(news, cut, l - 1, m + 1)) -
         sine_coupling(l + 1, m + 1) * conj(rate(news, cut, l + 1, m + 1)));
    sum->momentum[0] += creal(across);
    sum->momentum[1] += cimag(across);
    for (int k = l - 1; k <= l + 1; k++)
        sum->momentum[2] += cosine_coupling(2, m, l, k) * creal(own * conj(rate(news, cut, k, m)));

    const double complex up = h * raising(l, m) * above / 2;
    const double complex down = h * raising(l, -m) * conj(rate(news, cut, l, m - 1)) / 2;
    sum->angular_momentum[0] += cimag(up + down);
    sum->angular_momentum[1] -= creal(up - down);
    sum->angular_momentum[2] += m * cimag(h * conj(rate(news, cut, l, m)));

    const double energy = creal(own * conj(rate(news, cut, l, m)));
    sum->energy += energy;
    return energy;
}

bool flux_integrate(const Modes *strain, const Modes *news, double from, double to,
                    Radiated *radiated, double *by_mode, Error *error) {
    const ModeSet set = news->set;
    double *weights = memory_zeros((size_t)news->cuts, sizeof *weights, error);
    if (!weights)
        return false;
    track_quadrature(&(Track){.u = news->u, .u_stride = 1, .count = news->cuts}, from, to, weights);
    *radiated = (Radiated){0};
    memset(by_mode, 0, (size_t)strain->count * sizeof *by_mode);
    for (int cut = 0; cut < news->cuts; cut++)
        for (int m = -modes_largest_m(set); weights[cut] != 0 && m <= modes_largest_m(set); m++)
            for (int l = abs(m) > 2 ? abs(m) : 2; l < set.ntheta; l++)
                by_mode[modes_index(strain->set, l, -m)] +=
                    add_mode(strain, news, cut, l, m, weights[cut] / (16 * M_PI), radiated);
    free(weights);
    return true;
}
