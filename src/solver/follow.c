#include "solver/follow.h"

#include "physics/exact.h"
#include "solver/bondi.h"
#include "solver/health.h"
#include "solver/steering.h"
#include "solver/survey.h"

#include <stdlib.h>

/* The longest step at the default cfl, as a part of the time left. */
static const double LONGEST_STEP = 0.02;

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
    const long double rho =
        (long double)motion->radial[moment].left + motion->tracks[moment][i].offset;
    const double part = moment / 2.0;
    for (int j = 0; j < sphere->ntheta; j++) {
        const double shift = sim->following.shift[j] + part * motion->dt * motion->slide.shift[j];
        const long double s =
            motion->start_time[j] + part * (motion->end_time[j] - motion->start_time[j]);
        const Gauge gauge = schwarzschild_gauge(sim->options.m, rho + shift, s);
        for (size_t field = 0; field < GAUGE_FIELDS; field++)
            layers[field * sphere->layer + j] = gauge.all[field];
    }
    for (size_t field = 0; field < GAUGE_FIELDS; field++)
        sphere_pad(sphere, 1, layers + field * sphere->layer);
}

static Radial grid_rate(const Sim *sim, const Steering *steering, double s) {
    const double right = schwarzschild_scri_speed(sim->options.m, s) + steering->overhang_rate;
    return (Radial){0, steering->left_rate, right - steering->left_rate, steering->stretch_rate};
}

bool follow_step_length(const Sim *sim, double *dt, Error *error) {
    Steering steering;
    Slide slide;
    if (!steer(sim, &steering, &slide, error))
        return false;
    const Radial rate = grid_rate(sim, &steering, sim->s);
    double shift = 0, crossing = 0;
    for (int j = 0; j < sim->options.ntheta; j++)
        shift = fmax(shift, fabs(slide.shift[j]));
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

/* Adds d/dtheta of a row. */
static void add_slope(const Sphere *sphere, bool odd, const double *row, double *sum) {
    double slope[MAX_NTHETA], work[2 * MAX_NTHETA];
    sphere_transform_derivative(sphere, odd, row, slope, work);
    for (int j = 0; j < sphere->ntheta; j++)
        sum[j] += slope[j];
}

/* Completes the steering's rows. The lapse keeps the right end on scri at every theta. */
static void plan_slide(const Sim *sim, Motion *motion) {
    const Sphere *sphere = sim->sphere;
    Slide *slide = &motion->slide;
    for (int j = 0; j < sphere->ntheta; j++) {
        const double shift = sim->following.shift[j];
        motion->start_time[j] = true_time(sim, sim->s, shift);
        motion->end_time[j] = true_time(sim, motion->s, shift + motion->dt * slide->shift[j]);
        slide->lapse[j] = (double)((motion->end_time[j] - motion->start_time[j]) / motion->dt);
        slide->bend_slope[0][j] = slide->bend_slope[1][j] = 0;
    }
    add_slope(sphere, false, slide->lapse, slide->time_tilt[0]);
    add_slope(sphere, false, slide->shift, slide->label_tilt[0]);
    for (int i = 0; i < 2; i++) {
        add_slope(sphere, true, slide->bend[i], slide->bend_slope[i]);
        double *rows[] = {i ? slide->shift : slide->lapse, slide->time_tilt[i],
                          slide->label_tilt[i], slide->bend[i], slide->bend_slope[i]};
        for (int row = 0; row < 5; row++)
            sphere_pad(sphere, 1, rows[row]);
    }
}

static void plan_tracks(const Sim *sim, const Radial *rate, int moment, Motion *motion) {
    const Radial *radial = &motion->radial[moment];
    Track *tracks = (Track *)sim->following.tracks + (size_t)moment * sim->options.nrho;
    for (int i = sim->held.first; i < sim->held.end; i++)
        tracks[i] = (Track){radial_offset(radial, i), radial_spacing(radial, i),
                            radial_velocity(radial, rate, i)};
    motion->tracks[moment] = tracks;
}

bool follow_plan(const Sim *sim, double s, Motion *motion, Error *error) {
    Steering steering;
    if (!steer(sim, &steering, &motion->slide, error))
        return false;
    const double dt = s - sim->s, overhang = sim->following.overhang;
    motion->s = s;
    motion->dt = dt;
    motion->overhang = fmax(overhang + dt * steering.overhang_rate, 0);
    steering.overhang_rate = (motion->overhang - overhang) / dt;
    for (int moment = 0; moment < MOMENTS; moment++) {
        const double part = moment / 2.0;
        const long double now = (long double)sim->s + part * dt;
        Radial *radial = &motion->radial[moment];
        *radial = sim->radial;
        radial->left += part * dt * steering.left_rate;
        radial->stretch += part * dt * steering.stretch_rate;
        radial->width = (double)(schwarzschild_scri_rho(sim->options.m, now) - radial->left +
                                 (1 - part) * overhang + part * motion->overhang);
        if (!(radial->width > 0))
            return FAIL(error, "a step to s = %.17g would pass timelike infinity", s);
        const Radial rate = grid_rate(sim, &steering, (double)now);
        plan_tracks(sim, &rate, moment, motion);
    }
    plan_slide(sim, motion);
    return true;
}

void follow_prepare_stage(const Sim *sim, const Motion *motion, int moment, int i, double *gauge,
                          Drift *drift, Stage *stage) {
    const Track *track = &motion->tracks[moment][i];
    const Stencil *stencil = stage->here.stencil;
    fill_gauge(sim, motion, moment, i, gauge);
    *drift = (Drift){.velocity = track->velocity, .slide = &motion->slide};
    for (int m = 0; m < stencil->flux_count; m++) {
        const Track *flux = track + (stencil->flux_first + m - stencil->behind);
        drift->flux_speed[m] = fabs(flux->velocity);
        stage->flux_scale[m] = sim->options.dissipation / flux->spacing;
    }
    stage->here.inverse_spacing = 1 / track->spacing;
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
        sim->following.shift[j] += motion->dt * motion->slide.shift[j];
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
    Slide slide;
    if (!steer(sim, &steering, &slide, error))
        return false;
    const double overhang = sim->options.rho[SIDE_RIGHT] - scri;
    sim->following.overhang = overhang > 1e-14 * scri ? overhang : 0;
    sim->following.active = true;
    bondi_carry_frame(sim, 0, NULL);
    return true;
}

bool sim_follow_violation(const Sim *sim, double *violation, Error *error) {
    const Range outside = {steering_probe(sim), sim->options.nrho};
    Values *values = survey_values(sim, outside, FIRST_CONSTRAINT, error);
    if (!values)
        return false;
    *violation = 0;
    for (size_t p = 0; p < (size_t)range_size(outside) * sim->options.ntheta; p++) {
        const Point *x = &values[p].x;
        const double scale = cabs(c_value(x->psi.k[2])) * sqrt(dot(x->u.t, x->u.t));
        for (int j = 0; j < 3; j++)
            *violation = fmax(*violation, cabs(c_value(values[p].G[j])) / scale);
    }
    free(values);
    return true;
}
