/* Spherical symmetry: only psi_2 is left and no rho derivative enters, so each shell is an ODE. */
#include "base/parallel.h"

#include "grid/ranks.h"
#include "physics/evolution.h"
#include "scri/bondi.h"
#include "systems/gauss/gauss.h"
#include "systems/gauss/terms.h"

typedef struct {
    double *stop_times; /* by shell: 0 while the curves go on */
} Spherical;

static size_t by_shell(const Sim *sim) {
    return (size_t)sim->options.nrho;
}

static const Item items[] = {
    {"stop_times", ITEM_ARRAY(Spherical, stop_times, by_shell), .layout = BY_SHELL, .since = 1},
    {0}};

static double *stop_times(const Sim *sim) {
    return ((const Spherical *)sim->own)->stop_times;
}

static double stop_time(const Sim *sim, int i) {
    return stop_times(sim)[i];
}

/* A curve's own step, as a part of the time in which its fields change; RK4 then errs by about
 * 1e-11 of a field in that time. */
static const double OWN_STEP = 0.02;

/* A curve has met a singularity once its fields change in this part of the first step. */
static const double COLLAPSE = 1e-3;

/* What stands in for the stable step is a small part of the initial data's time scale. */
static bool start(Sim *sim, const UserData *user, Error *error) {
    if (!gauss_fill(sim, user, error))
        return false;
    double inverse_radius = 0;
    for (int i = sim->owned.first; i < sim->owned.end; i++)
        inverse_radius = fmax(inverse_radius, sim_point(sim, i, 0).u.t[1]);
    ranks_max(&inverse_radius, 1);
    sim->first_step = 0.02 / inverse_radius;
    return true;
}

static double step_length(const Sim *sim) {
    return sim->options.dt > 0 ? sim->options.dt : sim->options.cfl * sim->first_step;
}

/* No light speed matters here. */
static void measure(const Sim *sim, int i, double *shell, Summary *summary) {
    Summary own = {0};
    gauss_measure(sim, i, shell, &own);
    summary_merge(summary, &(Summary){.bad = own.bad});
}

/* The row of psi_2 in the Bianchi equation has no n on its diagonal, so |n| >= 1 does no harm. */
static Point curve_rate(const Point *x) {
    Point rate = {0};
    gauss_transport_rate(x, &rate);
    const WeylJet jet = {.value = x->psi};
    Weyl D[3];
    weyl_gradient(&x->u, &jet, D);
    rate.psi.k[2] = weyl_source(&x->u, &x->psi, D).k[2];
    return rate;
}

static void point_rate(const Point *x, Point *rate) {
    *rate = curve_rate(x);
}

static const Equations equations = {
    .groups = GAUSS_GROUPS, .terms = gauss_terms, .point_rate = point_rate};

static Point moved(const Point *x, double step, const Point *rate) {
    Point y;
    for (int i = 0; i < POINT_FIELDS; i++)
        y.all[i] = x->all[i] + step * rate->all[i];
    return y;
}

static Point runge_kutta(const Point *x, double h) {
    static const double reach[] = {0.5, 0.5, 1, 0}, weight[] = {1, 2, 2, 1};
    Point stage = *x, result = *x;
    for (int i = 0; i < 4; i++) {
        const Point rate = curve_rate(&stage);
        result = moved(&result, h * weight[i] / 6, &rate);
        stage = moved(x, h * reach[i], &rate);
    }
    return result;
}

/* Each term has the dimension of 1/s, as it enters the transport equations. */
static double rate_of_change(const Point *x) {
    const Geometry *u = &x->u;
    const double weyl = 2 * cabs(c_value(x->psi.k[2]));
    return fabs(u->chi[0][0]) + 3 * fabs(u->chi[1][1]) + sqrt(fabs(u->P[0][0]) + fabs(u->P[1][1])) +
           sqrt(weyl * fabs(x->gauge.Theta)) +
           cbrt(weyl * (fabs(x->gauge.z) + fabs(x->gauge.h[0])));
}

typedef struct {
    Sim *sim;
    double end;
    int parts;
} Job;

static void advance_curve(Sim *sim, int i, double end) {
    Point x = sim_point(sim, i, 0);
    for (double s = sim->s; s < end;) {
        const double own = OWN_STEP / rate_of_change(&x);
        if (!(own > COLLAPSE * OWN_STEP * sim->first_step)) {
            stop_times(sim)[i] = fmax(s, nextafter(0, 1));
            return;
        }
        const double next = fmin(s + own, end);
        x = runge_kutta(&x, next - s);
        s = next;
    }
    for (int field = 0; field < EVOLVED_FIELDS; field++)
        sim_put(sim, i, field, 0, 0, x.all[field]);
}

static void advance_part(void *context, int part) {
    const Job *job = context;
    for (int i = job->sim->owned.first + part; i < job->sim->owned.end; i += job->parts)
        if (!sim_stopped(job->sim, i))
            advance_curve(job->sim, i, job->end);
}

/* Takes each curve to s in steps of its own. One that meets a singularity stops. */
static bool step(Sim *sim, double s, const WaveSource *waves, Error *error) {
    (void)waves, (void)error;
    Job job = {sim, s, sim_threads_for(sim, range_size(sim->owned))};
    parallel_run(job.parts, advance_part, &job);
    ranks_gather(stop_times(sim), sizeof(double), sim_all_shells(sim), sim->options.nrho);
    sim_share_halo(sim, sim->shells);
    return true;
}

static bool can_follow(const Sim *sim, int nrho, double *s, Error *error) {
    (void)nrho;
    *s = 0;
    return sim_has_bondi(sim, error) &&
           FAIL(error, "a spherical run has no radiation to follow; leave out spherical = true");
}

static bool restore(Sim *sim, Error *error) {
    return sim_check_radial(sim, error) &&
           (!sim->following.active || can_follow(sim, 0, &(double){0}, error));
}

const System spherical_system = {
    .name = "spherical",
    .fields = &gauss_fields,
    .equations = &equations,
    .scri = &(const Scri){.can_follow = can_follow},
    .state_size = sizeof(Spherical),
    .items = {items},
    .radial = options_radial,
    .start = start,
    .restore = restore,
    .step_length = step_length,
    .step = step,
    .measure = measure,
    .gauge = gauss_gauge,
    .stop_time = stop_time,
};
