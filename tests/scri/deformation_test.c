/* The closed forms for timelike scri, against the structure equations in the whole of so(4,2). */
#include "../support/unit.h"

#include "base/memory.h"
#include "grid/harmonics.h"
#include "grid/series.h"
#include "grid/sphere_setup.h"
#include "scri/deformation.h"

#include <stdlib.h>

enum { NTHETA = 24, NPHI = 40, LAYERS = GEOMETRY_FIELDS };

static const double L = 2, NOW = 0.7, NUDGE = 1e-4;

/* Strong, of both parities, and with no symmetry. */
static double complex wave(double t, double theta, double phi) {
    double first[4], second[4];
    harmonics_at(2, 1, theta, 4, first);
    harmonics_at(2, -2, theta, 4, second);
    return (0.5 + I * 0.2) * sin(t) * first[2] * cexp(I * phi) +
           0.3 * cexp(I * t) * second[3] * cexp(-2 * I * phi);
}

static double *layers_new(const Sphere *sphere, size_t count) {
    Error error;
    double *layers = memory_zeros(count * sphere->layer + sphere->work, sizeof *layers, &error);
    assert_non_null(layers);
    return layers;
}

static double *geometry_at(const Sphere *sphere, double t) {
    const WaveSamples samples = {0.5, 0.05,
                                 layers_new(sphere, WAVE_SAMPLES * (size_t)SAMPLE_LAYERS)};
    for (size_t n = 0; n < WAVE_SAMPLES; n++)
        for (size_t point = 0; point < sphere->points; point++) {
            const double complex h = wave(samples.first + (double)n * samples.spacing,
                                          series_theta(NTHETA, (int)(point % sphere->pitch)),
                                          series_phi(NPHI, (int)(point / sphere->pitch)));
            samples.layers[n * SAMPLE_LAYERS * sphere->layer + point] = creal(h);
            samples.layers[(n * SAMPLE_LAYERS + 1) * sphere->layer + point] = cimag(h);
        }
    double *layers = layers_new(sphere, SCRI_FIELDS);
    double *work = layers_new(sphere, deformation_work(sphere) / sphere->layer + 1);
    deformation_exponentiate(sphere, &samples);
    deformation_geometry(sphere, &samples, L, t, layers, work);
    free(samples.layers);
    free(work);
    return layers;
}

static ScriPoint point_of(const Sphere *sphere, const double *layers, size_t point) {
    ScriPoint scri;
    for (size_t field = 0; field < SCRI_FIELDS; field++)
        scri.all[field] = layers[field * sphere->layer + point];
    return scri;
}

static void the_structure_equations_hold(void **state) {
    (void)state;
    Error error;
    Sphere *sphere = sphere_new(NTHETA, NPHI, WIDTH_SCALAR, DENSE_THETA_LIMIT, &error);
    assert_non_null(sphere);
    double *all[] = {geometry_at(sphere, NOW),         geometry_at(sphere, NOW - NUDGE),
                     geometry_at(sphere, NOW + NUDGE), layers_new(sphere, SCRI_FIELDS),
                     layers_new(sphere, SCRI_FIELDS),  layers_new(sphere, 0)};
    bool odd[LAYERS];
    for (int i = 0; i < LAYERS; i++)
        odd[i] = so42_is_odd[i % SO42_FIELDS] != (i >= SO42_FIELDS);
    sphere->kernel->differentiate(sphere, LAYERS, odd, all[0], all[3], all[4], all[5]);

    const Tractor gauge = scri_tractor(L);
    double largest = 0;
    for (size_t point = 0; point < sphere->points; point++) {
        ScriPoint at[5];
        for (int i = 0; i < 5; i++)
            at[i] = point_of(sphere, all[i], point);
        const So42 *M = at[0].connection.M;
        const double cot = sphere->cot[point % sphere->pitch];
        So42 slopes[3][3] = {0}; /* of M_j along i */
        for (int j = 0; j < 3; j++) {
            slopes[0][j] = so42_add(&slopes[0][j], 0.5 / NUDGE, &at[2].connection.M[j]);
            slopes[0][j] = so42_add(&slopes[0][j], -0.5 / NUDGE, &at[1].connection.M[j]);
            slopes[1][j] = at[3].connection.M[j];
            slopes[2][j] = so42_add(&slopes[2][j], sphere->cosec[point % sphere->pitch],
                                    &at[4].connection.M[j]);
            add_rotation(&slopes[2][j], cot, &M[j]);
        }
        slopes[1][2] = so42_add(&slopes[1][2], cot, &M[2]);
        slopes[1][2].W[0] -= 1;
        const WeylTensor weyl = weyl_tensor(&at[0].odd);
        for (int plane = 0; plane < 3; plane++) {
            const int i = plane / 2, j = plane ? 2 : 1;
            So42 residual = so42_add(&slopes[j][i], -1, &slopes[i][j]);
            add_structure(&residual, &weyl, &gauge, &M[i], &M[j]);
            for (int k = 0; k < SO42_FIELDS; k++)
                assert_close(residual.all[k], 0, 1e-5);
        }
        largest = fmax(largest, fabs(at[0].odd.k[2].im));
    }
    assert_true(largest > 1);
    for (size_t i = 0; i < sizeof all / sizeof *all; i++)
        free(all[i]);
    sphere_release(sphere);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_structure_equations_hold)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
