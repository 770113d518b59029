/* Timelike scri as the outer edge of the anchored gauge: a black hole in anti-de Sitter space. The
 * source and v are those of the exact hole whose mass follows the energy, so the left end stays
 * inside a horizon that grows manyfold. */
#include "evolve/timelike.h"
#include "grid/ranks.h"
#include "state/items.h"
#include "state/neighbours.h"
#include "systems/anchored/anchored.h"
#include "systems/anchored/timelike_scri/edge_kernel.h"
#include "systems/anchored/timelike_scri/hole.h"

/* Rates, in units of v: that at which the gauge's mass follows the energy, and the damping of
 * Im psi_2, which is a constraint on scri. */
static const double FOLLOWING_RATE = 0.2, DAMPING_RATE = 1;

typedef struct {
    Anchor anchor;      /* its mass is the gauge's */
    double power_slope; /* d/ds of the rate of work, over the last whole step */
    double *work;       /* a complex field, with the work done per solid angle as its real part */
    ScriReader *reader; /* shared with copies */
} TimelikeScri;

static TimelikeScri *own_of(const Sim *sim) {
    return sim->own;
}

static Hole hole_for(const Sim *sim, double mass) {
    return hole_of_mass(mass, curvature_radius(&sim->options));
}

/* The differences in x do not get the exact hole's slopes quite right, and a box keeps every error.
 * So the slope of the source, and a rate of I, make up for that, and the exact hole stands still.
 */
typedef struct {
    So42 source, slope;
    Tractor tractor_rate;
    ConnectionPoint hole;
} ShellGauge;

static const double *shell_gauge(void *shells, int i) {
    return (const double *)((const ShellGauge *)shells + i);
}

static void balance_shell(const Sim *sim, double speed, ShellGauge *shells, int i) {
    const Neighbourhood here = sim_neighbourhood(sim, i, (ShellSource){shell_gauge, shells, NULL});
    const Stencil *stencil = here.stencil;
    ShellGauge *own = &shells[i];
    hole_slopes(&own->hole, &own->source, &own->slope, &own->tractor_rate);
    double weights[STENCIL_WIDTH] = {0};
    for (int column = 0; column < stencil->width; column++)
        for (int m = 0; m < STENCIL_FLUXES; m++)
            weights[column] -= sim->options.dissipation * stencil->damping[column][m];
    for (int column = 0; column < stencil->slope_count; column++)
        weights[stencil->slope_column[column]] += stencil->slope[column];
    for (int column = 0; column < stencil->width; column++) {
        const ConnectionPoint *near = &((const ShellGauge *)here.near[column])->hole;
        const double weight = -speed * here.inverse_spacing * weights[column];
        own->slope = so42_add(&own->slope, weight, &near->connection.M[0]);
        own->tractor_rate = tractor_add(&own->tractor_rate, weight, &near->gauge);
    }
}

static void fill_gauge(const Sim *sim, double mass, StageGauge *gauge) {
    const Hole hole = hole_for(sim, mass);
    ShellGauge *shells = (ShellGauge *)gauge->shells;
    const Range reach = stencils_reach(sim->stencils, sim->held);
    gauge->speed = hole_speed(&hole);
    gauge->driver_rate = hole_driver_rate(&hole);
    for (int i = reach.first; i < reach.end; i++)
        shells[i].hole = hole_at(&hole, i / (sim->options.nrho - 1.0), &shells[i].source);
    for (int i = sim->held.first; i < sim->held.end; i++)
        balance_shell(sim, gauge->speed, shells, i);
}

/* The gauge's mass obeys dm/ds = rate (energy - m), through the same stages as the fields: the
 * penalty would put any jump of the gauge into the constraints. The stages cannot know the energy,
 * which lies at the other end of the sweep, so it is foreseen from its first two derivatives. */
static void plan_gauge(const Sim *sim, double dt, TimelikePlan *plan) {
    const TimelikeScri *own = own_of(sim);
    const Bondi *now = &sim->following.cut;
    const double first = own->anchor.mass;
    double mass = first, sum = 0;
    for (int stage = 0; stage < STAGES; stage++) {
        fill_gauge(sim, mass, &plan->stages[stage]);
        const double t = dt * stage_moment(stage) / 2;
        const double energy = now->energy + t * (t * own->power_slope / 2 - now->flux);
        const double rate = FOLLOWING_RATE * plan->stages[stage].speed * (energy - mass);
        sum += (stage_moment(stage) == 1 ? 2 : 1) * rate;
        mass = first + dt * stage_step(stage) * rate;
    }
    plan->mass = first + dt * sum / 6;
}

static size_t plan_bytes(const Sim *sim) {
    return sizeof(TimelikePlan) + timelike_plan_size(sim) * sizeof(double) +
           (size_t)sim->options.nrho * STAGES * sizeof(ShellGauge);
}

static void plan_damping(const Sim *sim, const double *scri, double *damping) {
    const Sphere *sphere = sim->sphere;
    const Weyl *psi = timelike_psi(sim, own_of(sim)->reader);
    const double *odd = scri + (GEOMETRY_FIELDS + FIRST_DAMPED) * sphere->layer;
    for (int p = 0; p < sim_sphere_points(sim); p++) {
        const size_t point = sphere_point(sphere, p % sphere->ntheta, p / sphere->ntheta);
        damping[point] = DAMPING_RATE * sim_anchor(sim)->speed * (odd[point] - psi[p].k[2].im);
    }
    sphere_pad(sphere, sphere->nphi, damping);
}

static bool make_plan(const Sim *sim, double s, const WaveSource *waves, AnchoredPlan *plan,
                      Error *error) {
    TimelikePlan *own = plan->edge;
    if (!timelike_plan(sim, s, waves, own->memory, error))
        return false;
    ShellGauge *shells = (ShellGauge *)(own->memory + timelike_plan_size(sim));
    own->L = curvature_radius(&sim->options);
    for (int i = 0; i < STAGES; i++) {
        own->stages[i].scri = timelike_stage(sim->sphere, own->memory, i);
        own->stages[i].shells = (double *)(shells + (size_t)i * sim->options.nrho);
    }
    plan_gauge(sim, plan->dt, own);
    plan->symmetry = timelike_symmetry(sim, own->memory);
    plan->speed = own->stages[LAST_STAGE].speed;
    plan_damping(sim, own->stages[0].scri, plan->damping);
    return true;
}

static void set_source(const Sim *sim, const void *plan, int shell, int index, AnchoredStage *stage,
                       So42 room[2]) {
    if (plan) {
        const StageGauge *now = &((const TimelikePlan *)plan)->stages[index];
        const ShellGauge *gauge = (const ShellGauge *)now->shells + shell;
        stage->speed = now->speed;
        stage->driver_gain = now->driver_rate;
        stage->spherical = gauge->source.all;
        stage->tractor_rate = gauge->tractor_rate.all;
    } else {
        const Hole hole = hole_for(sim, sim_anchor(sim)->mass);
        hole_at(&hole, shell / (sim->options.nrho - 1.0), &room[0]);
        room[1] = (So42){0};
        stage->driver_gain = hole_driver_rate(&hole);
        stage->spherical = room[0].all;
    }
    stage->dissipation = sim->options.dissipation * stage->speed * (sim->options.nrho - 1);
}

static BoundaryFields boundary_fields(const Sim *sim) {
    return (BoundaryFields){own_of(sim)->work, 1, spin_parity(0)};
}

static void set_mass(Sim *sim, double mass) {
    const Hole hole = hole_for(sim, mass);
    Anchor *anchor = sim_anchor(sim);
    anchor->mass = mass;
    anchor->speed = hole_speed(&hole);
    anchor->light_speed = anchor->speed;
}

static void accept(Sim *sim, const AnchoredPlan *plan) {
    TimelikeScri *own = own_of(sim);
    const TimelikePlan *edge = plan->edge;
    const double flux = sim->following.cut.flux;
    timelike_account(sim, own->reader, edge->memory, own->work);
    if (plan->dt > 0.01 * anchored_step_length(sim))
        own->power_slope = (flux - sim->following.cut.flux) / plan->dt;
    set_mass(sim, edge->mass);
}

static const OuterEdge edge = {
    .plan_bytes = plan_bytes,
    .plan = make_plan,
    .set_source = set_source,
    .boundary_fields = boundary_fields,
    .kernels = {WIDTH_ADDRESSES(timelike_scri_kernel)},
    .accept = accept,
    .takes_dt = true,
};

static ScriReader *reader_of(const Sim *sim) {
    return own_of(sim)->reader;
}

static bool restore(Sim *sim, Error *error) {
    if (!sim->following.active || !(sim->options.lambda < 0))
        return FAIL(error, "timelike scri needs lambda < 0, and a clock that runs from the start");
    own_of(sim)->reader = reader_new(sim, error);
    return own_of(sim)->reader && anchored_restore(sim, error);
}

static void fill_hole(Sim *sim) {
    const Hole hole = hole_for(sim, sim->options.m);
    for (int i = sim->owned.first; i < sim->owned.end; i++) {
        So42 source;
        const ConnectionPoint x = hole_at(&hole, i / (sim->options.nrho - 1.0), &source);
        for (int p = 0; p < sim_sphere_points(sim); p++)
            for (int field = 0; field < POINT_FIELDS; field++)
                sim_put(sim, i, field, p % sim->options.ntheta, p / sim->options.ntheta,
                        x.all[field]);
    }
}

static bool start(Sim *sim, const UserData *user, Error *error) {
    (void)user;
    Anchor *anchor = sim_anchor(sim);
    set_mass(sim, sim->options.m);
    const Hole hole = hole_for(sim, anchor->mass);
    anchor->rate = SBP_LARGEST_EIGENVALUE * anchor->speed * (sim->options.nrho - 1) +
                   sim->options.ntheta * sqrt(hole.k) / hole.L; /* until a step measures it */
    fill_hole(sim);
    sim->following.active = true;
    if (!ranks_all_ok(restore(sim, error), error) || !health_accept_data(sim, "these data", error))
        return false;
    sim->first_step = health_stable_step(&sim->summary);
    return timelike_start(sim, error);
}

static void share(Sim *copy) {
    anchored_share(copy);
    reader_share(own_of(copy)->reader);
}

static void release(Sim *sim) {
    anchored_release(sim);
    reader_release(own_of(sim)->reader);
}

static const Item items[] = {
    {"scri/power_slope", ITEM_NUMBER(TimelikeScri, power_slope), .since = 3},
    {"scri/work", ITEM_ARRAY(TimelikeScri, work, complex_field), BY_LAYER_OF(0), .since = 3},
    {0},
};

const System timelike_scri_system = {
    ANCHORED_SYSTEM(&edge),
    .name = "anchored, timelike scri",
    .ends[SIDE_RIGHT] = &timelike_scri_end,
    .scri = &(const Scri){.can_follow = timelike_can_follow,
                          .charges = timelike_charges,
                          .row = timelike_row,
                          .timelike = true,
                          .angular_momentum = timelike_angular_momentum,
                          .reader = reader_of},
    .state_size = sizeof(TimelikeScri),
    .items[1] = items,
    .start = start,
    .restore = restore,
    .regridded = anchored_regridded,
    .share = share,
    .release = release,
};
