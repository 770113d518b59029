/* One Runge-Kutta stage of one shell: where nearly all the time goes. It is compiled in general,
 * and for fields without twist. */
#ifndef GCFE_SYSTEMS_GAUSS_STAGE_H
#define GCFE_SYSTEMS_GAUSS_STAGE_H

#include "systems/gauss/edge_kernel.h"

/* Flux m of the dissipation, whose speed is that of the neighbour first + m. */
INLINE real damping_flux(const Stage *stage, int first, int m, size_t point) {
    const Neighbourhood *here = &stage->here;
    return -gauss_of(stage)->flux_scale[m] *
           load(here->near[first + m] + shell_speed(here->sphere) + point);
}

static void transport_near_end(const Stage *stage, const WeylWork *work, size_t point) {
    const Stencil *stencil = stage->here.stencil;
    const WeightedRow *weighted = stage->here.weighted;
    real alpha[STENCIL_FLUXES] = {0}, weights[STENCIL_WIDTH];
    EACH (m, STENCIL_FLUXES)
        if (m < stencil->flux_count)
            alpha[m] = damping_flux(stage, stencil->flux_first, m, point);
    for (int column = 0; column < stencil->width; column++) {
        real weight = stencil->damping[column][0] * alpha[0];
        EACH (m, STENCIL_FLUXES - 1)
            weight += stencil->damping[column][m + 1] * alpha[m + 1];
        weights[column] = weighted ? weighted->ratio[column] * weight : weight;
    }
    transport_any_row(&stage->here, weights, work, point);
}

/* In a central row each flux reaches only p + 1 neighbours. */
INLINE void transport_inside(const Stage *stage, CentralRow row, const WeylWork *work,
                             size_t point) {
    const int p = row.difference;
    real weights[STENCIL_WIDTH];
    EACH (m, p + 1) {
        const real alpha = damping_flux(stage, p / 2, m, point);
        EACH (k, p + 1) {
            const real term = stage->here.stencil->damping[m + k][m] * alpha;
            weights[m + k] = m == 0 || k == p ? term : weights[m + k] + term;
        }
    }
    if (stage->here.weighted)
        transport_weighted_row(&stage->here, row, weights, work, point);
    else
        transport_central_row(&stage->here, row, weights, work, point);
}

/* All that reads the neighbours: dpsi/drho, and the dissipation that psi's rate starts with. */
PASS void transport_weyl(const Stage *stage, const WeylWork *work, size_t point) {
    if (is_central(stage->here.stencil, fourth_order))
        transport_inside(stage, fourth_order, work, point);
    else if (is_central(stage->here.stencil, eighth_order))
        transport_inside(stage, eighth_order, work, point);
    else
        transport_near_end(stage, work, point);
}

/* The arithmetic hides the wait for what comes next. */
INLINE void prefetch_geometry(const Geometry *u) {
    EACH (line, (int)((sizeof *u + CACHE_LINE - 1) / CACHE_LINE))
        if (sizeof(real) < CACHE_LINE || !vanishes(GEOMETRY_PARITY, line))
            __builtin_prefetch((const char *)u + (size_t)line * CACHE_LINE, 0, 3);
}

INLINE void prefetch_layers(const Sphere *sphere, Parity parity, const double *first, int count) {
    EACH (i, count)
        if (!vanishes(parity, i))
            __builtin_prefetch(first + (size_t)i * sphere->layer);
}

INLINE const Geometry *geometry_with_zeros(const Geometry *u, Geometry *room) {
    return with_zeros(GEOMETRY_PARITY, GEOMETRY_FIELDS, u->all, room->all);
}

PASS void add_bianchi_rate(const Stage *stage, const WeylWork *work, const Geometry *stored,
                           size_t point, size_t j) {
    const Sphere *sphere = stage->here.sphere;
    Geometry room;
    const Geometry *u = geometry_with_zeros(stored, &room);
    WeylJet psi;
    load_jet(&stage->here, work, point, j, &psi);
    Weyl D[3];
    weyl_gradient(u, &psi, D);
    const Weyl bianchi = weyl_rate(u, &psi.value, D);
    prefetch_geometry(geometry_at(stage->states[0], point) + 1);
    Weyl rate = load_weyl(sphere, work->rate + point);
    EACH (i, WEYL_FIELDS)
        rate.all[i] += bianchi.all[i];
    store_weyl(sphere, work->rate + point, &rate);
}

/* next = start + step rate(u), with the step, psi and gauge of the stage `index`. */
INLINE void step_geometry(const Stage *stage, int index, size_t point, const Geometry *start,
                          const Geometry *u, Geometry *restrict next) {
    const Sphere *sphere = stage->here.sphere;
    const Weyl psi = load_weyl(sphere, stage->states[index] + shell_psi(sphere) + point);
    Gauge first;
    load_fields(sphere, GAUGE_PARITY, gauss_of(stage)->gauge + point, GAUGE_FIELDS, first.all);
    const Gauge gauge = gauge_after(&first, stage_time(stage, index));
    Geometry room, all;
    geometry_advance(start, step_of(stage, index), geometry_with_zeros(u, &room), &psi, &gauge,
                     TWISTLESS ? &all : next);
    EACH (i, TWISTLESS ? GEOMETRY_FIELDS : 0)
        if (!vanishes(GEOMETRY_PARITY, i))
            next->all[i] = all.all[i];
}

PASS void advance_geometry(const Stage *stage, int index, size_t point, const Geometry *u,
                           Geometry *restrict next) {
    step_geometry(stage, index, point, geometry_at(stage->states[0], point), u, next);
}

PASS void finish_geometry(const Stage *stage, size_t point, const Geometry *const u[STAGES],
                          Geometry *restrict output) {
    Geometry blend;
    EACH (i, GEOMETRY_FIELDS)
        blend.all[i] = RK4_BLEND(u[0]->all[i], u[1]->all[i], u[2]->all[i], u[3]->all[i]);
    step_geometry(stage, LAST_STAGE, point, &blend, u[LAST_STAGE], output);
}

INLINE real light_speed(const Geometry *u, real tilt) {
    return real_sqrt(dot(u->c, u->c)) / (1 - tilt);
}

INLINE void fill_speed(const Stage *stage, size_t point, const Geometry *stored) {
    Geometry room;
    const Geometry *next = geometry_with_zeros(stored, &room);
    store(stage->output + shell_speed(stage->here.sphere) + point,
          light_speed(next, real_sqrt(dot(next->n, next->n))));
}

/* Points u at the geometry as each stage up to this one sees it. */
INLINE void find_geometry(const Stage *stage, bool redo, size_t point, Geometry inner[LAST_STAGE],
                          const Geometry *u[STAGES]) {
    const Sphere *sphere = stage->here.sphere;
    u[0] = geometry_at(stage->states[0], point);
    for (int index = 0; index < stage->index; index++) {
        u[index + 1] = redo ? &inner[index] : geometry_at(stage->states[index + 1], point);
        if (redo) {
            prefetch_layers(sphere, WEYL_PARITY,
                            stage->states[index] + shell_psi(sphere) + point + GCFE_LANES,
                            WEYL_FIELDS);
            advance_geometry(stage, index, point, u[index], &inner[index]);
        }
    }
}

static void run_stage(const Stage *stage) {
    const Sphere *sphere = stage->here.sphere;
    const Edge *edge = TWISTLESS ? NULL : gauss_of(stage)->edge;
    const WeylWork work = weyl_work(sphere, stage->work);
    double *kept = work.angular + sphere->work; /* the geometry of an end shell */
    prefetch_geometry(geometry_at(stage->states[0], 0));
    prefetch_layers(sphere, GAUGE_PARITY, gauss_of(stage)->gauge, GAUGE_FIELDS);
    differentiate_weyl(stage, &work);

    const bool last = stage->index == LAST_STAGE, redo = redoes_geometry(sphere);
    const size_t columns = stage_columns(stage);
    EACH_VECTOR_UP_TO (sphere, all_rows(sphere), columns, point, j) {
        transport_weyl(stage, &work, point);
        prefetch_layers(sphere, GAUGE_PARITY, gauss_of(stage)->gauge + point + GCFE_LANES,
                        GAUGE_FIELDS);
        Geometry inner[LAST_STAGE], *output = (Geometry *)geometry_at(stage->output, point);
        if (last && columns < sphere->pitch) /* the image, which is written at the end */
            prefetch_geometry(
                geometry_at(stage->output, point - 2 * j + sphere->pitch - GCFE_LANES));
        const Geometry *u[STAGES];
        find_geometry(stage, redo, point, inner, u);
        const Geometry *now = u[stage->index];
        add_bianchi_rate(stage, &work, now, point, j);
        if (last) {
            finish_geometry(stage, point, u, output);
        } else if (redo) {
            Geometry next; /* of which the compiler works out only what the speed needs */
            step_geometry(stage, stage->index, point, u[0], now, &next);
            fill_speed(stage, point, &next);
        } else {
            advance_geometry(stage, stage->index, point, now, output);
            fill_speed(stage, point, output);
        }
        if (edge)
            *(Geometry *)geometry_at(kept, point) = *now;
    }

    if (edge)
        FOR_WIDTH(edge_penalise)(stage, kept, &work);
    project_weyl_rate(stage, &work);
    if (stage->boundary_rate)
        FOR_WIDTH(edge_finish)(stage, kept, &work);

    if (last)
        advance_weyl(stage, true, &work, stage->output);
    else
        advance_weyl(stage, false, &work, stage->output);

    /* The neighbours read psi and the speeds, which follow it, but never the geometry. */
    complete_fields(stage, WEYL_PARITY, WEYL_FIELDS + !last, 1, stage->output + shell_psi(sphere));
    if (last)
        complete_fields(stage, GEOMETRY_PARITY, GEOMETRY_FIELDS, GEOMETRY_FIELDS, stage->output);
}

void FOR_WIDTH(gauss_twistless_stage)(const Stage *stage);

#endif
