/* Empty anti-de Sitter space, on half of Einstein's cylinder: a ball from the centre out to
 * timelike scri at rho = pi / 2. equations.h has the equations. */
#include "evolve/boundary.h"
#include "evolve/health.h"
#include "evolve/sweep.h"
#include "evolve/timelike.h"
#include "grid/ranks.h"
#include "state/equations.h"
#include "state/items.h"
#include "systems/empty_ads/kernel.h"

#include <stdio.h>

static const EmptyKernel *const kernels[WIDTHS] = {WIDTH_ADDRESSES(empty_ads_kernel)};

enum { EVOLVED = GEOMETRY_FIELDS + LAYER_M };

/* A run does not come back from this |n|, or from a step of this part of the first. */
static const double COLLAPSE_TILT = 0.95, COLLAPSE_STEP = 0.05;

typedef struct {
    double *work;       /* a complex field, with the work done per solid angle as its real part */
    ScriReader *reader; /* shared with copies */
    bool odd[EMPTY_LAYERS];
} EmptySpace;

static EmptySpace *own_of(const Sim *sim) {
    return sim->own;
}

/* A component with a triad index, or 0 for none, of a field along one of the directions. */
static StoredField component(const char *field, const char *part, int index, int direction) {
    const bool angular = direction == ALONG_THETA || direction == ALONG_PHI;
    const bool reversed = direction == ALONG_RHO || direction == ALONG_THETA;
    StoredField stored = {.odd = (index > 1) != angular,
                          .reflection.negated = (index % 2 != 0) != reversed};
    (void)snprintf(stored.name, sizeof stored.name, "%s_%s", field, part);
    return stored;
}

static int component_in(const int *layers, int layer) {
    int n = 0;
    while (layers[n] != layer)
        n++;
    return n;
}

static StoredField shared_component(int index) {
    const Component *shared = &components()->at[index];
    StoredField stored = {.odd = components()->odd[index], .reflection = shared->reflection};
    (void)snprintf(stored.name, sizeof stored.name, "%s", shared->name);
    return stored;
}

static StoredField layer_at(int layer) {
    static const char *const elements[] = {"dMt", "yrho", "y2", "y3", "dMrho", "dM2", "dM3"};
    static const char *const so32_names[] = {"T",    "X1",   "X2", "X3", "chi1",
                                             "chi2", "chi3", "W1", "W2", "W3"};
    static const char *const phi_names[] = {"1_re", "2_re", "3_re", "1_im", "2_im", "3_im"};
    if (layer < LAYER_PHI)
        return shared_component(GEOMETRY_FIELDS + layer);
    if (layer < LAYER_M_T) {
        const int n = component_in(phi_layer, layer - LAYER_PHI);
        return component("phi", phi_names[n], 1 + n % 3, ALONG_TIME);
    }
    const int element = (layer - LAYER_M_T) / SO32_FIELDS;
    const int n = component_in(so32_layer, (layer - LAYER_M_T) % SO32_FIELDS);
    return component(elements[element], so32_names[n], n ? 1 + (n - 1) % 3 : 0,
                     element ? (element - 1) % 3 : ALONG_TIME);
}

static StoredField field_at(int index) {
    static const char *const elements[] = {"Mrho", "M2", "M3"};
    static const int triad_index[SO42_FIELDS] = {0, 1, 2, 3, 0, 1, 2, 3, 1, 2, 3, 0, 1, 2, 3};
    if (index >= EVOLVED)
        return shared_component(EVOLVED_FIELDS + index - EVOLVED);
    if (index >= GEOMETRY_FIELDS)
        return layer_at(index - GEOMETRY_FIELDS);
    const int i = index / SO42_FIELDS, n = index % SO42_FIELDS;
    return component(elements[i], so42_names[n], triad_index[n], i);
}

static Reflection kept_reflection(int field) {
    return layer_at(field - GEOMETRY_FIELDS).reflection;
}

static size_t shell_size(const Sphere *sphere) {
    return odd_lines(shell_psi(sphere) + EMPTY_LAYERS * sphere->layer);
}

/* The fixed fields are the tractor I. */
static const FieldTable fields = {EVOLVED, GAUGE_FIELDS, true, field_at, shell_size};

static EmptyShell shell_at(const Sim *sim, int i) {
    const SimOptions *options = &sim->options;
    const double rho = sim_rho(sim, i);
    const bool on_scri = i == sim_end_shell(sim, SIDE_RIGHT);
    return (EmptyShell){
        .R = on_scri ? 1 : sin(rho),
        .C = on_scri ? 0 : cos(rho),
        .L = curvature_radius(options),
        .radial_bound =
            fmax(SBP_LARGEST_EIGENVALUE, 2 * options->dissipation) * sim->inverse_spacings[i],
        .angular_bound = ball_angular_bound(options->ntheta, i),
    };
}

static void measure(const Sim *sim, int i, double *shell, Summary *summary) {
    const EmptyShell place = shell_at(sim, i);
    kernels[sim->sphere->width]->measure(sim->sphere, &place, shell, summary);
}

static GaugeLayers gauge(const Sim *sim, int i) {
    return (GaugeLayers){sim_fixed(sim, i), 0};
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the type is System's */
static void time_vector(const Sim *sim, int i, double *layers, double *work) {
    const EmptyShell place = shell_at(sim, i);
    (void)work;
    kernels[sim->sphere->width]->time_vector(sim->sphere, &place, sim_shell(sim, i), layers);
}

/* The centre sets the step, so the error in time is far below that in space, and the default cfl of
 * 0.5 takes 0.85 of the stable step. */
static double step_length(const Sim *sim) {
    const SimOptions *options = &sim->options;
    return options->dt > 0 ? options->dt
                           : fmin(1.7 * options->cfl, 0.7 + 0.3 * options->cfl) *
                                 health_stable_step(&sim->summary);
}

static size_t plan_bytes(const Sim *sim) {
    return timelike_plan_size(sim) * sizeof(double);
}

static size_t work_size(const Sim *sim) {
    return EMPTY_WORK_LAYERS * sim->sphere->layer + sim->sphere->work;
}

static bool make_plan(const Sim *sim, double s, const WaveSource *waves, void *plan, Error *error) {
    return timelike_plan(sim, s, waves, plan, error);
}

static BoundaryFields boundary_fields(const Sim *sim, Side side) {
    return (BoundaryFields){own_of(sim)->work, side == SIDE_RIGHT, spin_parity(0)};
}

static Parities parities(void) {
    return (Parities){CONNECTION_PARITY, EVOLVED_LAYER_PARITY, GAUGE_PARITY};
}

static void run_kernel(const Sim *sim, const void *plan, Stage *stage, bool imposes,
                       double overrun) {
    EmptyStage own = {.shell = shell_at(sim, stage->shell),
                      .odd = own_of(sim)->odd,
                      .dissipation = sim->options.dissipation,
                      .overrun = overrun};
    if (imposes && stage->shell == sim_end_shell(sim, SIDE_RIGHT)) {
        own.scri = timelike_stage(sim->sphere, plan, stage->index);
        own.next_scri = stage->index == LAST_STAGE
                            ? timelike_moment(sim->sphere, plan, MOMENTS - 1)
                            : timelike_stage(sim->sphere, plan, stage->index + 1);
    }
    stage->own = &own;
    kernels[sim->sphere->width]->stage(stage);
    stage->own = NULL;
}

static void run_stage(const Sim *sim, const void *plan, Stage *stage) {
    run_kernel(sim, plan, stage, true, 0);
}

static void probe_stage(const Sim *sim, const void *plan, Stage *stage) {
    run_kernel(sim, plan, stage, boundary_mode(sim, SIDE_RIGHT)->targets != TARGETS_NONE,
               stage->dt / step_length(sim) - 1);
}

/* M_i cannot be switched off, since it holds the frame. */
enum { PSI = 1, PHI = 2, M_T = 4, Y = 8 };

static const Term terms[] = {
    {REALS(x.u, 45), "∂_i δM_t", THE_REST, 0},
    {REALS(x.u, 45), "[δM_t, M_i]", M_T, 0},
    {REALS(x.u, 45), "[M̄_t, δM_i]", 0, 0},
    {REALS(x.u, 45), "K(M_t, M_i)", PSI, M_T},
    {REALS(x.u, 45), "−curl_i y", Y, BY_ANY},
    {REALS(x.psi, 10), "L^ρ ∂_ρ ψ", BY_RHO, M_T | PSI},
    {REALS(x.psi, 10), "L^2 ∂_2 ψ", BY_THETA, M_T | PSI},
    {REALS(x.psi, 10), "L^3 ∂_3 ψ", BY_PHI, M_T | PSI},
    {REALS(x.psi, 10), "(L^i M_i − M_t) ψ", PSI, M_T},
    {REALS(x.psi, 10), "grad φ", PHI, BY_ANY},
    {{0, 0}, NULL, 0, 0},
};

#define LAYERS(first, end) \
    { GEOMETRY_FIELDS + (first), GEOMETRY_FIELDS + (end) }

static const Equations equations = {
    .groups = {LAYERS(LAYER_PSI, LAYER_PHI), LAYERS(LAYER_PHI, LAYER_M_T),
               LAYERS(LAYER_M_T, LAYER_Y), LAYERS(LAYER_Y, LAYER_M)},
    .terms = terms,
    .stage = probe_stage};

/* Where a strong wave gathers, the slices turn null or the shells crowd together. */
static bool check_step(const Sim *sim, const Summary *summary, double s, Error *error) {
    const ErrorCode code = summary->bad                    ? ERROR_NOT_FINITE
                           : summary->tilt > COLLAPSE_TILT ? ERROR_NULL_SLICE
                                                           : ERROR_FOCUSING;
    if (code == ERROR_FOCUSING && health_stable_step(summary) > COLLAPSE_STEP * sim->first_step)
        return true;
    return health_fail(sim, s, code, error);
}

static void accept(Sim *sim, const void *plan) {
    timelike_account(sim, own_of(sim)->reader, plan, own_of(sim)->work);
}

static bool always(const Sphere *sphere) {
    (void)sphere;
    return true;
}

static const Scheme scheme = {.plan_bytes = plan_bytes,
                              .work_size = work_size,
                              .plan = make_plan,
                              .boundary_fields = boundary_fields,
                              .parities = parities,
                              .plan_symmetry = timelike_symmetry,
                              .stage = run_stage,
                              .check = check_step,
                              .accept = accept,
                              .redoes_geometry = always,
                              .ghost_fields = {GEOMETRY_FIELDS, GEOMETRY_FIELDS + EMPTY_LAYERS},
                              .kept_reflection = kept_reflection};

static ScriReader *reader_of(const Sim *sim) {
    return own_of(sim)->reader;
}

static bool restore(Sim *sim, Error *error) {
    EmptySpace *own = own_of(sim);
    if (!sim->following.active || !(sim->options.lambda < 0) || !sim->options.centre)
        return FAIL(error,
                    "empty anti-de Sitter space needs lambda < 0, a centre, and a clock that "
                    "runs from the start");
    for (int layer = 0; layer < EMPTY_LAYERS; layer++)
        own->odd[layer] = layer_at(layer).odd;
    own->reader = reader_new(sim, error);
    return own->reader && sim_check_radial(sim, error);
}

/* The fixed fields have no exchange of halos, so every shell that is held is filled. */
static void fill_cylinder(Sim *sim) {
    for (int i = sim->held.first; i < sim->held.end; i++) {
        const EmptyShell place = shell_at(sim, i);
        const double Theta = place.C / place.L;
        const Tractor tractor = {.Theta = Theta, .h = {-place.R / place.L}, .H = Theta};
        Connection u = {0};
        for (int along = 0; along < 3; along++)
            add_cylinder_connection(&u.M[along], 1, (Latitude){place.R, place.C}, along);
        for (int p = 0; p < sim_sphere_points(sim); p++) {
            const int j = p % sim->options.ntheta, k = p / sim->options.ntheta;
            for (int field = 0; field < GEOMETRY_FIELDS; field++)
                sim_put(sim, i, field, j, k, u.all[field]);
            for (int field = 0; field < GAUGE_FIELDS; field++)
                sim_put(sim, i, EVOLVED + field, j, k, tractor.all[field]);
        }
    }
}

static bool start(Sim *sim, const UserData *user, Error *error) {
    (void)user;
    fill_cylinder(sim);
    sim->following.active = true;
    if (!ranks_all_ok(restore(sim, error), error) || !health_accept_data(sim, "these data", error))
        return false;
    sim->first_step = health_stable_step(&sim->summary);
    return timelike_start(sim, error);
}

static void share(Sim *copy) {
    reader_share(own_of(copy)->reader);
}

static void release(Sim *sim) {
    reader_release(own_of(sim)->reader);
}

static const Item items[] = {
    {"scri/work", ITEM_ARRAY(EmptySpace, work, complex_field), BY_LAYER_OF(0), .since = 3},
    {0},
};

const System empty_ads_system = {
    .name = "damped Lorenz, timelike scri",
    .fields = &fields,
    .ends = {&centre_end, &timelike_scri_end},
    .scri = &(const Scri){.can_follow = timelike_can_follow,
                          .charges = timelike_charges,
                          .row = timelike_row,
                          .timelike = true,
                          .angular_momentum = timelike_angular_momentum,
                          .reader = reader_of},
    .state_size = sizeof(EmptySpace),
    .items = {items},
    .radial = options_radial,
    .start = start,
    .restore = restore,
    .share = share,
    .release = release,
    .step_length = step_length,
    .step = sweep_step,
    .scheme = &scheme,
    .equations = &equations,
    .measure = measure,
    .largest_tilt = COLLAPSE_TILT,
    .gauge = gauge,
    .time_vector = time_vector,
};
