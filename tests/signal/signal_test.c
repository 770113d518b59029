/* From a cut to modes against Bondi time, on fields that are known in closed form. */
#include "../support/unit.h"

#include "grid/harmonics.h"
#include "grid/series.h"
#include "grid/sphere_setup.h"
#include "grid/unit_sphere.h"
#include "signal/signal.h"

#include <stdlib.h>

enum { MOST = 2 * 24 * 48, CUTS = 60 };

static Error error;

static Sphere *sphere_of(int ntheta, int nphi) {
    return sphere_new(ntheta, nphi, WIDTH_SCALAR, DENSE_THETA_LIMIT, &error);
}

static double complex harmonic(int weight, int l, int m, double theta, double phi) {
    double values[32];
    harmonics_at(weight, m, theta, l + 1, values);
    return values[l] * cexp(I * m * phi);
}

static void transforms_and_resampling_are_exact_for_the_highest_harmonics(void **state) {
    (void)state;
    enum { N = 7, NPHI = 10, WIDTH = 9, POINTS = N * NPHI };
    Sphere *sphere = sphere_of(N, NPHI);
    Spin spin;
    Resampler resampler;
    assert_true(spin_open(&spin, sphere, 0, &error) && resample_open(&resampler, N, NPHI, &error));
    static double complex field[POINTS], again[POINTS], modes[POINTS], prepared[MOST];
    for (int weight = -2; weight <= 2; weight++)
        for (int m = -4; m <= 4; m++) {
            for (int p = 0; p < POINTS; p++)
                field[p] = harmonic(weight, N - 1, m, spin_theta(&spin, p), spin_phi(&spin, p));
            spin_analyse(&spin, weight, field, modes);
            for (int i = 0; i < N * WIDTH; i++)
                assert_close(modes[i], i == (N - 1) * WIDTH + m + 4, 1e-14);
            spin_synthesise(&spin, weight, modes, again);
            assert_close(again[11], field[11], 1e-14);
            resample_prepare(&resampler, weight % 2, field, prepared);
            for (int i = 0; i <= 10; i++) {
                const double theta = M_PI * i / 10, phi = 1.1 * i - 5;
                Patch patch;
                resample_aim(&resampler, theta, phi, &patch);
                assert_close(resample_value(&resampler, prepared, &patch),
                             harmonic(weight, N - 1, m, theta, phi), 1e-13);
            }
        }
    resample_close(&resampler);
    spin_close(&spin);
    sphere_release(sphere);
}

/* A boost along z and a tilt about y, which together are conformal. Gives the image of a point, and
 * that of its (d/dtheta - i d/dphi / sin theta) / sqrt 2, scaled to unit length. */
static void moved(double theta, double phi, double tilt, double complex image[2][3]) {
    static const double complex local[2][3] = {{1}, {0, M_SQRT1_2, -I * M_SQRT1_2}};
    for (int i = 0; i < 2; i++) {
        double complex x[3];
        to_cartesian(2 * atan(1.15 * tan(theta / 2)), phi, local[i], x);
        image[i][0] = cos(tilt) * x[0] + sin(tilt) * x[2];
        image[i][1] = x[1];
        image[i][2] = cos(tilt) * x[2] - sin(tilt) * x[0];
    }
}

/* M_z^2 is the harmonic (2, 0) of weight 2, times sqrt(8 pi / 15). */
static void check_moved_cut(int ntheta, int nphi, double tilt) {
    static double X[3 * MOST], u[MOST], row[8 * MOST];
    static double complex news[MOST], psi4[MOST];
    const int points = ntheta * nphi;
    for (int p = 0; p < points; p++) {
        const double theta = series_theta(ntheta, p % ntheta), phi = series_phi(nphi, p / ntheta);
        double complex image[2][3], axis[3];
        moved(theta, phi, tilt, image);
        for (int a = 0; a < 3; a++) {
            to_cartesian(theta, phi, (const double complex[]){a == 0, a == 1, a == 2}, axis);
            X[a * points + p] =
                creal(axis[0] * image[0][0] + axis[1] * image[0][1] + axis[2] * image[0][2]);
        }
        news[p] = image[1][2] * image[1][2] / sqrt(8 * M_PI / 15);
        psi4[p] = I * conj(news[p]);
    }
    Sphere *sphere = sphere_of(ntheta, nphi);
    RowPlan *plan = row_plan_new(series_for(0), sphere, X, &error);
    assert_non_null(plan);
    row_make(plan, &(CutSignal){.u = u, .numbers = {1}, .fields = {psi4, news, psi4}}, row);
    const RowLayout layout = row_layout(series_for(0), ntheta, nphi);
    const double complex wanted[] = {2 * I, 1, I};
    for (int field = 0; field < layout.count; field++) {
        const double complex *modes = (const double complex *)(row + layout.field_at[field]);
        for (int i = 0; i < modes_count(layout.fields[field]); i++)
            assert_close(modes[i], wanted[field] * (i == modes_index(layout.fields[field], 2, 0)),
                         1e-11);
    }
    row_plan_free(plan);
    sphere_release(sphere);
}

static void a_row_has_the_modes_of_the_unit_sphere(void **state) {
    (void)state;
    check_moved_cut(16, 1, 0);
    check_moved_cut(18, 7, 0.2);
}

/* The cuts are uneven, lean by up to 0.3, and the last two nearly coincide. */
static void modes_are_levelled_to_constant_u_up_to_the_ends(void **state) {
    (void)state;
    enum { N = 12, NPHI = 16, POINTS = N * NPHI };
    const double complex omega = 0.6 - 0.09 * I;
    const RowLayout layout = row_layout(series_for(0), N, NPHI);
    static double X[3 * POINTS], u[2 * POINTS], times[CUTS];
    static double complex psi4[POINTS], modes[CUTS * POINTS];
    for (int p = 0; p < POINTS; p++)
        X[p] = 1;
    Sphere *sphere = sphere_of(N, NPHI);
    RowPlan *plan = row_plan_new(series_for(0), sphere, X, &error);
    double *rows[CUTS];
    for (int i = 0; i < CUTS; i++) {
        times[i] = i == 0 ? 0 : times[i - 1] + (i == CUTS - 1 ? 2e-5 : 0.085 + 0.065 * sin(i));
        for (int g = 0; g < 2 * POINTS; g++)
            u[g] = times[i] +
                   0.3 * sin(series_theta(2 * N, g % (2 * N))) * cos(series_phi(NPHI, g / (2 * N)));
        for (int p = 0; p < POINTS; p++) {
            const double theta = series_theta(N, p % N), phi = series_phi(NPHI, p / N);
            psi4[p] = harmonic(-2, 2, 1, theta, phi) *
                      cexp(-I * omega * (times[i] + 0.3 * sin(theta) * cos(phi)));
        }
        rows[i] = malloc(layout.length * sizeof(double));
        row_make(plan, &(CutSignal){.u = u, .numbers = {1}, .fields = {psi4, psi4, psi4}}, rows[i]);
    }
    const Signal signal = {layout, (const double *const *)rows, CUTS};
    assert_true(signal_modes(&signal, BONDI_PSI4, modes, &error));
    const int count = modes_count(layout.fields[BONDI_PSI4]);
    const int own = modes_index(layout.fields[BONDI_PSI4], 2, 1);
    for (int i = 0; i < CUTS; i++) {
        const bool inside = times[i] > 0.6 && times[i] < times[CUTS - 1] - 0.6;
        for (int mode = 0; mode < count; mode++)
            assert_close(modes[i * count + mode], mode == own ? cexp(-I * omega * times[i]) : 0,
                         inside ? 1e-10 : 1e-7);
        free(rows[i]);
    }
    row_plan_free(plan);
    sphere_release(sphere);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(transforms_and_resampling_are_exact_for_the_highest_harmonics),
        cmocka_unit_test(a_row_has_the_modes_of_the_unit_sphere),
        cmocka_unit_test(modes_are_levelled_to_constant_u_up_to_the_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
