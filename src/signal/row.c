#include "signal/row.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FORMAT1_HEAD = 3, FORMAT1_GENERATOR = 5 };

struct RowPlan {
    RowLayout layout;
    Generators generators;
    Rings times, news, psi4; /* the last serve the strain too */
    double complex *values;  /* by generator */
};

RowLayout row_layout(int ntheta, int nphi) {
    RowLayout layout = {.times = {ntheta, nphi, 0}, .times_at = sizeof(RowHead) / sizeof(double)};
    layout.length = layout.times_at + 2 * (size_t)modes_count(layout.times);
    for (RowField field = 0; field < ROW_FIELDS; field++) {
        layout.fields[field] = (ModeSet){ntheta, nphi, field == ROW_NEWS ? 2 : -2};
        layout.field_at[field] = layout.length;
        layout.length += 2 * (size_t)modes_count(layout.fields[field]);
    }
    return layout;
}

/* A plan that has yet to find its generators. */
static RowPlan *plan_harmonics(int ntheta, int nphi, Error *error) {
    RowPlan *plan = memory_zeros(1, sizeof *plan, error);
    if (!plan)
        return NULL;
    plan->layout = row_layout(ntheta, nphi);
    plan->values = memory_blank(2 * (size_t)ntheta * nphi, sizeof *plan->values, error);
    if (plan->values && rings_open(&plan->times, plan->layout.times, error) &&
        rings_open(&plan->news, plan->layout.fields[ROW_NEWS], error) &&
        rings_open(&plan->psi4, plan->layout.fields[ROW_PSI4], error))
        return plan;
    row_plan_free(plan);
    return NULL;
}

RowPlan *row_plan_new(Sphere *sphere, const double *X, Error *error) {
    RowPlan *plan = plan_harmonics(sphere->ntheta, sphere->nphi, error);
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
    rings_close(&plan->news);
    rings_close(&plan->psi4);
    free(plan->values);
    free(plan);
}

const Generators *row_plan_generators(const RowPlan *plan) {
    return &plan->generators;
}

static void put_times(const RowPlan *plan, double *row) {
    rings_analyse(&plan->times, plan->values, (double complex *)(row + plan->layout.times_at));
}

static void put_field(const RowPlan *plan, RowField field, double *row) {
    rings_analyse(field == ROW_NEWS ? &plan->news : &plan->psi4, plan->values,
                  (double complex *)(row + plan->layout.field_at[field]));
}

/* The shear of a cut that is not one of constant u holds half of u's second derivative, lowered
 * twice. The strain is twice what is left. */
static void shear_to_strain(const RowLayout *layout, double *row) {
    const ModeSet set = layout->times;
    const double complex *u = (const double complex *)(row + layout->times_at);
    double complex *strain = (double complex *)(row + layout->field_at[ROW_STRAIN]);
    for (int m = -modes_largest_m(set); m <= modes_largest_m(set); m++)
        for (int l = abs(m); l < set.ntheta; l++, u++)
            if (l >= 2) {
                *strain = 2 * *strain + sqrt((l - 1.0) * l * (l + 1) * (l + 2)) * *u;
                strain++;
            }
}

void row_make(const RowPlan *plan, const CutSignal *cut, double *row) {
    const int count = plan->generators.count;
    RowHead head = {.s = cut->s, .energy = cut->energy, .has_strain = 1};
    memcpy(head.momentum, cut->momentum, sizeof head.momentum);
    for (int g = 0; g < count; g++)
        head.u += (cut->u[g] - cut->u[0]) / count;
    head.u += cut->u[0];
    memcpy(row, &head, sizeof head);
    for (int g = 0; g < count; g++)
        plan->values[g] = cut->u[g] - head.u;
    put_times(plan, row);

    const double complex *fields[ROW_FIELDS] = {cut->shear, cut->news, cut->psi4};
    for (RowField field = 0; field < ROW_FIELDS; field++) {
        generators_read(&plan->generators, plan->layout.fields[field].weight, fields[field],
                        plan->values);
        put_field(plan, field, row);
    }
    shear_to_strain(&plan->layout, row);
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
    for (RowField field = ROW_NEWS; field <= ROW_PSI4; field++, column += 2) {
        for (size_t g = 0; g < count; g++)
            memcpy(&plan->values[g], column + FORMAT1_GENERATOR * g, sizeof *plan->values);
        put_field(plan, field, row);
    }
}

bool rows_from_format1(int ntheta, int nphi, size_t count, const double *old, double *rows,
                       Error *error) {
    RowPlan *plan = plan_harmonics(ntheta, nphi, error);
    if (!plan)
        return false;
    for (size_t i = 0; i < count; i++)
        row_from_format1(plan, old + i * row_format1_length(ntheta, nphi),
                         rows + i * plan->layout.length);
    row_plan_free(plan);
    return true;
}
