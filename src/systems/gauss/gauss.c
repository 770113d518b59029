#include "systems/gauss/gauss.h"

#include "data/fill.h"
#include "evolve/boundary.h"
#include "evolve/health.h"
#include "evolve/pulses.h"
#include "evolve/sweep.h"
#include "grid/ranks.h"
#include "physics/components.h"
#include "scri/bondi.h"
#include "scri/follow.h"
#include "state/symmetry.h"
#include "systems/anchored/handover/handover.h"
#include "systems/gauss/kernel.h"
#include "systems/gauss/terms.h"

#include <stdio.h>

static const GaussKernel *const kernels[WIDTHS] = {WIDTH_ADDRESSES(gauss_kernel)};

/* Where the curves focus, chi grows as 1 / (time left). A step has collapsed when it is this part
 * of the first. */
static const double COLLAPSE = 1e-5;

/* In flat space, Bondi time grows without bound as scri closes on the centre. A step may add this
 * part to the sum of u and the scale, and the last cut is at this many scales. */
static const double GROWTH_OF_U = 0.03, LAST_U = 1000;

static bool is_ball(const Sim *sim) {
    return sim_end(sim, SIDE_LEFT)->open;
}

static StoredField field_at(int index) {
    StoredField field = {.odd = components()->odd[index],
                         .reflection = components()->at[index].reflection};
    (void)snprintf(field.name, sizeof field.name, "%s", components()->at[index].name);
    return field;
}

static size_t shell_size(const Sphere *sphere) {
    return odd_lines(shell_speed(sphere) + sphere->layer);
}

/* The fixed fields are the gauge functions at s = 0. */
const FieldTable gauss_fields = {EVOLVED_FIELDS, GAUGE_FIELDS, false, field_at, shell_size};

GaugeLayers gauss_gauge(const Sim *sim, int i) {
    return (GaugeLayers){sim_fixed(sim, i), sim->s};
}

static void measure(const Sim *sim, Symmetry symmetry, int i, double *shell, Summary *summary) {
    const int ntheta = sim->options.ntheta;
    const bool ball = is_ball(sim);
    const Wavenumbers most = {SBP_LARGEST_EIGENVALUE * sim->inverse_spacings[i],
                              ball ? ball_angular_bound(ntheta, i) : ntheta - 0.5, ball};
    kernels[sim->sphere->width]->measure(sim->sphere, symmetry, shell, most, summary);
}

void gauss_measure(const Sim *sim, int i, double *shell, Summary *summary) {
    measure(sim, 0, i, shell, summary);
}

bool gauss_fill(Sim *sim, const UserData *user, Error *error) {
    if (!data_fill(sim, user, error) || !health_accept_data(sim, "these data", error))
        return false;
    boundary_start(sim);
    return true;
}

static bool start(Sim *sim, const UserData *user, Error *error) {
    const bool ok = gauss_fill(sim, user, error);
    sim->first_step = health_stable_step(&sim->summary);
    return ok;
}

static double step_length(const Sim *sim) {
    const SimOptions *options = &sim->options;
    return options->dt > 0 ? options->dt : options->cfl * health_stable_step(&sim->summary);
}

/* The plan is each side's complex fields, then room for one side's waves without padding. */
enum { WAVES, LIGHT = WAVES + MOMENTS, SLOW, SIDE_FIELDS };

static double *side_field(const Sim *sim, const void *plan, Side side, int which) {
    return (double *)plan + 2 * sim->sphere->layer * (size_t)((int)side * SIDE_FIELDS + which);
}

static size_t plan_bytes(const Sim *sim) {
    return 2 * sim->sphere->layer * (SIDES * SIDE_FIELDS + MOMENTS) * sizeof(double);
}

static size_t work_size(const Sim *sim) {
    return (WEYL_LAYERS + GEOMETRY_FIELDS) * sim->sphere->layer + sim->sphere->work;
}

/* Every rank evaluates the waves, so that a wave function sees the same calls on each. */
static bool plan_side(const Sim *sim, Side side, double s, const WaveSource *waves, void *plan,
                      Error *error) {
    const Boundary *boundary = &sim->boundary[side];
    double *plain = side_field(sim, plan, SIDES, 0);
    if (!boundary_waves(sim, side, s, waves, plain, error))
        return false;
    for (int moment = 0; moment < MOMENTS; moment++, plain += 2 * (size_t)sim_sphere_points(sim))
        complex_field_pad(sim->sphere, plain, side_field(sim, plan, side, WAVES + moment));
    complex_field_pad(sim->sphere, boundary->light_background, side_field(sim, plan, side, LIGHT));
    complex_field_pad(sim->sphere, boundary->slow_background, side_field(sim, plan, side, SLOW));
    return true;
}

static bool make_plan(const Sim *sim, double s, const WaveSource *waves, void *plan, Error *error) {
    return ranks_all_ok(plan_side(sim, SIDE_LEFT, s, waves, plan, error) &&
                            plan_side(sim, SIDE_RIGHT, s, waves, plan, error),
                        error);
}

static BoundaryFields boundary_fields(const Sim *sim, Side side) {
    return (BoundaryFields){sim->boundary[side].delta, boundary_mode(sim, side)->has_datum,
                            spin_parity(1)};
}

static Parities parities(void) {
    return (Parities){GEOMETRY_PARITY, WEYL_PARITY, GAUGE_PARITY};
}

/* A complex entry of the reflection matrix turns the polarisation. One on its diagonal feeds a mode
 * from another whose spin weight differs by an odd number. */
static Symmetry plan_symmetry(const Sim *sim, const void *plan) {
    Symmetry symmetry = ALL_SYMMETRIES;
    for (Side side = 0; side < SIDES; side++) {
        const EdgeTargets targets = boundary_mode(sim, side)->targets;
        if (targets == TARGETS_NONE || targets == TARGETS_MIRROR)
            continue;
        for (int which = 0; which < SIDE_FIELDS; which++)
            symmetry &= field_symmetry(sim->sphere, which == SLOW ? 1 : 2,
                                       side_field(sim, plan, side, which));
        for (int i = 0; i < 4 && targets == TARGETS_FIRST_VALUES; i++) {
            const double complex entry = sim->boundary[side].settings.reflection[i / 2][i % 2];
            if (cimag(entry) != 0)
                return 0;
            if (i / 2 == i % 2 && entry != 0)
                symmetry &= ~EQUATORIAL;
        }
    }
    return symmetry;
}

static Edge make_edge(const Sim *sim, const void *plan, Side side, int moment) {
    const BoundarySettings *settings = &sim->boundary[side].settings;
    const double spacing = radial_spacing(&sim->radial, sim_end_shell(sim, side));
    Edge edge = {
        .right = side == SIDE_RIGHT,
        .targets = boundary_mode(sim, side)->targets,
        .type_d = pulses_keep_type_d(sim, side),
        .turned = sim->options.mirror == MIRROR_TURNED,
        .strength = 1 / (sim->stencils->corner_weight * spacing),
        .wave = side_field(sim, plan, side, WAVES + moment),
        .light_background = side_field(sim, plan, side, LIGHT),
        .slow_background = side_field(sim, plan, side, SLOW),
    };
    for (int i = 0; i < 4; i++)
        edge.reflection[i / 2][i % 2] = settings->reflection[i / 2][i % 2];
    return edge;
}

static void run_stage(const Sim *sim, const void *plan, Stage *stage) {
    const Stencil *stencil = stage->here.stencil;
    const int i = stage->shell;
    const Side side = i == 0 ? SIDE_LEFT : SIDE_RIGHT;
    Edge edge;
    GaussStage own = {.gauge = sim_fixed(sim, i)};
    for (int m = 0; m < stencil->flux_count; m++)
        own.flux_scale[m] =
            sim->options.dissipation *
            sim->inverse_spacings[int_max(i + stencil->flux_first + m - stencil->behind, 0)];
    if (i == sim_end_shell(sim, side) && boundary_mode(sim, side)->targets != TARGETS_NONE) {
        edge = make_edge(sim, plan, side, stage_moment(stage->index));
        own.edge = &edge;
        stage->whole = true;
    }
    stage->own = &own;
    kernels[sim->sphere->width]->stage(stage);
    stage->own = NULL;
    if (stage->summary)
        measure(sim, stage->symmetry, i, stage->output, stage->summary);
}

/* Whether sim->next is all but null on the cylinder, where |n| = s. */
static bool nears_top_of_cylinder(const Sim *sim) {
    const int last = sim_end_shell(sim, SIDE_RIGHT);
    if (sim_end(sim, SIDE_RIGHT) != &cylinder_end)
        return false;
    double n = 0;
    for (size_t point = 0; point < sim->sphere->points && range_has(sim->owned, last); point++)
        n = fmax(n, sim_shell_of(sim, sim->next,
                                 last)[shell_index(sim->sphere, FIELD_INDEX(Geometry, n), point)]);
    ranks_max(&n, 1);
    return n > LARGEST_TILT * LARGEST_TILT;
}

static bool check_step(const Sim *sim, const Summary *summary, double s, Error *error) {
    if (summary->bad)
        return health_fail(sim, s, ERROR_NOT_FINITE, error);
    if (summary->tilt > LARGEST_TILT)
        return health_fail(
            sim, s, nears_top_of_cylinder(sim) ? ERROR_CRITICAL_SET : ERROR_NULL_SLICE, error);
    const bool collapsed = !(health_stable_step(summary) > COLLAPSE * sim->first_step);
    return !(collapsed || (s - sim->s) * summary->bending > RK4_LIMIT) ||
           health_fail(sim, s, ERROR_FOCUSING, error);
}

static bool is_past_last_cut(const Sim *sim) {
    return is_ball(sim) && sim_bondi_time(sim) >= LAST_U * sim->options.scale;
}

static void accept_step(Sim *sim, const void *plan) {
    (void)plan;
    if (sim->following.active && is_past_last_cut(sim))
        sim->following.active = false;
}

static const Scheme scheme = {.plan_bytes = plan_bytes,
                              .work_size = work_size,
                              .plan = make_plan,
                              .boundary_fields = boundary_fields,
                              .parities = parities,
                              .plan_symmetry = plan_symmetry,
                              .stage = run_stage,
                              .check = check_step,
                              .accept = accept_step,
                              .redoes_geometry = redoes_geometry,
                              .ghost_fields = {GEOMETRY_FIELDS, EVOLVED_FIELDS + 1}};

static bool can_follow(const Sim *sim, int nrho, double *s, Error *error) {
    if (is_ball(sim) && nrho != 0)
        return FAIL(error, "nrho is for the hand-over, and a grid with a centre makes none; give "
                           "nrho to the constructor");
    if (is_ball(sim) && !sim->following.active && is_past_last_cut(sim))
        return FAIL(error, "scri has been followed to its end already");
    if (!is_ball(sim) && !handover_takes(sim, nrho, error))
        return false;
    if (sim_end(sim, SIDE_RIGHT) == &cylinder_end)
        return FAIL(error,
                    "with cylinder = true the slices turn null where scri begins, so it cannot be "
                    "followed; leave that option out");
    return follow_arrival(sim, s, error);
}

static void follow(Sim *sim, int nrho, double arrival) {
    if (!is_ball(sim))
        handover_schedule(sim, sim->own, nrho, arrival);
}

static bool prepare(Sim *sim, double *limit, Error *error) {
    if (!is_ball(sim))
        return handover_when_due(sim, sim->own, NULL, limit, error);
    if (sim->following.active)
        *limit = fmin(*limit, sim->s + GROWTH_OF_U * (sim_bondi_time(sim) + sim->options.scale) *
                                           sim_ds_du(sim));
    return true;
}

/* The hand-over keeps to the new grid. */
static bool regridded(Sim *twin, const Sim *old, Error *error) {
    (void)error;
    SimOptions *options = &twin->options;
    options->first_nrho = options->nrho;
    options->first_order = options->order;
    handover_rescale(twin->own, old->options.nrho, options->nrho);
    return true;
}

const System gauss_system = {
    .name = "conformal Gauss",
    .fields = &gauss_fields,
    .equations = &gauss_equations,
    .scri = &(const Scri){.can_follow = can_follow, .follow = follow},
    .state_size = sizeof(HandoverSchedule),
    .items = {handover_schedule_items},
    .radial = options_radial,
    .start = start,
    .restore = sim_check_radial,
    .regridded = regridded,
    .prepare = prepare,
    .step_length = step_length,
    .step = sweep_step,
    .scheme = &scheme,
    .measure = gauss_measure,
    .largest_tilt = LARGEST_TILT,
    .gauge = gauss_gauge,
};
