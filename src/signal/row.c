#include "signal/row.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FORMAT1_HEAD = 3, FORMAT1_GENERATOR = 5 };

struct RowPlan {
    RowLayout layout;
    Generators generators;
    Rings times, fields[MOST_SERIES];
    double complex *values; /* by generator */
};

RowLayout row_layout(const SeriesSet *series, int ntheta, int nphi) {
    RowLayout layout = {.series = series,
                        .count = series_find(series->fields, NULL),
                        .times = {ntheta, nphi, 0},
                        .times_at = ROW_NUMBERS_AT + (size_t)series_find(series->numbers, NULL)};
    layout.length = layout.times_at + (series->bondi ? 2 * (size_t)modes_count(layout.times) : 0);
    for (int field = 0; field < layout.count; field++) {
        layout.fields[field] = (ModeSet){ntheta, nphi, series->fields[field].weight};
        layout.field_at[field] = layout.length;
        layout.length += 2 * (size_t)modes_count(layout.fields[field]);
    }
    return layout;
}

/* A plan that has yet to find its generators. */
static RowPlan *plan_harmonics(const SeriesSet *series, int ntheta, int nphi, Error *error) {
    RowPlan *plan = memory_zeros(1, sizeof *plan, error);
    if (!plan)
        return NULL;
    plan->layout = row_layout(series, ntheta, nphi);
    plan->values = memory_blank(2 * (size_t)ntheta * nphi, sizeof *plan->values, error);
    bool ok = plan->values && rings_open(&plan->times, plan->layout.times, error);
    for (int field = 0; ok && field < plan->layout.count; field++)
        ok = rings_open(&plan->fields[field], plan->layout.fields[field], error);
    if (ok)
        return plan;
    row_plan_free(plan);
    return NULL;
}

RowPlan *row_plan_new(const SeriesSet *series, Sphere *sphere, const double *X, Error *error) {
    RowPlan *plan = plan_harmonics(series, sphere->ntheta, sphere->nphi, error);
    if (!plan || generators_open(&plan->generators, sphere, X, error))
        return plan;
    row_plan_free(plan);
    return NULL;
}

void row_plan_free(RowPlan *plan) {
    if (!plan)
        return;
    generators_close(&plan->generators);
    rings_close(&plan->times);
    for (int field = 0; field < plan->layout.count; field++)
        rings_close(&plan->fields[field]);
    free(plan->values);
    free(plan);
}

const Generators *row_plan_generators(const RowPlan *plan) {
    return &plan->generators;
}

static void put_times(const RowPlan *plan, double *row) {
    rings_analyse(&plan->times, plan->values, (double complex *)(row + plan->layout.times_at));
}

static void put_field(const RowPlan *plan, int field, double *row) {
    rings_analyse(&plan->fields[field], plan->values,
                  (double complex *)(row + plan->layout.field_at[field]));
}

/* The shear of a cut that is not one of constant u holds half of u's second derivative, lowered
 * twice. The strain is twice what is left. */
static void shear_to_strain(const RowLayout *layout, double *row) {
    const ModeSet set = layout->times;
    const double complex *u = (const double complex *)(row + layout->times_at);
    double complex *strain = (double complex *)(row + layout->field_at[BONDI_STRAIN]);
    for (int m = -modes_largest_m(set); m <= modes_largest_m(set); m++)
        for (int l = abs(m); l < set.ntheta; l++, u++)
            if (l >= 2) {
                *strain = 2 * *strain + sqrt((l - 1.0) * l * (l + 1) * (l + 2)) * *u;
                strain++;
            }
}

void row_make(const RowPlan *plan, const CutSignal *cut, double *row) {
    const RowLayout *layout = &plan->layout;
    RowHead head = cut->head;
    memcpy(row + ROW_NUMBERS_AT, cut->numbers, (layout->times_at - ROW_NUMBERS_AT) * sizeof *row);
    for (int field = 0; field < layout->count; field++) {
        generators_read(&plan->generators, layout->fields[field].weight, cut->fields[field],
                        plan->values);
        put_field(plan, field, row);
    }
    if (layout->series->bondi) {
        const int count = plan->generators.count;
        head.u = 0;
        for (int g = 0; g < count; g++)
            head.u += (cut->u[g] - cut->u[0]) / count;
        head.u += cut->u[0];
        for (int g = 0; g < count; g++)
            plan->values[g] = cut->u[g] - head.u;
        put_times(plan, row);
        shear_to_strain(layout, row);
    }
    memcpy(row, &head, sizeof head);
}

size_t row_format1_length(int ntheta, int nphi) {
    return FORMAT1_HEAD + FORMAT1_GENERATOR * (2 * (size_t)ntheta * nphi);
}

static void row_from_format1(const RowPlan *plan, const double *old, double *row) {
    const size_t count = 2 * (size_t)plan->layout.times.ntheta * plan->layout.times.nphi;
    const RowHead head = {.s = old[0], .u = old[1], .energy = old[2]};
    memset(row, 0, plan->layout.length * sizeof *row);
    memcpy(row, &head, sizeof head);
    const double *column = old + FORMAT1_HEAD;
    for (size_t g = 0; g < count; g++)
        plan->values[g] = column[FORMAT1_GENERATOR * g] - head.u;
    put_times(plan, row);
    column++;
    for (int field = BONDI_NEWS; field <= BONDI_PSI4; field++, column += 2) {
        for (size_t g = 0; g < count; g++)
            memcpy(&plan->values[g], column + FORMAT1_GENERATOR * g, sizeof *plan->values);
        put_field(plan, field, row);
    }
}

bool rows_from_format1(int ntheta, int nphi, size_t count, const double *old, double *rows,
                       Error *error) {
    RowPlan *plan = plan_harmonics(series_for(0), ntheta, nphi, error);
    if (!plan)
        return false;
    for (size_t i = 0; i < count; i++)
        row_from_format1(plan, old + i * row_format1_length(ntheta, nphi),
                         rows + i * plan->layout.length);
    row_plan_free(plan);
    return true;
}
