/* The radial operators: their orders, summation by parts, and the grid's map. */
#include "../support/unit.h"
#include "grid/radial.h"
#include "grid/stencil.h"

#include <math.h>

enum { MOST = 40 };

typedef struct {
    int n;
    double derivative[MOST][MOST], damping[MOST][MOST], norm[MOST][MOST];
} Matrices;

static double alpha(int i) {
    return 1 + 0.5 * sin(i);
}

static void assemble(const SbpOperator *sbp, int n, Matrices *out) {
    static Stencils stencils;
    stencils_build(&stencils, sbp, n, false);
    *out = (Matrices){.n = n};
    for (int i = 0; i < n; i++) {
        const Stencil *row = stencil_at(&stencils, i);
        const int first = i - row->behind;
        for (int k = 0; k < row->slope_count; k++)
            out->derivative[i][first + row->slope_column[k]] = row->slope[k];
        for (int j = 0; j < row->width; j++)
            for (int m = 0; m < row->flux_count; m++)
                out->damping[i][first + j] +=
                    row->damping[j][m] * alpha(first + row->flux_first + m);
        out->norm[i][i] = 1;
    }
    for (int i = 0; i < sbp->rows; i++)
        for (int j = 0; j < sbp->rows; j++)
            out->norm[i][j] = out->norm[n - 1 - i][n - 1 - j] = sbp->norm[i][j];
}

/* Entry (i, j) of the norm times A. */
static double weighted(const Matrices *matrices, const double A[MOST][MOST], int i, int j) {
    double sum = 0;
    for (int k = 0; k < matrices->n; k++)
        sum += matrices->norm[i][k] * A[k][j];
    return sum;
}

static void for_each_grid(void (*check)(const SbpOperator *, const Matrices *)) {
    static Matrices matrices;
    const SbpOperator *operators[] = {&sbp_d43, &sbp_d84};
    for (int which = 0; which < 2; which++)
        for (int n = 2 * operators[which]->rows; n <= MOST; n++) {
            assemble(operators[which], n, &matrices);
            check(operators[which], &matrices);
        }
}

static void check_parts(const SbpOperator *sbp, const Matrices *m) {
    (void)sbp;
    for (int i = 0; i < m->n; i++)
        for (int j = 0; j < m->n; j++)
            assert_close(weighted(m, m->derivative, i, j) + weighted(m, m->derivative, j, i),
                         i == j ? (i == m->n - 1) - (i == 0) : 0, 1e-13);
}

static void check_orders(const SbpOperator *sbp, const Matrices *m) {
    for (int i = 0; i < m->n; i++) {
        const bool closure = i < sbp->rows || i >= m->n - sbp->rows;
        for (int power = 0; power < (closure ? sbp->difference : 2 * sbp->radius + 1); power++) {
            double slope = 0;
            for (int j = 0; j < m->n; j++)
                slope += m->derivative[i][j] * pow((j - i) / 4.0, power);
            assert_close(slope, power == 1 ? 0.25 : 0, 1e-13);
        }
    }
}

/* u^T N (dissipation) u is the sum of alpha times the squared differences. */
static void check_dissipation(const SbpOperator *sbp, const Matrices *m) {
    const int p = sbp->difference;
    double u[MOST] = {0}, got = 0, wanted = 0;
    for (int i = 0; i < m->n; i++)
        u[i] = cos(i * i);
    for (int i = 0; i < m->n; i++)
        for (int j = 0; j < m->n; j++)
            got += u[i] * weighted(m, m->damping, i, j) * u[j];
    for (int pass = 1; pass <= p; pass++)
        for (int i = 0; i < m->n - pass; i++)
            u[i] = (u[i + 1] - u[i]) / 2;
    for (int i = 0; i < m->n - p; i++)
        wanted += alpha(i + p / 2) * u[i] * u[i];
    assert_close(got, wanted, 1e-13);
}

static void the_derivatives_sum_by_parts(void **state) {
    (void)state;
    for_each_grid(check_parts);
}

static void the_derivatives_have_their_orders(void **state) {
    (void)state;
    for_each_grid(check_orders);
}

static void the_dissipation_only_takes_energy_out(void **state) {
    (void)state;
    for_each_grid(check_dissipation);
}

static void a_stretched_shell_has_the_spacing_of_its_position(void **state) {
    (void)state;
    const double stretches[] = {0, 5e-5, 0.01, 6}, h = 1e-5;
    for (int which = 0; which < 4; which++) {
        const Radial grid = {21, 0.25, 0.8, stretches[which]};
        for (int i = 0; i < grid.count; i++) {
            assert_close(radial_spacing(&grid, i),
                         (radial_offset(&grid, i + h) - radial_offset(&grid, i - h)) / (2 * h),
                         1e-9);
            assert_close(radial_index(&grid, grid.left + radial_offset(&grid, i)), i, 0);
        }
    }
}

static void interpolation_is_exact_to_the_seventh_degree(void **state) {
    (void)state;
    for (int step = 0; step <= 44; step++) {
        const Lagrange lagrange = lagrange_at(step / 4.0, (Range){0, 12});
        double value = 0;
        for (int i = 0; i < range_size(lagrange.nodes); i++)
            value += lagrange.weight[i] * pow((lagrange.nodes.first + i) / 6.0 - 1, 7);
        assert_close(value, pow(step / 24.0 - 1, 7), 1e-14);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_derivatives_sum_by_parts),
        cmocka_unit_test(the_derivatives_have_their_orders),
        cmocka_unit_test(the_dissipation_only_takes_energy_out),
        cmocka_unit_test(a_stretched_shell_has_the_spacing_of_its_position),
        cmocka_unit_test(interpolation_is_exact_to_the_seventh_degree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
