/* One Runge-Kutta stage of one shell in the anchored gauge. It is compiled in general, and
 * for fields without twist. */
#ifndef GCFE_SYSTEMS_ANCHORED_STAGE_H
#define GCFE_SYSTEMS_ANCHORED_STAGE_H

#include "systems/anchored/kernel_parts.h"

#include <float.h>

typedef struct {
    WeylWork weyl;
    double *first_by_theta, *first_by_phi; /* the derivatives of the first source */
    double *block, *spectrum;              /* of Sources */
    real dissipation[STENCIL_WIDTH];       /* the neighbours' weights in the dissipation */
    real transport[STENCIL_WIDTH];         /* and in that with the advection */
} Work;

static void start_work(const Stage *stage, Work *work) {
    const Sphere *sphere = stage->here.sphere;
    const Stencil *stencil = stage->here.stencil;
    work->weyl = weyl_work(sphere, stage->work);
    work->first_by_theta = work->weyl.angular + sphere->work;
    work->first_by_phi = work->first_by_theta + SO42_FIELDS * sphere->layer;
    work->block = work->first_by_phi + SO42_FIELDS * sphere->layer;
    work->spectrum = work->block + sphere->pitch * DRIVER_BLOCK * 4 * SO42_FIELDS;
    for (int column = 0; column < stencil->width; column++) {
        double sum = 0;
        EACH (m, STENCIL_FLUXES)
            sum += stencil->damping[column][m];
        work->dissipation[column] = work->transport[column] =
            splat(-anchored_of(stage)->dissipation * sum);
    }
    for (int column = 0; column < stencil->slope_count; column++)
        work->transport[stencil->slope_column[column]] +=
            stencil->slope[column] * anchored_of(stage)->speed * stage->here.inverse_spacing;
}

/* Where a block of rows keeps the source of a point. */
INLINE size_t source_index(const Sphere *sphere, Range rows, size_t point) {
    return (point - sphere_point(sphere, 0, rows.first)) / GCFE_LANES;
}

INLINE const Source *source_with_zeros(const Source *source, Source *room) {
    return with_zeros(SOURCE_PARITY, 4 * SO42_FIELDS, (const real *)source, (real *)room);
}

INLINE const Connection *connection_with_zeros(const Stage *stage, size_t point, Connection *room) {
    return with_zeros(CONNECTION_PARITY, GEOMETRY_FIELDS,
                      connection_at(stage->here.shell, point)->all, room->all);
}

/* While the ramp rises, the first source makes up the rest. */
static void add_first_source(const Stage *stage, Range rows, const Work *work, Source *sources) {
    const Neighbourhood *here = &stage->here;
    const Sphere *sphere = here->sphere;
    const double *const *near = anchored_of(stage)->first_source;
    const real part = splat(1 - anchored_of(stage)->ramp);
    const size_t columns = stage_columns(stage);
    EACH_VECTOR_UP_TO (sphere, rows, columns, point, j) {
        Source first = {0}, *source = sources + source_index(sphere, rows, point);
        load_layers(sphere, near[here->stencil->behind] + point, SO42_FIELDS, first.A.all);
        radial_derivative(here, near, point, sphere->layer, SO42_FIELDS, first.slope[0].all);
        load_layers(sphere, work->first_by_theta + point, SO42_FIELDS, first.slope[1].all);
        for (size_t i = 0; i < SO42_FIELDS && sphere->nphi > 1; i++)
            first.slope[2].all[i] =
                load(sphere->cosec + j) * load(work->first_by_phi + i * sphere->layer + point);
        add_rotation(&first.slope[2], load(sphere->cot + j), &first.A);
        source->A = so42_add(&source->A, part, &first.A);
        for (int i = 0; i < 3; i++)
            source->slope[i] = so42_add(&source->slope[i], part, &first.slope[i]);
    }
}

/* Of `count` fields from `first` on, which lie `apart` from `at` on. */
INLINE void transport_fields(const Stage *stage, bool last, const Work *work, Parity parity,
                             int first, int count, size_t at, size_t apart,
                             double *restrict output) {
    const real step = step_of(stage, stage->index);
    real sum[SO42_FIELDS];
    weighted_sum(&stage->here, work->transport, at + (size_t)first * apart, apart, count, sum);
    EACH (i, count) {
        const size_t entry = at + (size_t)(first + i) * apart;
        if (!vanishes(parity, first + i))
            store(output + entry, start_value(stage, last, entry) + step * sum[i]);
    }
}

/* The output starts as the advection and the dissipation make it. */
INLINE void transport(const Stage *given, bool last, Range rows, const Work *work,
                      double *restrict output) {
    enum { BATCH = TWISTLESS ? SO42_FIELDS : 9 }; /* fields whose sums stay in registers */
    const Stage stage = *given;
    const Sphere sphere = *stage.here.sphere;
    const size_t columns = stage_columns(given);
    EACH_VECTOR_UP_TO (&sphere, rows, columns, point, j) {
#if TWISTLESS
        UNROLL
#endif
        for (int first = 0; first < GEOMETRY_FIELDS; first += BATCH)
            transport_fields(&stage, last, work, CONNECTION_PARITY, first, BATCH,
                             point * GEOMETRY_FIELDS, GCFE_LANES, output);
    }
    EACH_VECTOR_UP_TO (&sphere, rows, columns, point, j)
        transport_fields(&stage, last, work, GAUGE_PARITY, 0, GAUGE_FIELDS,
                         shell_tractor(&sphere) + point, sphere.layer, output);
}

static void add_geometry_rate(const Stage *stage, Range rows, const Source *restrict sources,
                              double *restrict output) {
    const Sphere *sphere = stage->here.sphere;
    const real step = step_of(stage, stage->index);
    const size_t columns = stage_columns(stage);
    EACH_VECTOR_UP_TO (sphere, rows, columns, point, j) {
        const Weyl psi = load_weyl(sphere, stage->here.shell + shell_psi(sphere) + point);
        const WeylTensor weyl = weyl_tensor(&psi);
        const Tractor gauge = load_tractor(sphere, stage->here.shell, point);
        Connection *out = (Connection *)connection_at(output, point), connection_room;
        Source source_room;
        const Source *source =
            source_with_zeros(sources + source_index(sphere, rows, point), &source_room);
        const Connection *u = connection_with_zeros(stage, point, &connection_room);
#if TWISTLESS
        UNROLL /* since the zeros differ from one i to the next */
#endif
        for (int i = 0; i < 3; i++) {
            const So42 rate = connection_rate(source, u, i, &weyl, &gauge);
            EACH (k, SO42_FIELDS)
                if (!vanishes(CONNECTION_PARITY, i * SO42_FIELDS + k))
                    out->M[i].all[k] += step * rate.all[k];
        }
        Tractor rate = so42_act(&source->A, &gauge);
        if (anchored_of(stage)->tractor_rate)
            EACH (k, GAUGE_FIELDS)
                rate.all[k] += anchored_of(stage)->tractor_rate[k];
        add_to_tractor(stage, point, step, &rate);
    }
}

INLINE void note_speeds(const Stage *stage, const Frame *frame, const So42 *M_t, real most[3]) {
    const Fronts radial = light_fronts(frame, M_t, 0);
    real angular = splat(0);
    for (int i = 1; i < 3; i++) {
        const Fronts fronts = light_fronts(frame, M_t, i);
        angular = real_max(angular, real_max(fronts.centre, -fronts.centre) + fronts.spread);
    }
    const real across = SBP_LARGEST_EIGENVALUE * stage->here.inverse_spacing *
                        (real_max(radial.centre, -radial.centre) + radial.spread);
    most[0] = real_max(most[0], across + (stage->here.sphere->ntheta - 0.5) * angular);
    most[1] = real_max(most[1], radial.centre + radial.spread);
    most[2] = real_max(most[2], dot(frame->n, frame->n));
}

static void fill_weyl_rate(const Stage *stage, Range rows, const Work *work,
                           const Source *sources) {
    const Neighbourhood *here = &stage->here;
    const Sphere *sphere = here->sphere;
    const AnchoredStage *anchored = anchored_of(stage);
    real most[3] = {splat(0), splat(-DBL_MAX), splat(0)};
    const size_t columns = stage_columns(stage);
    EACH_VECTOR_UP_TO (sphere, rows, columns, point, j) {
        Connection connection_room;
        Source source_room;
        const Connection *u = connection_with_zeros(stage, point, &connection_room);
        const Source *source =
            source_with_zeros(sources + source_index(sphere, rows, point), &source_room);
        const Frame frame = connection_frame(u);
        const So42 M_t = so42_add(&source->A, splat(anchored->speed), &u->M[0]);
        WeylJet psi;
        load_jet(here, &work->weyl, point, j, &psi);
        const Weyl bianchi = connection_weyl_rate(u, &frame, &M_t, &psi);
        Weyl rate = load_weyl(sphere, work->weyl.rate + point);
        EACH (i, WEYL_FIELDS)
            rate.all[i] += bianchi.all[i];
        EACH (i, DAMPED_FIELDS)
            rate.all[FIRST_DAMPED + i] +=
                (i ? 1 : anchored->damping_weight) *
                load(anchored->damping + (size_t)i * sphere->layer + point);
        store_weyl(sphere, work->weyl.rate + point, &rate);
        if (stage->summary)
            note_speeds(stage, &frame, &M_t, most);
    }
    if (stage->summary)
        summary_merge(
            stage->summary,
            &(Summary){.rate = lanes_max(most[0]),
                       .inflow = here->stencil->behind ? 0 : lanes_max(most[1]) + anchored->margin,
                       .tilt = sqrt(lanes_max(most[2]))});
}

PASS void transport_weyl(const Stage *stage, const Work *work) {
    const bool central = is_central(stage->here.stencil, eighth_order);
    const Sphere *sphere = stage->here.sphere;
    const size_t columns = stage_columns(stage);
    EACH_VECTOR_UP_TO (sphere, all_rows(sphere), columns, point, j)
        if (central)
            transport_central_row(&stage->here, eighth_order, work->dissipation, &work->weyl,
                                  point);
        else
            transport_any_row(&stage->here, work->dissipation, &work->weyl, point);
}

static void start_source(const Stage *stage, const Work *work) {
    const Sphere *sphere = stage->here.sphere;
    FOR_WIDTH(source_spectrum)(stage, work->spectrum);
    if (anchored_of(stage)->ramp < 1)
        sphere->kernel->differentiate(sphere, SO42_FIELDS, so42_is_odd,
                                      anchored_of(stage)->first_source[stage->here.stencil->behind],
                                      work->first_by_theta, work->first_by_phi, work->weyl.angular);
}

static Range block_rows(const Sphere *sphere, int row) {
    return (Range){row, int_min(row + DRIVER_BLOCK, sphere->nphi)};
}

static const Source *source_of_block(const Stage *stage, Range rows, const Work *work) {
    const Sphere *sphere = stage->here.sphere;
    Source *source = (Source *)(sphere->nphi > 1 ? work->block : work->spectrum);
    if (sphere->nphi > 1)
        FOR_WIDTH(source_block)
    (sphere, anchored_of(stage)->driver, work->spectrum, stage_columns(stage), rows.first,
     work->block);
    if (anchored_of(stage)->ramp < 1)
        add_first_source(stage, rows, work, source);
    return source;
}

static void advance_block(const Stage *stage, Range rows, const Work *work) {
    const Source *source = source_of_block(stage, rows, work);
    if (stage->index == LAST_STAGE)
        transport(stage, true, rows, work, stage->output);
    else
        transport(stage, false, rows, work, stage->output);
    add_geometry_rate(stage, rows, source, stage->output);
    fill_weyl_rate(stage, rows, work, source);
    const EdgeKernel *edge = anchored_of(stage)->edge;
    if (edge)
        edge->penalise(stage, rows, (const double *)source, work->weyl.rate);
}

static void run_stage(const Stage *stage) {
    const Sphere *sphere = stage->here.sphere;
    const AnchoredStage *anchored = anchored_of(stage);
    Work work;
    start_work(stage, &work);
    differentiate_weyl(stage, &work.weyl);
    transport_weyl(stage, &work);
    start_source(stage, &work);
    for (int row = 0; row < sphere->nphi; row += DRIVER_BLOCK)
        advance_block(stage, block_rows(sphere, row), &work);

    project_weyl_rate(stage, &work.weyl);
    if (anchored->edge && anchored->edge->finish)
        anchored->edge->finish(stage, work.weyl.angular);
    if (stage->index == LAST_STAGE)
        advance_weyl(stage, true, &work.weyl, stage->output);
    else
        advance_weyl(stage, false, &work.weyl, stage->output);
    complete_fields(stage, CONNECTION_PARITY, GEOMETRY_FIELDS, GEOMETRY_FIELDS, stage->output);
    complete_fields(stage, psi_and_tractor_parity(), WEYL_FIELDS + GAUGE_FIELDS, 1,
                    stage->output + shell_psi(sphere));
    const double strength = anchored->driver_strength;
    if (stage->north_only) {
        FOR_WIDTH(north_fill_driver)(sphere, anchored->driver, strength, stage->output);
        return;
    }
    FOR_WIDTH(shell_fill_driver)(sphere, anchored->driver, strength, stage->output, work.block);
}

void FOR_WIDTH(anchored_twistless_stage)(const Stage *stage);

#endif
