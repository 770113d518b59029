#include "debug/probe.h"

#include "evolve/boundary_modes.h"
#include "grid/ranks.h"
#include "physics/connection.h"
#include "state/neighbours.h"
#include "systems/gauss/gauss.h"
#include "systems/gauss/terms.h"

#include <stdlib.h>

/* A first stage leaves y + STEP rate. With a power of two this large, y is lost in rounding. */
static const double STEP = 0x1p200;

struct Probe {
    Sphere sphere; /* first, so that the angular operators find the rest */
    AngularKernel angular;
    Stencils stencils;
    Factors on;
    const Sphere *real; /* of the shell at hand */
    Centre centre;
    Ball *ball;
    WeightedRow *flat_rows; /* the ball's, with no slope */

    const Sim *sim;
    const Quantity *quantity;
    const Places *place;
    Range sampled, read; /* the shells that the place needs, and those that they read */

    /* The slice, or its rate, as conformal Gauss data at s = 0. */
    System view_system;
    Sim view;

    Sim muted; /* the simulation, or for a constraint the view, with things switched off */
    void *plan;
    double *scratch; /* for a stage: its output, a gauge, ghosts, boundary fields and work */
};

static void differentiate(const Sphere *sphere, int count, const bool *odd, const double *layers,
                          double *dtheta, double *dphi, double *work) {
    const Probe *probe = (const Probe *)sphere;
    const size_t bytes = (size_t)count * sphere->layer * sizeof(double);
    probe->sim->sphere->kernel->differentiate(probe->sim->sphere, count, odd, layers, dtheta, dphi,
                                              work);
    if (!(probe->on & BY_THETA))
        memset(dtheta, 0, bytes);
    if (!(probe->on & BY_PHI) && sphere->nphi > 1)
        memset(dphi, 0, bytes);
}

static void project(const Sphere *sphere, int count, int weight, double *fields, double *work) {
    const Probe *probe = (const Probe *)sphere;
    if (probe->on & PROJECTION)
        probe->real->kernel->project(probe->real, count, weight, fields, work);
}

const Equations *probe_equations(const Probe *probe) {
    return probe->quantity->is_constraint ? &gauss_equations : probe->sim->system->equations;
}

static void mute_fields(Probe *probe, const Sim *source) {
    const Sim *muted = &probe->muted;
    const Range shells = range_overlap(probe->read, source->held);
    for (int i = shells.first; i < shells.end; i++) {
        memcpy(sim_shell(muted, i), sim_shell(source, i), sim_shell_size(source) * sizeof(double));
        memcpy(sim_fixed(muted, i), sim_fixed(source, i),
               sim_fixed_fields(source) * source->sphere->layer * sizeof(double));
        for (int group = 0; group < MOST_GROUPS; group++) {
            const Range fields = probe_equations(probe)->groups[group];
            for (int field = fields.first; field < fields.end && !(probe->on >> group & 1); field++)
                for (size_t point = 0; point < source->sphere->points; point++)
                    *sim_field(muted, i, field, point) = 0;
        }
    }
}

static void mute(Probe *probe, const Sim *source, Factors on) {
    Sim *muted = &probe->muted;
    double *shells = muted->shells, *fixed = muted->fixed;
    probe->on = on;
    probe->stencils = *source->stencils;
    *muted = *source;
    muted->shells = shells;
    muted->fixed = fixed;
    muted->sphere = &probe->sphere;
    muted->stencils = &probe->stencils;
    if (source->centre) {
        muted->centre = &probe->centre;
        probe->ball->rows = on & BY_RHO ? source->centre->ball->rows : probe->flat_rows;
    }
    for (int row = 0; row <= 2 * STENCIL_EDGE && !(on & BY_RHO); row++)
        memset(probe->stencils.rows[row].slope, 0, sizeof probe->stencils.rows[row].slope);
    if (!(on & DISSIPATION))
        muted->options.dissipation = 0;
    for (Side side = 0; side < SIDES && !(on & PENALTY); side++) {
        probe->stencils.corner_weight = INFINITY;
        muted->boundary[side].settings.mode = boundary_mode_named("none");
    }
    mute_fields(probe, source);
}

static void put_point(const Sim *view, int i, size_t point, const Point *x) {
    for (int field = 0; field < POINT_FIELDS; field++)
        *sim_field(view, i, field, point) = x->all[field];
}

static size_t boundary_size(const Sim *sim) {
    return 2 * sim->sphere->layer * MOST_BOUNDARY_FIELDS;
}

static void run_first_stage(Probe *probe, int i, double *output) {
    probe->real = sim_sphere_of(probe->sim, i);
    const Sim *sim = &probe->muted;
    const Side side = i == 0 ? SIDE_LEFT : SIDE_RIGHT;
    double *ghosts = output + sim_shell_size(sim), *boundary = ghosts + sim_ghost_size(sim);
    const BoundaryFields fields = sim->system->scheme->boundary_fields(sim, side);
    const bool has_boundary = i == sim_end_shell(sim, side) && fields.fields > 0;
    for (size_t n = 0; has_boundary && n < fields.fields; n++)
        complex_field_pad(sim->sphere, fields.values + 2 * n * sim_sphere_points(sim),
                          boundary + 2 * n * sim->sphere->layer);
    Stage stage = {
        .here = sim_neighbourhood(sim, i, (ShellSource){present_shell, (Sim *)sim, ghosts}),
        .shell = i,
        .states = {sim_shell(sim, i)},
        .s = sim->s,
        .dt = STEP / stage_step(0),
        .output = output,
        .boundary = has_boundary ? boundary : NULL,
        .boundary_rate = has_boundary ? boundary + boundary_size(sim) : NULL,
        .work = boundary + 2 * boundary_size(sim),
    };
    const Equations *equations = sim->system->equations;
    (equations->stage ? equations->stage : sim->system->scheme->stage)(sim, probe->plan, &stage);
}

/* The rate of the fields as sim_point sees them, from what the stage left. */
static Point rate_at(const Probe *probe, int i, size_t point, const Sim *after) {
    const Sim *muted = &probe->muted;
    const Gauge old = sim_gauge_now(muted, i, point), new = sim_gauge_now(after, i, point);
    ConnectionPoint stored, change;
    for (int field = 0; field < EVOLVED_FIELDS; field++) {
        stored.all[field] = *sim_field(probe->sim, i, field, point);
        change.all[field] =
            (*sim_field(after, i, field, point) - *sim_field(muted, i, field, point)) / STEP;
    }
    for (int field = 0; field < GAUGE_FIELDS; field++)
        change.gauge.all[field] = (new.all[field] - old.all[field]) / STEP;
    Point rate;
    memcpy(&rate, &change, sizeof rate);
    if (muted->system->fields->cartan_connection)
        connection_change_to_geometry(&stored.connection, &change.connection, &rate.u);
    if (probe_equations(probe)->point_rate) {
        const Point x = sim_point(muted, i, point);
        probe_equations(probe)->point_rate(&x, &rate);
    }
    return rate;
}

static void fill_rates(Probe *probe, Range of) {
    const Sim *muted = &probe->muted;
    const Range shells = range_overlap(probe->sampled, muted->owned);
    for (int i = shells.first; i < shells.end; i++) {
        Sim after = *muted; /* which holds shell i alone */
        after.held.first = i;
        after.fixed = sim_fixed(muted, i);
        after.shells =
            memcpy(probe->scratch, sim_shell(muted, i), sim_shell_size(muted) * sizeof(double));
        if (muted->system->scheme)
            run_first_stage(probe, i, after.shells);
        for (size_t point = 0; point < muted->sphere->points; point++) {
            Point rate = rate_at(probe, i, point, &after);
            for (int field = 0; field < POINT_FIELDS; field++)
                rate.all[field] = range_has(of, field) ? rate.all[field] : 0;
            put_point(&probe->view, i, point, &rate);
        }
    }
}

bool probe_read(Probe *probe, Factors on, Range of, double complex *value, Error *error) {
    const bool is_constraint = probe->quantity->is_constraint;
    mute(probe, is_constraint ? &probe->view : probe->sim, on);
    if (!is_constraint)
        fill_rates(probe, of);
    return sim_sample(is_constraint ? &probe->muted : &probe->view,
                      (QuantityList){&probe->quantity, 1}, probe->place, false, value, error);
}

/* Memory that is never touched costs nothing, so each array is that of the whole slab. */
static bool allocate(Sim *stand_in, const Sim *like, Error *error) {
    const size_t shells = (size_t)range_size(like->held);
    stand_in->shells = memory_zeros(shells, sim_shell_size(like) * sizeof(double), error);
    stand_in->fixed = memory_zeros(
        shells, (sim_fixed_fields(like) + 1) * like->sphere->layer * sizeof(double), error);
    return stand_in->shells && stand_in->fixed;
}

static bool equip_centre(Probe *probe, Error *error) {
    const Centre *centre = probe->sim->centre;
    const size_t shells = (size_t)probe->sim->options.nrho;
    probe->ball = memory_zeros(1, sizeof *probe->ball, error);
    probe->flat_rows = memory_copy(centre->ball->rows, shells, sizeof(WeightedRow), error);
    if (!probe->ball || !probe->flat_rows)
        return false;
    for (size_t i = 0; i < shells; i++)
        memset(probe->flat_rows[i].slope, 0, sizeof probe->flat_rows[i].slope);
    probe->ball->sphere = &probe->sphere;
    probe->ball->half_turn = centre->ball->half_turn;
    probe->centre = *centre;
    probe->centre.ball = probe->ball;
    return true;
}

static bool equip(Probe *probe, Error *error) {
    const Sim *sim = probe->sim;
    const Scheme *scheme = sim->system->scheme;
    probe->sphere = *sim->sphere;
    probe->sphere.kernel = &probe->angular;
    probe->angular = *sim->sphere->kernel;
    probe->angular.differentiate = differentiate;
    probe->angular.project = project;

    probe->view_system = *sim->system;
    probe->view_system.fields = &gauss_fields;
    probe->view_system.gauge = gauss_gauge;
    probe->view_system.time_vector = NULL;
    probe->view = *sim;
    probe->view.system = &probe->view_system;
    probe->view.s = 0;

    const int index = (int)sim_rho_index(sim, probe->place->rho.at[0]);
    probe->sampled = range_overlap((Range){index - LAGRANGE_POINTS, index + LAGRANGE_POINTS + 1},
                                   sim_all_shells(sim));
    probe->read = stencils_reach(sim->stencils, probe->sampled);
    probe->plan = memory_zeros(1, scheme ? scheme->plan_bytes(sim) : 1, error);
    probe->scratch =
        memory_zeros(sim_shell_size(sim) + sim_ghost_size(sim) + 2 * boundary_size(sim) +
                         (scheme ? scheme->work_size(sim) : 0),
                     sizeof(double), error);
    return allocate(&probe->view, &probe->view, error) &&
           allocate(&probe->muted, probe->quantity->is_constraint ? &probe->view : sim, error) &&
           probe->plan && probe->scratch && (!sim->centre || equip_centre(probe, error));
}

static bool prepare(Probe *probe, const WaveSource *waves, Error *error) {
    const Sim *sim = probe->sim;
    if (!probe->quantity->is_constraint)
        return !sim->system->scheme ||
               sim->system->scheme->plan(sim, sim->s + sim->system->step_length(sim), waves,
                                         probe->plan, error);
    const Range shells = range_overlap(probe->read, sim->held);
    for (int i = shells.first; i < shells.end; i++)
        for (size_t point = 0; point < sim->sphere->points; point++) {
            const Point x = sim_point(sim, i, point);
            put_point(&probe->view, i, point, &x);
        }
    return true;
}

Probe *probe_new(const Sim *sim, const Quantity *quantity, const Places *place,
                 const WaveSource *waves, Error *error) {
    Probe *probe = memory_zeros(1, sizeof *probe, error);
    if (probe) {
        probe->sim = sim;
        probe->quantity = quantity;
        probe->place = place;
    }
    const bool ok = probe && equip(probe, error);
    if (ranks_all_ok(ok, error) && ok && prepare(probe, waves, error))
        return probe;
    probe_free(probe);
    return NULL;
}

void probe_free(Probe *probe) {
    if (!probe)
        return;
    free(probe->view.shells);
    free(probe->view.fixed);
    free(probe->muted.shells);
    free(probe->muted.fixed);
    free(probe->ball);
    free(probe->flat_rows);
    free(probe->plan);
    free(probe->scratch);
    free(probe);
}
