/* The angular operators of every kernel, against the closed form of the harmonics. */
#include "../support/unit.h"
#include "base/memory.h"
#include "base/random.h"
#include "grid/harmonics.h"
#include "grid/series.h"
#include "grid/sphere_setup.h"

#include <math.h>
#include <stdlib.h>

enum { LARGEST_L = 8 };

static double factorial(int n) {
    double product = 1;
    for (int k = 2; k <= n; k++)
        product *= k;
    return product;
}

static double binomial(int n, int k) {
    return k < 0 || k > n ? 0 : factorial(n) / (factorial(k) * factorial(n - k));
}

/* The standard sY_lm, by the sum of Goldberg and others (1967) with the Condon-Shortley sign. */
static double complex standard(int s, int l, int m, double theta, double phi) {
    if (abs(s) > l)
        return 0;
    double sum = 0;
    for (int r = 0; r <= l - s; r++)
        sum += binomial(l - s, r) * binomial(l + s, r + s - m) * ((l - r - s + m) % 2 ? -1 : 1) *
               pow(tan(theta / 2), m - s - 2 * r);
    return sum * pow(sin(theta / 2), 2 * l) * cexp(I * m * phi) *
           sqrt(factorial(l + m) * factorial(l - m) * (2 * l + 1) /
                (4 * M_PI * factorial(l + s) * factorial(l - s)));
}

typedef struct {
    Sphere *sphere;
    double *field, *by_theta, *by_phi, *work;
} Bench;

static Bench bench_new(int ntheta, int nphi, Width width, int dense_limit) {
    Error error;
    Sphere *sphere = sphere_new(ntheta, nphi, width, dense_limit, &error);
    const size_t size = 2 * sphere->layer;
    double *memory = memory_zeros(3 * size + sphere->work, sizeof *memory, &error);
    return (Bench){sphere, memory, memory + size, memory + 2 * size, memory + 3 * size};
}

static void bench_release(const Bench *bench) {
    sphere_release(bench->sphere);
    free(bench->field);
}

static double complex value_at(const Bench *bench, const double *field, int j, int k) {
    const size_t point = sphere_point(bench->sphere, j, k);
    return field[point] + I * field[bench->sphere->layer + point];
}

static void set_value(const Bench *bench, int j, int k, double complex value) {
    const size_t point = sphere_point(bench->sphere, j, k);
    bench->field[point] = creal(value);
    bench->field[bench->sphere->layer + point] = cimag(value);
}

/* The field's standard spin weight is s = -weight. eth = -(d/dtheta + i d/dphi / sin - s cot)
 * raises it with the factor sqrt((l - s)(l + s + 1)), and eth' lowers it with -sqrt((l + s)(l - s +
 * 1)). */
static void check_harmonic(const Bench *bench, int weight, int l, int m) {
    const Sphere *sphere = bench->sphere;
    const int s = -weight, n = sphere->ntheta, points = n * sphere->nphi;
    for (int p = 0; p < points; p++)
        set_value(bench, p % n, p / n,
                  standard(s, l, m, series_theta(n, p % n), series_phi(sphere->nphi, p / n)));
    const bool odd[] = {weight % 2 != 0, weight % 2 != 0};
    sphere->kernel->project(sphere, 1, weight, bench->field, bench->work);
    sphere->kernel->differentiate(sphere, 2, odd, bench->field, bench->by_theta, bench->by_phi,
                                  bench->work);
    for (int p = 0; p < points; p++) {
        const int j = p % n, k = p / n;
        const double theta = series_theta(n, j), phi = series_phi(sphere->nphi, k);
        const double complex value = value_at(bench, bench->field, j, k);
        const double complex slope = value_at(bench, bench->by_theta, j, k);
        const double complex around =
            I * value_at(bench, bench->by_phi, j, k) / sin(theta) - s * value / tan(theta);
        assert_close(value, standard(s, l, m, theta, phi), 1e-12);
        assert_close(-(slope + around),
                     sqrt((l - s) * (l + s + 1)) * standard(s + 1, l, m, theta, phi), 1e-11);
        assert_close(-(slope - around),
                     -sqrt((l + s) * (l - s + 1)) * standard(s - 1, l, m, theta, phi), 1e-11);
    }
}

static void check_harmonics(int ntheta, int nphi, Width width, int dense_limit) {
    const Bench bench = bench_new(ntheta, nphi, width, dense_limit);
    for (int weight = -2; weight <= 2; weight++)
        for (int l = abs(weight); l <= LARGEST_L && l < ntheta; l++)
            for (int m = -l; m <= l; m++)
                if (abs(m) <= sphere_largest_m(nphi))
                    check_harmonic(&bench, weight, l, m);
    bench_release(&bench);
}

static void eth_raises_and_lowers_every_harmonic(void **state) {
    (void)state;
    static const int grids[][2] = {{3, 1}, {9, 1}, {14, 1}, {64, 1}, {9, 17}, {10, 18}, {5, 2}};
    for (Width width = 0; width < WIDTHS; width++)
        for (size_t i = 0; width_available(width) && i < sizeof grids / sizeof *grids; i++)
            check_harmonics(grids[i][0], grids[i][1], width, DENSE_THETA_LIMIT);
}

static void the_transforms_do_what_the_matrices_do(void **state) {
    (void)state;
    for (Width width = 0; width < WIDTHS; width++)
        if (width_available(width)) {
            check_harmonics(13, 1, width, 0);
            check_harmonics(6, 8, width, 0);
        }
}

static void the_recurrence_gives_the_standard_harmonics(void **state) {
    (void)state;
    double values[LARGEST_L + 1];
    for (int weight = -2; weight <= 2; weight++)
        for (int m = -LARGEST_L; m <= LARGEST_L; m++) {
            harmonics_at(weight, m, 0.83, LARGEST_L + 1, values);
            for (int l = abs(m); l <= LARGEST_L; l++)
                assert_close(values[l], standard(-weight, l, m, 0.83, 0), 1e-13);
        }
}

/* The overlap of the real part's series with a harmonic, on a grid where the rule is exact. */
static double overlap(const Bench *bench, int weight, int l) {
    enum { FINE = 32 };
    double quadrature[FINE], weights[2 * LARGEST_L], sum = 0;
    series_quadrature(FINE, quadrature);
    for (int q = 0; q < FINE; q++) {
        const double theta = series_theta(FINE, q);
        series_weights(bench->sphere->ntheta, theta, weights);
        for (int j = 0; j < bench->sphere->ntheta; j++)
            sum += quadrature[q] * weights[abs(weight) % 2 * bench->sphere->ntheta + j] *
                   bench->field[j] * creal(standard(-weight, l, 0, theta, 0));
    }
    return 2 * M_PI * sum;
}

static void check_projection(int n, int nphi, int weight) {
    const Bench bench = bench_new(n, nphi, WIDTH_SCALAR, DENSE_THETA_LIMIT);
    for (int p = 0; p < n * nphi; p++)
        set_value(&bench, p % n, p / n, random_uniform(1, (uint64_t)(p % n)));
    double wanted[LARGEST_L] = {0};
    for (int l = abs(weight); l < n; l++)
        for (int j = 0; j < n; j++)
            wanted[j] +=
                overlap(&bench, weight, l) * creal(standard(-weight, l, 0, series_theta(n, j), 0));
    bench.sphere->kernel->project(bench.sphere, 1, weight, bench.field, bench.work);
    for (int p = 0; p < n * nphi; p++)
        assert_close(value_at(&bench, bench.field, p % n, p / n), wanted[p % n], 1e-12);
    bench_release(&bench);
}

static void the_projection_of_noise_is_its_sum_of_harmonics(void **state) {
    (void)state;
    for (int weight = -2; weight <= 2; weight++)
        for (int n = LARGEST_L - 1; n <= LARGEST_L; n++) {
            check_projection(n, 1, weight);
            check_projection(n, 4, weight);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(eth_raises_and_lowers_every_harmonic),
        cmocka_unit_test(the_transforms_do_what_the_matrices_do),
        cmocka_unit_test(the_recurrence_gives_the_standard_harmonics),
        cmocka_unit_test(the_projection_of_noise_is_its_sum_of_harmonics),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
