#include "solver/follow.h"

#include "physics/boundary.h"
#include "physics/exact.h"
#include "physics/spinors.h"
#include "solver/bondi.h"
#include "solver/cut.h"
#include "solver/health.h"

#include <stdlib.h>

static double knob(const char *name, double value) {
    return getenv(name) ? atof(getenv(name)) : value;
}

/* The left end outruns light by this factor, and faster by GAIN as 2m/r passes DEPTH. */
#define OUTRUN knob("OUTRUN", 1.05)
#define DEPTH knob("DEPTH", 1.05)
#define GAIN knob("GAIN", 5)

/* Near timelike infinity the hole's width in rho shrinks as the time left to the power sqrt 2. */
#define STRETCH_RATE knob("STRETCH", M_SQRT2 - 1)

/* The longest step at the default cfl, and the time in which an overhang is taken in, as parts of
 * the time left. */
static const double LONGEST_STEP = 0.02, OVERHANG_TIME = 0.1;

bool sim_can_follow(const Sim *sim, double *s, Error *error) {
    const SimOptions *options = &sim->options;
    if (!sim_has_bondi(sim, error))
        return false;
    if (options->data == DATA_MINKOWSKI)
        return FAIL(error, "these Minkowski data have Theta = 1, and so no scri to follow");
    if (options->data != DATA_SCHWARZSCHILD)
        return FAIL(error,
                    "only the scri of gcfe.schwarzschild can be followed, not that of gcfe.%s; "
                    "bondi reads it on the fixed grid",
                    data_names[options->data]);
    if (options->spherical)
        return FAIL(error,
                    "a spherical run has no radiation to follow; leave out spherical = true");

    /* The curve that stays at r = 5m/2 parts those that escape from those that fall in. */
    const double critical = options->m * (3 + sqrt(5)) / 4;
    if (options->rho[SIDE_RIGHT] <= critical)
        return FAIL(error, "no curve of this grid reaches scri: rho must extend past %.6g",
                    critical);
    *s = nextafter((double)schwarzschild_scri_time(options->m, options->rho[SIDE_RIGHT]), INFINITY);
    return true;
}

static void fill_gauge(const Sim *sim, const Motion *motion, int moment, int i, double *layers) {
    const Sphere *sphere = sim->sphere;
    const Radial *radial = &motion->radial[moment];
    const long double rho = (long double)radial->left + radial_offset(radial, i),
                      part = moment / 2.0;
    for (size_t point = 0; point < sphere->pitch; point++) {
        const int j = int_min((int)point, sphere->ntheta - 1);
        const long double shift =
            sim->following.shift[j] + part * motion->dt * motion->shift_rate[j];
        const long double s =
            motion->start_time[j] + part * (motion->end_time[j] - motion->start_time[j]);
        const Gauge gauge = schwarzschild_gauge(sim->options.m, rho + shift, s);
        for (size_t field = 0; field < GAUGE_FIELDS; field++)
            layers[field * sphere->layer + point] = gauge.all[field];
    }
}

/* The radius at which Schwarzschild's curvature is that at x. */
static double curvature_radius(double m, const Point *x) {
    return cbrt(m / sqrt(cabs(weyl_invariant_I(&x->psi)) / 3)) / x->gauge.Theta;
}

typedef struct {
    double left_rate, stretch_rate, overhang_rate;
    double shift_rate[MAX_NTHETA];
    double time_left;
} Steering;

static double left_speed(const Sim *sim, const Point *x) {
    const double m = sim->options.m;
    const bool far_side = sim->radial.left < m / 2;
    const double depth = 2 * m / curvature_radius(m, x),
                 push = GAIN * (far_side ? fmax(depth - DEPTH, 0.5) : depth - DEPTH);
    return characteristic_speed(&x->u, 4) * (OUTRUN + (push + sqrt(push * push + 0.01)) / 2);
}

static bool steer(const Sim *sim, Steering *steering, Error *error) {
    const int ntheta = sim->options.ntheta;
    const double m = sim->options.m, scri_speed = -schwarzschild_scri_speed(m, sim->s);
    Point *left = gather_points(sim, (Range){0, 1}, error);
    if (!left)
        return false;
    const double first = left_speed(sim, &left[0]);
    const bool escaped = sim->radial.left > m / 2 && !(curvature_radius(m, &left[0]) < 2.5 * m);
    double mean = 0;
    for (int j = 0; j < ntheta; j++) {
        steering->shift_rate[j] = left_speed(sim, &left[j]) - first;
        mean += steering->shift_rate[j] / ntheta;
    }
    free(left);
    if (escaped || !isfinite(first + mean))
        return FAIL(error,
                    "the left end of the grid is outside the horizon at s = %.9g, and cannot "
                    "follow scri; start rho at the throat, m/2",
                    sim->s);
    for (int j = 0; j < ntheta; j++)
        steering->shift_rate[j] = knob("SHIFT", 1) * (steering->shift_rate[j] - mean);
    steering->left_rate = first + mean;
    steering->time_left = (sim->radial.width - sim->following.overhang) / scri_speed;
    steering->stretch_rate = STRETCH_RATE / steering->time_left;
    steering->overhang_rate = sim->following.overhang > 0
                                  ? -sim->radial.width / (OVERHANG_TIME * steering->time_left)
                                  : 0;
    return true;
}

static Radial grid_rate(const Sim *sim, const Steering *steering, double s) {
    const double right = schwarzschild_scri_speed(sim->options.m, s) + steering->overhang_rate;
    return (Radial){0, steering->left_rate, right - steering->left_rate, steering->stretch_rate};
}

bool follow_step_length(const Sim *sim, double *dt, Error *error) {
    Steering steering;
    if (!steer(sim, &steering, error))
        return false;
    const Radial rate = grid_rate(sim, &steering, sim->s);
    double shift = 0, crossing = 0;
    for (int j = 0; j < sim->options.ntheta; j++)
        shift = fmax(shift, fabs(steering.shift_rate[j]));
    for (int i = 0; i < sim->options.nrho; i++)
        crossing = fmax(crossing, (fabs(radial_velocity(&sim->radial, &rate, i)) + shift) /
                                      radial_spacing(&sim->radial, i));
    const double stable = health_stable_step(&sim->summary, 1.75 * crossing);
    *dt = sim->options.cfl * fmin(stable, 2 * LONGEST_STEP * steering.time_left);
    if (sim->options.dt > 0)
        *dt = fmin(*dt, sim->options.dt);
    if (*dt < 1e-14 * sim->s)
        return FAIL(error,
                    "the step collapses at s = %.17g, which is timelike infinity to within "
                    "rounding",
                    sim->s);
    return true;
}

static long double true_time(const Sim *sim, long double s, long double shift) {
    const double m = sim->options.m;
    const long double scri = schwarzschild_scri_rho(m, s);
    return s + (schwarzschild_scri_time(m, scri + shift) - schwarzschild_scri_time(m, scri));
}

static void plan_rows(const Sim *sim, const Steering *steering, Motion *motion) {
    const Sphere *sphere = sim->sphere;
    for (int j = 0; j < sphere->ntheta; j++) {
        const double shift = sim->following.shift[j];
        motion->shift_rate[j] = steering->shift_rate[j];
        motion->start_time[j] = true_time(sim, sim->s, shift);
        motion->end_time[j] =
            true_time(sim, motion->s, shift + motion->dt * steering->shift_rate[j]);
        motion->lapse[j] = (double)((motion->end_time[j] - motion->start_time[j]) / motion->dt);
    }
    double work[2 * MAX_NTHETA];
    sphere_transform_derivative(sphere, false, motion->lapse, motion->lapse_slope, work);
    sphere_transform_derivative(sphere, false, motion->shift_rate, motion->shift_slope, work);
    double *rows[] = {motion->lapse, motion->shift_rate, motion->lapse_slope, motion->shift_slope};
    for (int i = 0; i < 4; i++)
        sphere_pad(sphere, 1, rows[i]);
}

bool follow_plan(const Sim *sim, double s, Motion *motion, Error *error) {
    Steering steering;
    if (!steer(sim, &steering, error))
        return false;
    const double dt = s - sim->s, overhang = sim->following.overhang;
    motion->s = s;
    motion->dt = dt;
    motion->overhang = fmax(overhang + dt * steering.overhang_rate, 0);
    steering.overhang_rate = (motion->overhang - overhang) / dt;
    for (int moment = 0; moment < 3; moment++) {
        const double part = moment / 2.0;
        const long double now = (long double)sim->s + part * dt;
        Radial *radial = &motion->radial[moment];
        *radial = sim->radial;
        radial->left += part * dt * steering.left_rate;
        radial->stretch += part * dt * steering.stretch_rate;
        radial->width = (double)(schwarzschild_scri_rho(sim->options.m, now) - radial->left +
                                 (1 - part) * overhang + part * motion->overhang);
        motion->rate[moment] = grid_rate(sim, &steering, (double)now);
        if (!(radial->width > 0))
            return FAIL(error, "a step to s = %.17g would pass timelike infinity", s);
    }
    plan_rows(sim, &steering, motion);
    return true;
}

void follow_prepare_stage(const Sim *sim, const Motion *motion, int moment, int i, double *gauge,
                          Drift *drift, Stage *stage) {
    const Radial *radial = &motion->radial[moment], *rate = &motion->rate[moment];
    const Stencil *stencil = stage->here.stencil;
    *drift = (Drift){.velocity = radial_velocity(radial, rate, i),
                     .lapse = motion->lapse,
                     .shift = motion->shift_rate,
                     .lapse_slope = motion->lapse_slope,
                     .shift_slope = motion->shift_slope};
    for (int m = 0; m < stencil->flux_count; m++) {
        const int shell = i - stencil->behind + stencil->flux_first + m;
        drift->flux_speed[m] = fabs(radial_velocity(radial, rate, shell));
        stage->flux_scale[m] = sim->options.dissipation / radial_spacing(radial, shell);
    }
    fill_gauge(sim, motion, moment, i, gauge);
    stage->gauge = gauge;
    stage->gauge_time = 0;
    stage->drift = drift;
}

void follow_accept(Sim *sim, const Motion *motion) {
    for (int i = sim->held.first; i < sim->held.end; i++)
        fill_gauge(sim, motion, 2, i, sim_gauge(sim, i));
    sim->gauge_epoch = motion->s;
    sim->radial = motion->radial[2];
    sim->following.overhang = motion->overhang;
    for (int j = 0; j < sim->options.ntheta; j++)
        sim->following.shift[j] += motion->dt * motion->shift_rate[j];
}

bool sim_start_following(Sim *sim, Error *error) {
    double arrival = 0;
    if (sim->following.active)
        return true;
    if (!sim_can_follow(sim, &arrival, error))
        return false;
    if (sim->s < arrival)
        return FAIL(error, "scri comes in only at s = %.17g", arrival);
    const double scri = (double)schwarzschild_scri_rho(sim->options.m, sim->s);
    if (scri <= sim->radial.left)
        return FAIL(error, "scri has already left the grid at s = %.6g", sim->s);
    Steering steering;
    if (!steer(sim, &steering, error))
        return false;
    const double overhang = sim->options.rho[SIDE_RIGHT] - scri;
    sim->following.overhang = overhang > 1e-14 * scri ? overhang : 0;
    sim->following.active = true;
    bondi_carry_frame(sim, 0, NULL);
    return true;
}
