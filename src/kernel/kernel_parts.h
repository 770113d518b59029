/* What the kernel files of one vector width share. */
#ifndef GCFE_KERNEL_KERNEL_PARTS_H
#define GCFE_KERNEL_KERNEL_PARTS_H

#include "grid/range.h"
#include "kernel/kernel.h"
#include "physics/connection.h"
#include "physics/parity.h"

/* 1 after kernel/twistless.h. The scalar kernels are only a baseline, and have no such form. */
#ifndef TWISTLESS
#define TWISTLESS 0
#endif
#if GCFE_LANES > 1 && !defined(__SANITIZE_THREAD__)
#define HAS_TWISTLESS 1
#else
#define HAS_TWISTLESS 0
#endif

/* Each vector of a Range of rows: its first point, and that point's place j in its row. */
#define EACH_VECTOR_OF_ROWS(sphere, rows, point, j)                      \
    for (size_t(point) = sphere_point(sphere, 0, (rows).first), (j) = 0; \
         (point) < sphere_point(sphere, 0, (rows).end);                  \
         (point) += GCFE_LANES, (j) = (j) + GCFE_LANES < (sphere)->pitch ? (j) + GCFE_LANES : 0)

#define EACH_VECTOR(sphere, point, j) \
    EACH_VECTOR_OF_ROWS (sphere, ((Range){0, (sphere)->nphi}), point, j)

/* The same over the first `columns` of each row. */
#define EACH_VECTOR_UP_TO(sphere, rows, columns, point, j)                            \
    for (size_t(point) = sphere_point(sphere, 0, (rows).first), (j) = 0;              \
         (point) < sphere_point(sphere, 0, (rows).end); (j) += GCFE_LANES,            \
        (point) += (j) < (columns) ? GCFE_LANES : GCFE_LANES + (sphere)->pitch - (j), \
        (j) = (j) < (columns) ? (j) : 0)

INLINE Range all_rows(const Sphere *sphere) {
    return (Range){0, sphere->nphi};
}

/* The symmetry by which this build of the kernel saves work. */
INLINE Symmetry used_symmetry(const Stage *stage) {
    return (TWISTLESS ? NO_TWIST : 0) | (stage->whole ? 0 : stage->symmetry & EQUATORIAL);
}

INLINE bool takes_twistless(const Stage *stage) {
    return stage->symmetry & NO_TWIST && !stage->whole;
}

/* How much of each row a stage works out. */
INLINE size_t stage_columns(const Stage *stage) {
    const Sphere *sphere = stage->here.sphere;
    return used_symmetry(stage) & EQUATORIAL ? sphere->half_pitch : sphere->pitch;
}

INLINE bool vanishes(Parity parity, int field) {
    return TWISTLESS && has_bit(parity.twist, field);
}

/* Reals that lie side by side. Without twist, `room` gets a copy whose zeros the compiler sees. */
INLINE const void *with_zeros(Parity parity, int count, const real *values, real *room) {
    if (!TWISTLESS)
        return values;
    EACH (i, count)
        room[i] = vanishes(parity, i) ? splat(0) : values[i];
    return room;
}

/* Gives `count` fields of the output the stage's symmetry; see AngularKernel.symmetrise. */
INLINE void complete_fields(const Stage *stage, Parity parity, int count, size_t stride,
                            double *fields) {
    const Sphere *sphere = stage->here.sphere;
    if (stage->north_only)
        return;
    if (TWISTLESS && stage->symmetry & EQUATORIAL)
        sphere->kernel->mirror(sphere, ~parity.twist & ((UINT64_C(1) << count) - 1), parity.equator,
                               stride, fields);
    else if (!TWISTLESS && stage->symmetry)
        sphere->kernel->symmetrise(sphere, stage->symmetry, parity.twist, parity.equator, count,
                                   stride, fields);
}

/* Ten layers each of the scratch space. */
typedef struct {
    double *rho, *theta, *phi; /* the derivatives of psi */
    double *rate, *modes;
    double *angular;
} WeylWork;

INLINE WeylWork weyl_work(const Sphere *sphere, double *work) {
    const size_t size = WEYL_FIELDS * sphere->layer;
    return (WeylWork){
        work, work + size, work + 2 * size, work + 3 * size, work + 4 * size, work + 5 * size};
}

INLINE const Geometry *geometry_at(const double *shell, size_t point) {
    return (const Geometry *)(shell + point * GEOMETRY_FIELDS);
}

INLINE const Connection *connection_at(const double *shell, size_t point) {
    return (const Connection *)(shell + point * GEOMETRY_FIELDS);
}

INLINE void load_layers(const Sphere *sphere, const double *first, int count, real *values) {
    EACH (i, count)
        values[i] = load(first + (size_t)i * sphere->layer);
}

INLINE void store_layers(const Sphere *sphere, double *first, int count, const real *values) {
    const size_t layer = sphere->layer;
    EACH (i, count)
        store(first + (size_t)i * layer, values[i]);
}

/* The same two, less the fields that vanish. */
INLINE void load_fields(const Sphere *sphere, Parity parity, const double *first, int count,
                        real *values) {
    EACH (i, count)
        values[i] = vanishes(parity, i) ? splat(0) : load(first + (size_t)i * sphere->layer);
}

INLINE void store_fields(const Sphere *sphere, Parity parity, double *first, int count,
                         const real *values) {
    const size_t layer = sphere->layer;
    EACH (i, count)
        if (!vanishes(parity, i))
            store(first + (size_t)i * layer, values[i]);
}

/* From one layer of psi to the next that does not vanish. */
enum { WEYL_STEP = TWISTLESS ? 2 : 1 };

INLINE Weyl load_weyl(const Sphere *sphere, const double *first) {
    Weyl psi;
    load_fields(sphere, WEYL_PARITY, first, WEYL_FIELDS, psi.all);
    return psi;
}

INLINE void store_weyl(const Sphere *sphere, double *first, const Weyl *psi) {
    store_fields(sphere, WEYL_PARITY, first, WEYL_FIELDS, psi->all);
}

INLINE cplx load_complex(const Sphere *sphere, const double *first) {
    return (cplx){load(first), load(first + sphere->layer)};
}

INLINE void store_complex(const Sphere *sphere, double *first, cplx value) {
    store_layers(sphere, first, 2, (const real[]){value.re, value.im});
}

INLINE void load_jet(const Neighbourhood *here, const WeylWork *work, size_t point, size_t j,
                     WeylJet *jet) {
    const Sphere *sphere = here->sphere;
    jet->value = load_weyl(sphere, here->shell + shell_psi(sphere) + point);
    jet->rho = load_weyl(sphere, work->rho + point);
    jet->theta = load_weyl(sphere, work->theta + point);
    jet->cot = load(sphere->cot + j);
    EACH (i, WEYL_FIELDS)
        jet->phi.all[i] = splat(0);
    if (!TWISTLESS && sphere->nphi > 1)
        EACH (i, WEYL_FIELDS)
            jet->phi.all[i] =
                load(sphere->cosec + j) * load(work->phi + (size_t)i * sphere->layer + point);
}

/* d/drho of `count` vectors that lie `apart` from `offset` on, in each of the arrays `near`. */
INLINE void radial_derivative(const Neighbourhood *here, const double *const *near, size_t offset,
                              size_t apart, int count, real *sum) {
    const Stencil *stencil = here->stencil;
    EACH (i, count)
        sum[i] = splat(0);
    for (int column = 0; column < stencil->slope_count; column++) {
        const double weight = stencil->slope[column] * here->inverse_spacing;
        const double *values = near[stencil->slope_column[column]] + offset;
        EACH (i, count)
            sum[i] += weight * load(values + (size_t)i * apart);
    }
}

/* The same of fields that on a ball are differenced as R times themselves. */
INLINE void weighted_derivative(const Neighbourhood *here, size_t offset, size_t apart, int count,
                                real *sum) {
    if (!here->weighted) {
        radial_derivative(here, here->near, offset, apart, count, sum);
        return;
    }
    EACH (i, count)
        sum[i] = splat(0);
    for (int column = 0; column < here->stencil->width; column++)
        EACH (i, count)
            sum[i] += here->weighted->slope[column] *
                      load(here->near[column] + offset + (size_t)i * apart);
}

INLINE void weighted_sum(const Neighbourhood *here, const real *weights, size_t offset,
                         size_t apart, int count, real *sum) {
    EACH (i, count)
        sum[i] = splat(0);
    for (int column = 0; column < here->stencil->width; column++)
        EACH (i, count)
            sum[i] += weights[column] * load(here->near[column] + offset + (size_t)i * apart);
}

INLINE void fill_angular_derivatives(const Neighbourhood *here, const WeylWork *work) {
    const Sphere *sphere = here->sphere;
    sphere->kernel->differentiate(sphere, WEYL_FIELDS, here->odd + GEOMETRY_FIELDS,
                                  here->shell + shell_psi(sphere), work->theta, work->phi,
                                  work->angular);
}

INLINE void differentiate_weyl(const Stage *stage, const WeylWork *work) {
    const Sphere *sphere = stage->here.sphere;
    if (used_symmetry(stage))
        sphere->kernel->differentiate_symmetric(sphere, used_symmetry(stage),
                                                stage->here.shell + shell_psi(sphere), work->theta,
                                                work->phi, work->angular);
    else
        fill_angular_derivatives(&stage->here, work);
}

INLINE void project_weyl_rate(const Stage *stage, const WeylWork *work) {
    const Sphere *sphere = stage->here.sphere;
    if (used_symmetry(stage))
        sphere->kernel->project_symmetric(sphere, used_symmetry(stage), work->rate, work->angular);
    else
        sphere->kernel->project(sphere, 5, 2, work->rate, work->angular);
}

INLINE void fill_radial_derivative(const Neighbourhood *here, const WeylWork *work, size_t point) {
    const Sphere *sphere = here->sphere;
    Weyl slope;
    weighted_derivative(here, shell_psi(sphere) + point, sphere->layer, WEYL_FIELDS, slope.all);
    store_weyl(sphere, work->rho + point, &slope);
}

/* The rows of a stencil away from the ends, whose loops are unrolled. */
typedef struct {
    int radius, difference; /* as in SbpOperator */
} CentralRow;

static const CentralRow fourth_order = {2, 4}, eighth_order = {4, 5};

INLINE bool is_central(const Stencil *stencil, CentralRow row) {
    return stencil->central && stencil->behind == row.difference &&
           stencil->slope_count == 2 * row.radius;
}

/* Fills dpsi/drho, and starts the rate of psi as the neighbours' sum with these weights. On a ball
 * they must have WeightedRow.ratio in them. */
INLINE void transport_any_row(const Neighbourhood *here, const real *weights, const WeylWork *work,
                              size_t point) {
    const Sphere *sphere = here->sphere;
    fill_radial_derivative(here, work, point);
    Weyl rate;
    weighted_sum(here, weights, shell_psi(sphere) + point, sphere->layer, WEYL_FIELDS, rate.all);
    store_weyl(sphere, work->rate + point, &rate);
}

/* The same, reading each neighbour once. Ten layers of each are more streams than the processor
 * foresees, so their next lines are asked for. */
INLINE void transport_row(const Neighbourhood *here, CentralRow row, bool weighted,
                          const real *weights, const WeylWork *work, size_t point) {
    const size_t layer = here->sphere->layer, psi = shell_psi(here->sphere);
    const int middle = row.difference, terms = weighted ? 2 * row.radius + 1 : row.radius;
    real slopes[STENCIL_WIDTH];
    EACH (k, terms)
        slopes[k] = splat(weighted ? here->weighted->slope[middle - row.radius + k]
                                   : here->stencil->slope[row.radius + k] * here->inverse_spacing);
    for (size_t at = point; at < WEYL_FIELDS * layer; at += WEYL_STEP * layer) {
        real values[STENCIL_WIDTH];
        EACH (column, 2 * middle + 1) {
            values[column] = load(here->near[column] + psi + at);
            __builtin_prefetch(here->near[column] + psi + at + (size_t)LINE_DOUBLES);
        }
        const real *left = values + middle - row.radius;
        real slope = slopes[0] * (weighted ? left[0] : values[middle + 1] - values[middle - 1]);
        EACH (k, terms - 1)
            slope += slopes[k + 1] *
                     (weighted ? left[k + 1] : values[middle + k + 2] - values[middle - k - 2]);
        real behind = weights[0] * values[0], ahead = weights[middle] * values[middle];
        EACH (k, middle - 1)
            behind += weights[k + 1] * values[k + 1];
        EACH (k, middle)
            ahead += weights[middle + k + 1] * values[middle + k + 1];
        store(work->rho + at, slope);
        store(work->rate + at, behind + ahead);
    }
}

INLINE void transport_central_row(const Neighbourhood *here, CentralRow row, const real *weights,
                                  const WeylWork *work, size_t point) {
    transport_row(here, row, false, weights, work, point);
}

/* On a ball, where the derivative and the sum act on R psi. This scales `weights`. */
INLINE void transport_weighted_row(const Neighbourhood *here, CentralRow row, real *weights,
                                   const WeylWork *work, size_t point) {
    EACH (column, 2 * row.difference + 1)
        weights[column] *= here->weighted->ratio[column];
    transport_row(here, row, true, weights, work, point);
}

INLINE real start_value(const Stage *stage, bool last, size_t at) {
    const double *const *states = stage->states;
    const real y = load(states[0] + at);
    return last ? RK4_BLEND(y, load(states[1] + at), load(states[2] + at), load(states[3] + at))
                : y;
}

INLINE real step_of(const Stage *stage, int index) {
    return splat(stage_step(index) * stage->dt);
}

INLINE void advance_weyl(const Stage *given, bool last, const WeylWork *work,
                         double *restrict output) {
    const Stage stage = *given;
    const Sphere sphere = *stage.here.sphere;
    const real step = step_of(&stage, stage.index);
    const size_t first_psi = shell_psi(&sphere);
    const bool halves = stage_columns(given) < sphere.pitch;
    const size_t length = halves ? sphere.half_pitch : sphere.points,
                 apart = halves ? sphere.pitch : sphere.points;
    for (size_t row = 0; row < sphere.points; row += apart)
        for (size_t first = row; first < WEYL_FIELDS * sphere.layer;
             first += WEYL_STEP * sphere.layer)
            for (size_t at = first; at < first + length; at += GCFE_LANES)
                store(output + first_psi + at,
                      start_value(&stage, last, first_psi + at) + step * load(work->rate + at));
}

#endif
