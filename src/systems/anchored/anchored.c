#include "systems/anchored/anchored.h"

#include "physics/components.h"
#include "state/neighbours.h"

#include <stdio.h>

static const AnchoredKernel *const kernels[WIDTHS] = {WIDTH_ADDRESSES(anchored_kernel)};

/* In units of m: the time in which the source turns from the first one to its lasting form. */
static const double RAMP_TIME = 2;

/* In units of 1/m, at the left end. Without the gauge driver a strong wave folds the shells. */
static const double DRIVER_RATE = 2.5;

static const OuterEdge *edge_of(const Sim *sim) {
    return sim->system->part;
}

static StoredField field_at(int index) {
    static const char *const elements[] = {"Mx", "M2", "M3", "A"};
    StoredField field;
    if (range_has((Range){GEOMETRY_FIELDS, POINT_FIELDS}, index)) {
        field.odd = components()->odd[index];
        (void)snprintf(field.name, sizeof field.name, "%s", components()->at[index].name);
        return field;
    }
    const int at = index < POINT_FIELDS ? index : index - POINT_FIELDS + GEOMETRY_FIELDS;
    const int element = at / SO42_FIELDS, part = at % SO42_FIELDS;
    field.odd = so42_is_odd[part] != (element == 1 || element == 2);
    (void)snprintf(field.name, sizeof field.name, "%s_%s", elements[element], so42_names[part]);
    return field;
}

static size_t shell_size(const Sphere *sphere) {
    return odd_lines(shell_driver(sphere) + (size_t)driver_rows(sphere) * DRIVER_ROW);
}

/* The fixed fields are the first source. */
const FieldTable anchored_fields = {POINT_FIELDS, SO42_FIELDS, true, field_at, shell_size};

static size_t two_by_shell(const Sim *sim) {
    return (size_t)sim->options.nrho * 2 * SO42_FIELDS;
}

const Item anchored_items[] = {
    {"anchor/start", ITEM_NUMBER(Anchor, start), .since = 2},
    {"anchor/mass", ITEM_NUMBER(Anchor, mass), .since = 2},
    {"anchor/top", ITEM_NUMBER(Anchor, light_speed), .since = 2},
    {"anchor/speed", ITEM_NUMBER(Anchor, speed), .since = 2},
    {"anchor/rate", ITEM_NUMBER(Anchor, rate), .since = 2},
    {"anchor/inflow", ITEM_NUMBER(Anchor, inflow), .since = 2},
    {"anchor/round", ITEM_ARRAY(Anchor, spherical, two_by_shell), .layout = BY_SHELL, .since = 2},
    {0},
};

Radial anchored_radial(const SimOptions *options) {
    return (Radial){.count = options->nrho, .width = 1};
}

bool anchored_restore(Sim *sim, Error *error) {
    Anchor *anchor = sim_anchor(sim);
    if (!(anchor->mass > 0 && anchor->light_speed > 0))
        return FAIL(error, "the anchored gauge needs a positive mass and speed of light");
    anchor->driver = driver_new(sim->sphere, error);
    return anchor->driver && sim_check_radial(sim, error);
}

static const double *spherical_part(void *anchor, int i) {
    return ((const Anchor *)anchor)->spherical + 2 * (size_t)i * SO42_FIELDS;
}

void anchored_differentiate_source(const Sim *sim) {
    for (int i = 0; i < sim->options.nrho; i++) {
        const Neighbourhood here =
            sim_neighbourhood(sim, i, (ShellSource){spherical_part, sim_anchor(sim), NULL});
        So42 *slope = (So42 *)here.shell + 1;
        *slope = (So42){0};
        for (int column = 0; column < here.stencil->slope_count; column++)
            *slope = so42_add(slope, here.stencil->slope[column] * (sim->options.nrho - 1),
                              (const So42 *)here.near[here.stencil->slope_column[column]]);
    }
}

/* Until a step has measured them, the speeds are taken to be those of the finer grid. */
bool anchored_regridded(Sim *twin, const Sim *old, Error *error) {
    (void)error;
    if (twin->options.nrho != old->options.nrho)
        anchored_differentiate_source(twin);
    sim_anchor(twin)->rate *= fmax((twin->options.nrho - 1.0) / (old->options.nrho - 1),
                                   (twin->options.ntheta - 0.5) / (old->options.ntheta - 0.5));
    return true;
}

void anchored_share(Sim *copy) {
    driver_share(sim_anchor(copy)->driver);
}

void anchored_release(Sim *sim) {
    driver_release(sim_anchor(sim)->driver);
}

/* The speeds hardly change, and the error in time is far below that in space. So the default cfl of
 * 0.5 takes 0.8 of the stable step. */
double anchored_step_length(const Sim *sim) {
    const SimOptions *options = &sim->options;
    if (options->dt > 0 && edge_of(sim)->takes_dt)
        return options->dt;
    const double least = fmax(SBP_LARGEST_EIGENVALUE, 2 * options->dissipation) *
                         sim_anchor(sim)->light_speed * (options->nrho - 1);
    return fmin(1.6 * options->cfl, 0.6 + 0.4 * options->cfl) *
           health_stable_step(&(Summary){.rate = fmax(sim->summary.rate, least)});
}

static double driver_strength(const Sim *sim, int i) {
    const double x = i / (sim->options.nrho - 1.0), profile = 1 - x * x;
    return profile * profile;
}

/* The source of shell i at the time s, under the present v. `near` is room for its neighbours. */
static AnchoredStage source_at(const Sim *sim, int i, double s, const double *near[STENCIL_WIDTH]) {
    const Anchor *anchor = sim_anchor(sim);
    const double time = (s - anchor->start) / (RAMP_TIME * anchor->mass);
    const double ramp = time > 3 || edge_of(sim)->set_source ? 1 : 1 - exp(-pow(time, 4));
    if (ramp < 1)
        gather_neighbours(sim, stencil_at(sim->stencils, i), i,
                          (ShellSource){fixed_shell, (Sim *)sim, NULL}, near);
    return (AnchoredStage){
        .driver = anchor->driver,
        .driver_strength = driver_strength(sim, i),
        .driver_gain = DRIVER_RATE / anchor->mass,
        .ramp = ramp,
        .first_source = near,
        .spherical = anchor->spherical + (size_t)i * 2 * SO42_FIELDS,
        .speed = anchor->speed,
        .dissipation = sim->options.dissipation * anchor->light_speed * (sim->options.nrho - 1),
        .margin = EXCISION_MARGIN / anchor->mass,
    };
}

GaugeLayers anchored_gauge(const Sim *sim, int i) {
    return (GaugeLayers){sim_shell(sim, i) + shell_tractor(sim->sphere), 0};
}

void anchored_time_vector(const Sim *sim, int i, double *layers, double *work) {
    const double *near[STENCIL_WIDTH];
    AnchoredStage own = source_at(sim, i, sim->s, near);
    So42 room[2];
    if (edge_of(sim)->set_source)
        edge_of(sim)->set_source(sim, NULL, i, 0, &own, room);
    Stage stage = {.here =
                       sim_neighbourhood(sim, i, (ShellSource){present_shell, (Sim *)sim, NULL}),
                   .own = &own};
    stage.work = work;
    kernels[sim->sphere->width]->time_vector(&stage, layers);
}

/* The speeds stay those that the last step found. */
void anchored_measure(const Sim *sim, int i, double *shell, Summary *summary) {
    const Anchor *anchor = sim_anchor(sim);
    const Sphere *sphere = sim->sphere;
    kernels[sphere->width]->fill_driver(sphere, anchor->driver, driver_strength(sim, i), shell,
                                        anchor->driver->work);
    for (size_t point = 0; point < sphere->points; point++) {
        const Point x = shell_point(sim, shell, point);
        Summary own = {
            .tilt = sqrt(dot(x.u.n, x.u.n)), .rate = anchor->rate, .inflow = anchor->inflow};
        for (int field = 0; field < POINT_FIELDS; field++)
            own.bad = own.bad || !isfinite(x.all[field] + shell[shell_index(sphere, field, point)]);
        summary_merge(summary, &own);
    }
}

/* In whole cache lines, since the edge's plan is aligned to one. */
static size_t damping_size(const Sim *sim) {
    return (DAMPED_FIELDS * sim->sphere->layer + LINE_DOUBLES - 1) / LINE_DOUBLES * LINE_DOUBLES;
}

/* The AnchoredPlan, then its damping, then the edge's plan. */
static size_t plan_bytes(const Sim *sim) {
    _Static_assert(sizeof(AnchoredPlan) <= CACHE_LINE, "the layers start on the next line");
    return CACHE_LINE + damping_size(sim) * sizeof(double) + edge_of(sim)->plan_bytes(sim);
}

static size_t work_size(const Sim *sim) {
    const Sphere *sphere = sim->sphere;
    return (WEYL_LAYERS + 2 * SO42_FIELDS) * sphere->layer + sphere->work + driver_work(sphere);
}

static bool make_plan(const Sim *sim, double s, const WaveSource *waves, void *memory,
                      Error *error) {
    AnchoredPlan *plan = memory;
    plan->dt = s - sim->s;
    plan->damping = (double *)memory + LINE_DOUBLES;
    plan->edge = plan->damping + damping_size(sim);
    return edge_of(sim)->plan(sim, s, waves, plan, error);
}

static BoundaryFields boundary_fields(const Sim *sim, Side side) {
    return side == SIDE_RIGHT ? edge_of(sim)->boundary_fields(sim) : (BoundaryFields){0};
}

static Parities parities(void) {
    return (Parities){CONNECTION_PARITY, psi_and_tractor_parity(), SO42_PARITY};
}

static Symmetry plan_symmetry(const Sim *sim, const void *memory) {
    (void)sim;
    return ((const AnchoredPlan *)memory)->symmetry;
}

/* If Im psi_2 were damped equally at every x, the hole's spin would creep for 200 m after any
 * error; with the weight x^2 that takes 20 m. */
static void run_stage(const Sim *sim, const void *memory, Stage *stage) {
    const AnchoredPlan *plan = memory;
    const double part = stage_moment(stage->index) / 2.0,
                 x = stage->shell / (sim->options.nrho - 1.0);
    const double *near[STENCIL_WIDTH];
    AnchoredStage own = source_at(sim, stage->shell, stage_time(stage, stage->index), near);
    own.speed += part * (plan->speed - own.speed);
    if (edge_of(sim)->set_source)
        edge_of(sim)->set_source(sim, plan->edge, stage->shell, stage->index, &own, NULL);
    own.damping = plan->damping;
    own.damping_weight = x * x;
    if (stage->shell == sim_end_shell(sim, SIDE_RIGHT)) {
        own.edge = edge_of(sim)->kernels[sim->sphere->width];
        stage->whole = true;
        own.edge_plan = plan->edge;
        own.edge_strength = stage->here.inverse_spacing / sim->stencils->corner_weight;
    }
    stage->own = &own;
    kernels[sim->sphere->width]->stage(stage);
    stage->own = NULL;
}

static bool check_step(const Sim *sim, const Summary *summary, double s, Error *error) {
    return !(summary->bad || summary->tilt > LARGEST_TILT) ||
           health_fail(sim, s, summary->bad ? ERROR_NOT_FINITE : ERROR_NULL_SLICE, error);
}

static void accept(Sim *sim, const void *memory) {
    const AnchoredPlan *plan = memory;
    Anchor *anchor = sim_anchor(sim);
    anchor->speed = plan->speed;
    anchor->rate = sim->summary.rate;
    anchor->inflow = sim->summary.inflow;
    edge_of(sim)->accept(sim, plan);
}

const Scheme anchored_scheme = {.plan_bytes = plan_bytes,
                                .work_size = work_size,
                                .plan = make_plan,
                                .boundary_fields = boundary_fields,
                                .parities = parities,
                                .plan_symmetry = plan_symmetry,
                                .stage = run_stage,
                                .check = check_step,
                                .accept = accept};
