#include "grid/stencil.h"

#include <math.h>
#include <string.h>

enum { MODEL = 2 * STENCIL_EDGE + 1 };

/* A grid just long enough to have one row of each kind. */
typedef struct {
    const SbpOperator *sbp;
    int count;
    double inverse_corner[SBP_MAX_ROWS][SBP_MAX_ROWS];
} Model;

/* Gauss-Jordan in place; the norm is positive definite, so it needs no pivoting. */
static void invert(double A[SBP_MAX_ROWS][SBP_MAX_ROWS], int size) {
    for (int k = 0; k < size; k++) {
        const double pivot = A[k][k];
        A[k][k] = 1;
        for (int j = 0; j < size; j++)
            A[k][j] /= pivot;
        for (int i = 0; i < size; i++) {
            if (i == k)
                continue;
            const double factor = A[i][k];
            A[i][k] = 0;
            for (int j = 0; j < size; j++)
                A[i][j] -= factor * A[k][j];
        }
    }
}

static double derivative_entry(const Model *model, int i, int j) {
    const SbpOperator *sbp = model->sbp;
    const int last = model->count - 1, apart = j > i ? j - i : i - j;
    if (i < sbp->rows)
        return j < SBP_MAX_COLUMNS ? sbp->closure[i][j] : 0;
    if (last - i < sbp->rows)
        return last - j < SBP_MAX_COLUMNS ? -sbp->closure[last - i][last - j] : 0;
    if (apart == 0 || apart > sbp->radius)
        return 0;
    return j > i ? sbp->interior[apart - 1] : -sbp->interior[apart - 1];
}

static double inverse_norm_entry(const Model *model, int i, int j) {
    const int rows = model->sbp->rows, last = model->count - 1;
    if (i < rows && j < rows)
        return model->inverse_corner[i][j];
    if (last - i < rows && last - j < rows)
        return model->inverse_corner[last - i][last - j];
    return i == j;
}

/* Row m of the p-th difference: a signed binomial coefficient. */
static double difference_entry(int p, int m, int j) {
    double entry = j >= m && j <= m + p;
    for (int k = 0; k < j - m; k++)
        entry *= -(double)(p - k) / (k + 1);
    return round(entry);
}

static void widen(Range *range, int i) {
    *range = (Range){int_min(range->first, i), int_max(range->end, i + 1)};
}

static Stencil build_row(const Model *model, int i) {
    const int p = model->sbp->difference;
    double lift[MODEL] = {0}; /* row i of N^-1 Dp^T */
    Range columns = {i, i + 1}, fluxes = {MODEL, 0};
    for (int m = 0; m < model->count - p; m++) {
        for (int k = 0; k < model->count; k++)
            lift[m] += inverse_norm_entry(model, i, k) * difference_entry(p, m, k);
        if (lift[m] != 0) {
            widen(&fluxes, m);
            widen(&columns, m);
            widen(&columns, m + p);
        }
    }
    for (int j = 0; j < model->count; j++)
        if (derivative_entry(model, i, j) != 0)
            widen(&columns, j);

    Stencil row = {
        .behind = i - columns.first,
        .width = range_size(columns),
        .central = int_min(i, model->count - 1 - i) >= int_max(model->sbp->rows, p),
        .flux_first = fluxes.first + p / 2 - columns.first,
        .flux_count = range_size(fluxes),
    };
    for (int j = columns.first; j < columns.end; j++) {
        if (derivative_entry(model, i, j) != 0) {
            row.slope_column[row.slope_count] = j - columns.first;
            row.slope[row.slope_count++] = derivative_entry(model, i, j);
        }
        for (int m = fluxes.first; m < fluxes.end; m++)
            row.damping[j - columns.first][m - fluxes.first] =
                lift[m] * difference_entry(p, m, j) / pow(4, p);
    }
    return row;
}

void stencils_build(Stencils *stencils, const SbpOperator *sbp, int count, bool ghosts) {
    stencils->open = ghosts ? STENCIL_EDGE : 0;
    count += stencils->open;
    Model model = {.sbp = sbp, .count = int_min(count, MODEL)};
    memcpy(model.inverse_corner, sbp->norm, sizeof sbp->norm);
    invert(model.inverse_corner, sbp->rows);
    stencils->count = count;
    stencils->corner_weight = sbp->norm[0][0];
    for (int i = 0; i < model.count; i++)
        stencils->rows[i] = build_row(&model, i);
}

const Stencil *stencil_at(const Stencils *stencils, int i) {
    const int removed = int_max(stencils->count - MODEL, 0);
    i += stencils->open;
    return &stencils->rows[i <= STENCIL_EDGE ? i : int_max(i - removed, STENCIL_EDGE)];
}

static void widen_by_rows(const Stencils *stencils, Range rows, Range *reach) {
    for (int i = rows.first; i < rows.end; i++) {
        const Stencil *row = stencil_at(stencils, i);
        widen(reach, int_max(i - row->behind, 0));
        widen(reach, i - row->behind + row->width - 1);
    }
}

Range stencils_reach(const Stencils *stencils, Range shells) {
    Range reach = shells;
    widen_by_rows(stencils, range_overlap(shells, (Range){0, shells.first + STENCIL_WIDTH}),
                  &reach);
    widen_by_rows(stencils, range_overlap(shells, (Range){shells.end - STENCIL_WIDTH, shells.end}),
                  &reach);
    return reach;
}
