#include "grid/projection.h"

#include "base/memory.h"
#include "grid/harmonics.h"
#include "grid/range.h"
#include "grid/series.h"

#include <math.h>
#include <stdlib.h>

/* Weight 1: a sine series has one degree too many, which the harmonic l = ntheta takes away.
 * Weight 2: a cosine series must vanish at both poles. What is orthogonal to all such series is
 * the sum of (2l + 1) P_l over even l, and over odd l. */
static void fill_irregular_modes(Sphere *sphere, double *values) {
    const int n = sphere->ntheta;
    IrregularMode *mode = sphere->irregular;
    series_weights(n, 0, values);
    for (int j = 0; j < n; j++) {
        mode[0].probe[j] = j % 2 ? -1 : 1;
        mode[1].probe[j] = values[j] + values[n - 1 - j];
        mode[2].probe[j] = values[j] - values[n - 1 - j];
    }
    for (int j = 0; j < n; j++) {
        harmonics_at(1, 0, series_theta(n, j), n + 1, values);
        mode[0].shape[j] = values[n];
        harmonics_at(0, 0, series_theta(n, j), n, values);
        for (int l = 0; l < n; l++)
            mode[1 + l % 2].shape[j] += sqrt(2 * l + 1) * values[l];
    }
    for (int i = 0; i < 3; i++) {
        double overlap = 0;
        for (int j = 0; j < n; j++)
            overlap += mode[i].probe[j] * mode[i].shape[j];
        for (int j = 0; j < n && overlap != 0; j++)
            mode[i].shape[j] /= overlap;
        sphere_pad(sphere, 1, mode[i].shape);
    }
}

/* Adds the projection of the Fourier mode m to the columns. */
static void fill_matrix(const Sphere *sphere, int weight, int m, int top, double *columns,
                        double *scratch) {
    const int n = sphere->ntheta;
    double *harmonics = scratch, *analysis = scratch + 5 * (size_t)n;
    harmonics_analysis(n, weight, m, analysis, scratch);
    for (int i = 0; i < n; i++) {
        harmonics_at(weight, m, series_theta(n, i), n, harmonics);
        for (int l = harmonic_least_l(weight, m); l <= top; l++)
            for (int j = 0; j < n; j++)
                columns[sphere_point(sphere, i, j)] += harmonics[l] * analysis[(size_t)l * n + j];
    }
    sphere_pad(sphere, n, columns);
}

static bool build_axisymmetric(Sphere *sphere, double *scratch, Error *error) {
    for (int i = 0; i < 3; i++) {
        IrregularMode *mode = &sphere->irregular[i];
        mode->probe = memory_zeros(sphere->pitch, sizeof(double), error);
        mode->shape = memory_zeros(sphere->pitch, sizeof(double), error);
        if (!mode->probe || !mode->shape)
            return false;
    }
    fill_irregular_modes(sphere, scratch);
    return true;
}

/* Takes the entry of largest modulus as a pivot, and moves its column and row out of the matrix. */
static void peel(const Sphere *sphere, double *columns, double *probe, size_t probe_pitch,
                 double *shape) {
    const size_t n = (size_t)sphere->ntheta, pitch = sphere->pitch;
    size_t column = 0, row = 0;
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < n; i++)
            if (fabs(columns[j * pitch + i]) > fabs(columns[column * pitch + row])) {
                column = j;
                row = i;
            }
    for (size_t i = 0; i < pitch; i++)
        shape[i] = columns[column * pitch + i] / columns[column * pitch + row];
    for (size_t j = 0; j < n; j++) {
        const double amount = probe[j * probe_pitch] = columns[j * pitch + row];
        for (size_t i = 0; i < pitch; i++)
            columns[j * pitch + i] -= amount * shape[i];
    }
}

/* `scratch` starts with room for the whole matrix. */
static bool build_projector(const Sphere *sphere, int weight, int m, int top, double *scratch,
                            Error *error) {
    const size_t n = (size_t)sphere->ntheta, pitch = sphere->pitch,
                 lanes = (size_t)sphere->kernel->lanes;
    const size_t removed = n - (size_t)int_max(top + 1 - harmonic_least_l(weight, m), 0);
    Projector *projector = sphere_projector(sphere, weight, m);
    projector->removes = 2 * removed < n;
    projector->rank = projector->removes ? removed : n - removed;
    projector->rank_pitch = (projector->rank + lanes - 1) / lanes * lanes;
    projector->probe =
        memory_zeros(n * projector->rank_pitch + projector->rank * pitch, sizeof(double), error);
    if (!projector->probe)
        return false;
    projector->shape = projector->probe + n * projector->rank_pitch;

    /* What is removed is kept as P - 1. */
    for (size_t at = 0; at < n * pitch; at++)
        scratch[at] = projector->removes && at / pitch == at % pitch ? -1 : 0;
    if (projector->rank > 0)
        fill_matrix(sphere, weight, m, top, scratch, scratch + n * pitch);
    for (size_t r = 0; r < projector->rank; r++)
        peel(sphere, scratch, projector->probe + r, projector->rank_pitch,
             projector->shape + r * pitch);
    return true;
}

static bool build_projectors(Sphere *sphere, int top, double *scratch, Error *error) {
    const int largest_m = sphere_largest_m(sphere->nphi);
    sphere->projectors = memory_zeros(5 * ((size_t)largest_m + 1), sizeof(Projector), error);
    bool ok = sphere->projectors != NULL;
    for (int m = 0; m <= largest_m; m++)
        for (int weight = -2; weight <= 2; weight++)
            ok = ok && build_projector(sphere, weight, m, top, scratch, error);
    return ok;
}

bool projection_build_band(Sphere *band, int top, Error *error) {
    const size_t n = (size_t)band->ntheta;
    double *scratch = memory_zeros(n * (band->pitch + n + 5), sizeof(double), error);
    band->projectors = NULL;
    const bool ok = scratch && build_projectors(band, top, scratch, error);
    free(scratch);
    return ok;
}

void projection_free_band(Sphere *band) {
    for (int i = 0; band->projectors && i < 5 * (sphere_largest_m(band->nphi) + 1); i++)
        free(band->projectors[i].probe);
    free(band->projectors);
}

bool projection_build(Sphere *sphere, Error *error) {
    if (sphere->nphi > 1)
        return projection_build_band(sphere, sphere->ntheta - 1, error);
    double *scratch = memory_zeros(2 * (size_t)sphere->ntheta, sizeof(double), error);
    const bool ok = scratch && build_axisymmetric(sphere, scratch, error);
    free(scratch);
    return ok;
}
