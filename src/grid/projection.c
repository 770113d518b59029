#include "grid/projection.h"

#include "base/memory.h"
#include "grid/harmonics.h"
#include "grid/series.h"

#include <math.h>
#include <stdlib.h>

/* Weight 1: a sine series has one degree too many, which the harmonic l = ntheta takes away.
 * Weight 2: a cosine series must vanish at both poles. What is orthogonal to all such series is
 * the sum of (2l + 1) P_l over even l, and over odd l. */
static void fill_irregular_modes(Sphere *sphere, double *values) {
    const int n = sphere->ntheta;
    IrregularMode *mode = sphere->irregular;
    series_weights(n, false, 0, values);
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

typedef struct {
    double *quadrature; /* on twice the points, where it is exact for a product of two series */
    double *harmonics, *weights;
    double *analysis; /* [l][j]: the coefficient of harmonic l in the series of point j */
} Scratch;

static void fill_projector(const Sphere *sphere, int weight, int m, const Scratch *scratch) {
    const int n = sphere->ntheta, least = harmonic_least_l(weight, m);
    const size_t row = (size_t)n;
    for (size_t i = 0; i < row * row; i++)
        scratch->analysis[i] = 0;
    for (int q = 0; q < 2 * n; q++) {
        const double theta = series_theta(2 * n, q);
        harmonics_at(weight, m, theta, n, scratch->harmonics);
        series_weights(n, (weight + m) % 2 != 0, theta, scratch->weights);
        for (int l = least; l < n; l++) {
            const double factor = 2 * M_PI * scratch->quadrature[q] * scratch->harmonics[l];
            for (int j = 0; j < n; j++)
                scratch->analysis[l * row + j] += factor * scratch->weights[j];
        }
    }
    double *columns = sphere_projector(sphere, weight, m);
    for (int i = 0; i < n; i++) {
        harmonics_at(weight, m, series_theta(n, i), n, scratch->harmonics);
        for (int l = least; l < n; l++)
            for (int j = 0; j < n; j++)
                columns[sphere_point(sphere, i, j)] +=
                    scratch->harmonics[l] * scratch->analysis[l * row + j];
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

static bool build_whole_sphere(Sphere *sphere, double *memory, Error *error) {
    const size_t n = (size_t)sphere->ntheta;
    const int largest_m = sphere_largest_m(sphere->nphi);
    sphere->projectors =
        memory_zeros(5 * ((size_t)largest_m + 1) * n * sphere->pitch, sizeof(double), error);
    if (!sphere->projectors)
        return false;
    const Scratch scratch = {memory, memory + 2 * n, memory + 3 * n, memory + 4 * n};
    series_quadrature(2 * sphere->ntheta, memory);
    for (int m = 0; m <= largest_m; m++)
        for (int weight = -2; weight <= 2; weight++)
            fill_projector(sphere, weight, m, &scratch);
    return true;
}

bool projection_build(Sphere *sphere, Error *error) {
    const size_t n = (size_t)sphere->ntheta;
    const bool axisymmetric = sphere->nphi == 1;
    double *scratch = memory_zeros(n * (axisymmetric ? 2 : n + 4), sizeof(double), error);
    const bool ok = scratch && (axisymmetric ? build_axisymmetric(sphere, scratch, error)
                                             : build_whole_sphere(sphere, scratch, error));
    free(scratch);
    return ok;
}
