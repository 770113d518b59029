#include "grid/ball.h"

#include "base/memory.h"
#include "grid/projection.h"
#include "grid/series.h"

#include <stdlib.h>

static WeightedRow weigh_row(const Stencil *stencil, const Radial *radial, int i) {
    const double rho = radial->left + radial_offset(radial, i);
    WeightedRow row = {0};
    for (int column = 0; column < stencil->width; column++)
        row.ratio[column] =
            ball_radius(radial->left + radial_offset(radial, i - stencil->behind + column)) /
            ball_radius(rho);
    for (int n = 0; n < stencil->slope_count; n++) {
        const int column = stencil->slope_column[n];
        row.slope[column] = stencil->slope[n] * row.ratio[column] / radial_spacing(radial, i);
    }
    row.slope[stencil->behind] -= cos(rho) / sin(rho);
    return row;
}

/* With an odd nphi no point lies at phi + pi. The turn is a factor (-1)^m on the Fourier modes. */
static bool build_half_turn(Ball *ball, Error *error) {
    const int nphi = ball->sphere->nphi;
    if (nphi % 2 == 0)
        return true;
    ball->half_turn = memory_zeros((size_t)nphi, sizeof(double), error);
    for (int d = 0; ball->half_turn && d < nphi; d++)
        ball->half_turn[d] =
            ((sphere_largest_m(nphi) + d) % 2 ? -1 : 1) / (nphi * cos(series_phi(nphi, d) / 2));
    return ball->half_turn != NULL;
}

Ball *ball_new(Sphere *sphere, const Stencils *stencils, const Radial *radial, Error *error) {
    int bands = 0;
    while (bands < radial->count && ball_top_l(sphere->ntheta, bands) < sphere->ntheta - 1)
        bands++;
    Ball *ball = memory_zeros(1, sizeof *ball + (size_t)bands * sizeof(Sphere), error);
    if (!ball)
        return NULL;
    ball->sphere = sphere;
    ball->rows = memory_blank((size_t)radial->count, sizeof *ball->rows, error);
    bool ok = ball->rows && build_half_turn(ball, error);
    for (int i = 0; ok && i < radial->count; i++)
        ball->rows[i] = weigh_row(stencil_at(stencils, i), radial, i);
    for (int i = 0; ok && i < bands; i++) {
        ball->bands[ball->band_count++] = *sphere;
        ok = projection_build_band(&ball->bands[i], ball_top_l(sphere->ntheta, i), error);
    }
    if (ok)
        return ball;
    ball_free(ball);
    return NULL;
}

void ball_free(Ball *ball) {
    if (!ball)
        return;
    for (int i = 0; i < ball->band_count; i++)
        projection_free_band(&ball->bands[i]);
    free(ball->rows);
    free(ball->half_turn);
    free(ball);
}
