#include "signal/modes.h"

#include "base/lapack.h"
#include "base/memory.h"
#include "grid/harmonics.h"
#include "signal/track.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static Track track_of(const Modes *modes, int index) {
    return (Track){modes->u, modes->values + index, 1, (size_t)modes->count, modes->cuts};
}

void modes_at(const Modes *modes, int index, int count, const double *times,
              double complex *values) {
    const Track track = track_of(modes, index);
    for (int i = 0, node = 0; i < count; i++) {
        node = track_nearest(&track, node, times[i]);
        values[i] = track_value(&track, node, times[i]);
    }
}

void modes_toward(const Modes *modes, double theta, double phi, double complex *values) {
    const ModeSet set = modes->set;
    memset(values, 0, (size_t)modes->cuts * sizeof *values);
    for (int m = -modes_largest_m(set), index = 0; m <= modes_largest_m(set); m++) {
        double harmonics[set.ntheta];
        harmonics_at(set.weight, m, theta, set.ntheta, harmonics);
        for (int l = harmonic_least_l(set.weight, m); l < set.ntheta; l++, index++) {
            const double complex Y = harmonics[l] * cexp(I * m * phi);
            for (size_t i = 0; i < (size_t)modes->cuts; i++)
                values[i] += Y * modes->values[i * (size_t)modes->count + (size_t)index];
        }
    }
}

bool modes_transform(const Modes *modes, int index, double to, int count, const double *omega,
                     double complex *values, Error *error) {
    const Track track = track_of(modes, index);
    const int steps = (int)fmax(track_nearest(&track, modes->cuts - 1, to), 1);
    const double from = modes->u[0], du = (to - from) / steps;
    double complex *samples = memory_blank((size_t)steps + 1, sizeof *samples, error);
    if (!samples)
        return false;
    for (int i = 0, node = 0; i <= steps; i++) {
        node = track_nearest(&track, node, from + i * du);
        samples[i] = (i % steps ? du : du / 2) * track_value(&track, node, from + i * du);
    }
    for (int k = 0; k < count; k++) {
        const double complex turn = cexp(I * omega[k] * du);
        values[k] = 0;
        for (int i = steps; i >= 0; i--)
            values[k] = values[k] * turn + samples[i];
        values[k] *= cexp(I * omega[k] * from);
    }
    free(samples);
    return true;
}

double cosine_coupling(int weight, int m, int l, int other_l) {
    const double top = fmax(l, other_l);
    if (abs(l - other_l) > 1 || fmin(l, other_l) < harmonic_least_l(weight, m) || top == 0)
        return 0;
    if (l == other_l)
        return m * weight / (top * (top + 1));
    return sqrt((top * top - m * m) * (top * top - weight * weight) / (4 * top * top - 1)) / top;
}

/* Its equation is that of the eigenvectors of l (l + 1) - c^2 cos^2 - 2 c weight cos. */
bool spheroidal_harmonic(int weight, int l, int m, double c, int count, double *coefficients,
                         Error *error) {
    const int least = harmonic_least_l(weight, m), n = count - least;
    double *matrix = memory_zeros((size_t)n * ((size_t)n + 1), sizeof *matrix, error);
    if (!matrix)
        return false;
    for (int row = least; row < count; row++)
        for (int column = least; column < count; column++) {
            double *entry = &matrix[(column - least) * n + row - least];
            *entry = (row == column ? row * (row + 1) : 0) -
                     2 * c * weight * cosine_coupling(weight, m, row, column);
            for (int k = row - 1; k <= row + 1; k++)
                *entry -= c * c * cosine_coupling(weight, m, row, k) *
                          cosine_coupling(weight, m, k, column);
        }
    const lapack_int info =
        LAPACK(dsyev, LAPACK_COL_MAJOR, 'V', 'U', n, matrix, n, matrix + (size_t)n * n);
    for (int k = 0; k < count; k++)
        coefficients[k] = k < least ? 0 : matrix[(l - least) * n + k - least];
    free(matrix);
    return lapack_ok(info, "the search for a spheroidal harmonic", error);
}
