#include "solver/steering.h"

#include "grid/series.h"
#include "physics/boundary.h"
#include "physics/exact.h"
#include "physics/spinors.h"
#include "solver/survey.h"

#include <stdlib.h>

/* The left end outruns light by this factor, and faster by GAIN as 2m/r passes DEPTH. */
static const double OUTRUN = 1.05, GAIN = 5, DEPTH = 1.05;

/* In units of one over the time left. Each of the first two beats the growth that it counters. */
static const double BEND_RATE = 2, TILT_RATE = 4, OVERHANG_RATE = 10;

/* The step in log r from shell to shell that the stretch aims at, between the left end and the
 * probe. The closure there makes the largest errors; a finer step costs time, and points far out.
 */
static double wanted_log_r_step(const Sim *sim) {
    const double intervals = sim->options.nrho - 1;
    return fmin(fmax(0.02, 0.8 / intervals), 1.6 / intervals);
}

/* The radius at which Schwarzschild's curvature is that at x; it does not depend on the frame. */
static double curvature_radius(double m, const Point *x) {
    return cbrt(m / sqrt(cabs(weyl_invariant_I(&x->psi)) / 3)) / x->gauge.Theta;
}

static double mean_log_radius(const Sim *sim, const Values *shell) {
    double sum = 0;
    for (int j = 0; j < sim->options.ntheta; j++)
        sum += log(curvature_radius(sim->options.m, &shell[j].x));
    return sum / sim->options.ntheta;
}

/* The push rises steeply close to the singularity. It is rounded off at zero, to stay smooth in
 * theta. An end that starts beyond the throat hurries through it. */
static double left_speed(const Sim *sim, const Point *x) {
    const double m = sim->options.m;
    const double depth = 2 * m / curvature_radius(m, x) - DEPTH;
    const double push =
        GAIN * (sim->radial.left < m / 2 ? fmax(depth, 0.5) : depth * (1 + GAIN * depth * depth));
    return characteristic_speed(&x->u, 4) * (OUTRUN + (push + hypot(push, 0.1)) / 2);
}

/* The mean speed moves the grid, and what depends on theta relabels the curves. Differences come
 * first, so that a spherical state gets no shift from rounding. */
static double steer_left_end(const Sim *sim, const Values *left, Slide *slide) {
    const int ntheta = sim->options.ntheta;
    const double first = left_speed(sim, &left[0].x);
    double mean = 0;
    for (int j = 0; j < ntheta; j++) {
        slide->shift[j] = left_speed(sim, &left[j].x) - first;
        mean += slide->shift[j] / ntheta;
    }
    for (int j = 0; j < ntheta; j++)
        slide->shift[j] -= mean;
    return first + mean;
}

/* The curves that hover at the hole are unstable sideways too, and a wave would make them cross.
 * Bending them so that psi_1 dies away keeps them radial: a turn mu of the triad changes psi_1 by
 * (3/2) (mu_3 + i mu_2) psi_2. */
static void steer_bend(const Point *x, double rate, int j, Slide *slide) {
    const double complex turn = -rate * c_value(x->psi.k[1]) / (1.5 * c_value(x->psi.k[2]));
    slide->bend[0][j] = creal(turn) * x->gauge.h[0] / x->gauge.Theta;
    slide->bend[1][j] = -cimag(turn) * x->gauge.h[0] / x->gauge.Theta;
}

/* An error in n or c along t or v amounts to a fixed error in s or rho, which grows against the
 * shrinking grid. The first gauge constraint shows that of n, as -z dn. */
static double time_error(const Values *values, const double direction[3]) {
    return -dot(values->constraints.gauge_h, direction) /
           (values->x.gauge.z * dot(direction, direction));
}

/* G_0 shows that of c along t, as -dc_2 (dpsi_2/drho) (1 + n_1) / (sqrt 2 (1 - n_1/2)). */
static double polar_label_error(const Values *values, double log_r_slope) {
    const Geometry *u = &values->x.u;
    const double psi2_slope = -3 * log_r_slope * values->x.psi.k[2].re;
    return -M_SQRT2 * values->G[0].re * (1 - u->n[0] / 2) / ((1 + u->n[0]) * psi2_slope * u->t[1]);
}

/* The torsion shows dc = v e(theta), as (t x v) d(e sin theta)/dtheta / sin theta. */
static void axial_label_errors(const Sim *sim, const Values *probe, double *errors) {
    const int n = sim->options.ntheta;
    double series[MAX_NTHETA];
    for (int j = 0; j < n; j++)
        errors[j] = probe[j].constraints.torsion_c[0] / cross(probe[j].x.u.t, probe[j].x.u.v, 0) *
                    sin(sim_theta(sim, j));
    series_sine_coefficients(n, errors, series);

    /* The highest sine has no derivative on the grid, so all of it counts as error. */
    double highest = 0;
    for (int j = 0; j < n; j++)
        highest += (j % 2 ? -1 : 1) * probe[j].x.u.c[2] / (probe[j].x.u.v[2] * n);

    /* The constants make the integral vanish at both poles. */
    for (int j = 0; j < n; j++) {
        const double theta = sim_theta(sim, j);
        errors[j] = j % 2 ? -highest : highest;
        for (int k = 2; k <= n; k++)
            errors[j] +=
                series[k - 1] * ((k % 2 ? cos(theta) : 1) - cos(k * theta)) / (k * sin(theta));
    }
}

/* Close to the throat h and z vanish, and nothing has had time to grow. */
static void steer_probe(const Sim *sim, const Values *probe, double log_r_slope, double time_left,
                        Slide *slide) {
    const double rate = TILT_RATE / time_left;
    slide->bends = sim->radial.left > sim->options.m;
    axial_label_errors(sim, probe, slide->label_tilt[1]);
    for (int j = 0; j < sim->options.ntheta; j++) {
        if (!slide->bends) {
            for (int i = 0; i < 2; i++)
                slide->bend[i][j] = slide->time_tilt[i][j] = slide->label_tilt[i][j] = 0;
            continue;
        }
        steer_bend(&probe[j].x, BEND_RATE / time_left, j, slide);
        slide->time_tilt[0][j] = rate * time_error(&probe[j], probe[j].x.u.t);
        slide->time_tilt[1][j] = rate * time_error(&probe[j], probe[j].x.u.v);
        slide->label_tilt[0][j] = rate * polar_label_error(&probe[j], log_r_slope);
        slide->label_tilt[1][j] *= rate;
    }
}

static bool steer_by(const Sim *sim, const Values *left, const Values *probe, int probe_shell,
                     Steering *steering, Slide *slide, Error *error) {
    const double m = sim->options.m, log_r = mean_log_radius(sim, left);
    steering->left_rate = steer_left_end(sim, left, slide);
    if ((sim->radial.left > m / 2 && !(log_r < log(2.5 * m))) || !isfinite(steering->left_rate))
        return FAIL(
            error,
            "the left end of the grid is outside the horizon at s = %.9g, so scri cannot be "
            "followed; let rho start at the throat, m/2",
            sim->s);
    const double overhang = sim->following.overhang, width = sim->radial.width;
    const double time_left = (overhang - width) / schwarzschild_scri_speed(m, sim->s);
    const double log_r_step = fmax(mean_log_radius(sim, probe) - log_r, 1e-3) / probe_shell;
    steer_probe(sim, probe, log_r_step / radial_spacing(&sim->radial, probe_shell), time_left,
                slide);

    /* In the end the hole's width in rho shrinks as the time left to the power sqrt 2. */
    const double excess = log(log_r_step / wanted_log_r_step(sim));
    steering->stretch_rate = fmax(M_SQRT2 - 1 + excess, 0) / time_left;
    steering->overhang_rate = overhang > 0 ? -OVERHANG_RATE * width / time_left : 0;
    steering->time_left = time_left;
    return true;
}

bool steer(const Sim *sim, Steering *steering, Slide *slide, Error *error) {
    const int probe_shell = steering_probe(sim);
    Values *left = survey_values(sim, (Range){0, 1}, POINT_FIELDS, error);
    Values *probe =
        left ? survey_values(sim, (Range){probe_shell, probe_shell + 1}, VALUE_COUNT, error) : NULL;
    const bool ok = probe && steer_by(sim, left, probe, probe_shell, steering, slide, error);
    free(left);
    free(probe);
    return ok;
}
