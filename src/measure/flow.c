/* Gundlach's fast flow ("Pseudospectral apparent horizon finders: an efficient new algorithm") has
 * dR/dtau = -pull, where the pull is the expansion with its harmonic l divided by about l (l + 1).
 * Here its steps are implicit, (drag + d pull/dR) step = -pull, and the drag dies away with the
 * pull. So the surface first follows the flow, which comes to rest only on a horizon that is
 * trapped within and free without, and then converges as in Newton's method. */
#include "measure/flow.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_STEPS = 80, VECTORS = 6 };

/* In spacings of the grid: the pull at which the surface has settled, and the step by which the
 * pull is differenced. Each is at least its part of the size of rho, which rounding sets. */
static const double SETTLED = 1e-9, SETTLED_ROUNDING = 1e-13;
static const double NUDGE = 1e-5, NUDGE_ROUNDING = 1e-9;

/* A pull that has stopped falling counts as settled, up to this many times the usual limit. */
static const double STALLED = 1e3;

static const double FIRST_DRAG = 0.5, MOST_DRAG = 1e8, LINEAR_GAIN = 1e-3;

bool flow_open(Flow *flow, const Band *band, int fields, Error *error) {
    Sphere *sphere = band->sim->sphere;
    *flow = (Flow){.band = band, .drag = FIRST_DRAG};
    if (!spin_open(&flow->spin, sphere, fields + 1, error))
        return false;
    const size_t points = (size_t)flow->spin.points, layers = POINT_FIELDS * sphere->layer;
    flow->points = memory_blank(points, sizeof *flow->points, error);
    flow->fields =
        memory_zeros(layers + surface_scratch(sphere) + (VECTORS + KRYLOV_VECTORS) * points,
                     sizeof(double), error);
    if (!flow->points || !flow->fields)
        return false;
    flow->scratch = flow->fields + layers;
    flow->spectrum = spin_field(&flow->spin);
    double **vectors[] = {&flow->weights,    &flow->R,    &flow->pull,       &flow->trial,
                          &flow->trial_pull, &flow->step, &flow->krylov_work};
    for (size_t i = 0; i <= VECTORS; i++)
        *vectors[i] = flow->scratch + surface_scratch(sphere) + i * points;
    surface_weights(sphere, flow->weights);
    for (size_t p = 0; p < points; p++)
        flow->R[p] = sim_rho(band->sim, band->start);
    return true;
}

void flow_close(const Flow *flow) {
    spin_close(&flow->spin);
    free(flow->points);
    free(flow->fields);
}

static double largest(const Flow *flow, const double *values) {
    double size = 0;
    for (int p = 0; p < flow->spin.points; p++)
        size = fmax(size, isfinite(values[p]) ? fabs(values[p]) : INFINITY);
    return size;
}

static double length(const Flow *flow, double spacings, double rounding) {
    const Sim *sim = flow->band->sim;
    const double size = fmax(fabs(sim_rho(sim, 0)), fabs(sim_rho(sim, sim->options.nrho - 1)));
    return fmax(spacings * radial_spacing(&sim->radial, flow->band->start), rounding * size);
}

/* Where the surface has left the band it is pulled back, so that it comes to rest close by. */
static void find_pull(Flow *flow, const double *R, double *pull) {
    const int count = flow->spin.points;
    for (int p = 0; p < count; p++)
        flow->spectrum[p] = band_sample(flow->band, p, R[p], flow->dropped, flow->fields);
    surface_measure(flow->spin.sphere, flow->fields, R, flow->points, flow->scratch);
    double mean = 0;
    for (int p = 0; p < count; p++) {
        flow->spectrum[p] += flow->points[p].expansion;
        mean += flow->weights[p] * creal(flow->spectrum[p]) / (4 * M_PI);
    }
    spin_apply(&flow->spin, INVERSE_LAPLACIAN, flow->spectrum);
    for (int p = 0; p < count; p++)
        pull[p] = mean - creal(flow->spectrum[p]);
}

static void pull_after(Flow *flow, double amount, const double *move, double *pull) {
    for (int p = 0; p < flow->spin.points; p++)
        flow->trial[p] = flow->R[p] + amount * move[p];
    find_pull(flow, flow->trial, pull);
}

static void apply_step(void *context, const double *move, double *out) {
    Flow *flow = context;
    const double nudge = length(flow, NUDGE, NUDGE_ROUNDING) / largest(flow, move);
    pull_after(flow, nudge, move, out);
    for (int p = 0; p < flow->spin.points; p++)
        out[p] = flow->drag * move[p] + (out[p] - flow->pull[p]) / nudge;
}

/* A step is refused if it runs against the flow, as one toward an inner horizon does, or if it
 * goes so far that the pull doubles. Returns the new pull's size, or infinity if refused. */
static double try_step(Flow *flow, double pull) {
    const Krylov system = {flow->spin.points, apply_step, flow, flow->krylov_work};
    (void)krylov_solve(&system, flow->pull, LINEAR_GAIN, KRYLOV_DEPTH, flow->step);
    if (!(krylov_dot(&system, flow->step, flow->pull) > 0))
        return INFINITY;
    pull_after(flow, -1, flow->step, flow->trial_pull);
    const double next = largest(flow, flow->trial_pull);
    if (next > 2 * pull)
        return INFINITY;
    memcpy(flow->R, flow->trial, sizeof(double) * flow->spin.points);
    memcpy(flow->pull, flow->trial_pull, sizeof(double) * flow->spin.points);
    return next;
}

bool flow_converge(Flow *flow) {
    const double settled = length(flow, SETTLED, SETTLED_ROUNDING);
    find_pull(flow, flow->R, flow->pull);
    double pull = largest(flow, flow->pull);
    for (int step = 0; step < MOST_STEPS && isfinite(pull) && flow->drag < MOST_DRAG; step++) {
        if (pull <= settled)
            return true;
        const double next = try_step(flow, pull);
        if (next > pull / 2 && pull <= STALLED * settled && flow->drag < FIRST_DRAG) {
            find_pull(flow, flow->R, flow->pull);
            return true;
        }
        if (isfinite(next)) {
            flow->drag *= fmin(next / pull, 1) / 2;
            pull = next;
        } else {
            flow->drag = fmax(4 * flow->drag, FIRST_DRAG / 8);
        }
    }
    return false;
}

double flow_pull_on(Flow *flow, double rho) {
    for (int p = 0; p < flow->spin.points; p++)
        flow->R[p] = rho;
    find_pull(flow, flow->R, flow->pull);
    return largest(flow, flow->pull);
}
