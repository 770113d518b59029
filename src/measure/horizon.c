#include "measure/horizon.h"

#include "base/memory.h"
#include "grid/ranks.h"
#include "grid/series.h"
#include "measure/rotation.h"

#include <stdlib.h>

/* A horizon that passes an end by less than this many spacings lies on it. */
static const double ON_THE_END = 1e-3;

/* A surface whose mass is in more doubt than this is not reported. */
static const double MOST_DOUBT = 1e-2;

double shape_rho(const Shape *shape, double theta, double phi) {
    double along_theta[2 * MAX_NTHETA], along_phi[2 * MAX_NPHI], sum = 0;
    series_weights(shape->ntheta, theta, along_theta);
    series_phi_weights(shape->nphi, phi, along_phi);
    for (int k = 0; k < shape->nphi; k++)
        for (int j = 0; j < shape->ntheta; j++)
            sum += shape->rho[k * shape->ntheta + j] *
                   (along_phi[k] * along_theta[j] +
                    along_phi[shape->nphi + k] * along_theta[shape->ntheta + j]);
    return sum;
}

static void take_shape(const Flow *flow, Horizon *horizon) {
    const Shape *shape = &horizon->shape;
    horizon->rho_min = INFINITY;
    horizon->rho_max = -INFINITY;
    for (int p = 0; p < flow->spin.points; p++)
        shape->rho[p] = flow->R[p];

    /* The extremes often lie where the grid has no point: on a pole, or on the equator. */
    for (int p = -2 - shape->nphi; p < flow->spin.points; p++) {
        const double rho = p >= 0    ? flow->R[p]
                           : p >= -2 ? shape_rho(shape, (p + 2) * M_PI, 0)
                                     : shape_rho(shape, M_PI_2, series_phi(shape->nphi, p));
        horizon->rho_min = fmin(horizon->rho_min, rho);
        horizon->rho_max = fmax(horizon->rho_max, rho);
    }
}

/* Also puts an extent that is within rounding of an end on that end. */
static bool lies_in_band(const Band *band, Horizon *horizon) {
    const Sim *sim = band->sim;
    const int first = band->shells.first, last = band->shells.end - 1;
    const double left = sim_rho(sim, first), right = sim_rho(sim, last);
    if (horizon->rho_max > right + ON_THE_END * radial_spacing(&sim->radial, last))
        return FAIL(
            &horizon->reason,
            "light is trapped out to rho = %.6g, where %s, so a horizon would lie beyond that",
            right, last == sim->options.nrho - 1 ? "the grid ends" : "the search ends");
    if (horizon->rho_min < left - ON_THE_END * radial_spacing(&sim->radial, first))
        return FAIL(&horizon->reason,
                    "no horizon lies wholly outside rho = %.6g, where %s; if there is one, it "
                    "reaches further in%s",
                    left, first == 0 ? "the grid starts" : "the search ends",
                    sim->options.lambda < 0 && sim_end(sim, SIDE_LEFT)->excised
                        ? ", as it may for a moment under a strong wave"
                    : sim_end(sim, SIDE_LEFT)->excised
                        ? ", as a fast spin's may for some 5m after the hand-over"
                        : "");
    horizon->rho_min = fmin(fmax(horizon->rho_min, left), right);
    horizon->rho_max = fmin(fmax(horizon->rho_max, left), right);
    return true;
}

static double area_of(const Flow *flow) {
    double area = 0;
    for (int p = 0; p < flow->spin.points; p++)
        area += flow->weights[p] * flow->points[p].area;
    return area;
}

/* From the last terms of the area element's series, as parts of its mean. A term that is left out
 * enters the area in its square, and in theta also through the quadrature, over n^2. */
static double angular_doubt(const Flow *flow, double area) {
    const Spin *spin = &flow->spin;
    const int n = spin->sphere->ntheta, m = sphere_largest_m(spin->sphere->nphi);
    double complex terms[4] = {0};
    for (int p = 0; p < spin->points; p++)
        for (int i = 0; i < 2; i++) {
            const double part = 8 * M_PI * flow->points[p].area / (area * spin->points);
            terms[i] += n - 1 - i > 0 ? part * cos((n - 1 - i) * spin_theta(spin, p)) : 0;
            terms[2 + i] += m - i > 0 ? part * cexp(I * (m - i) * spin_phi(spin, p)) : 0;
        }
    const double in_theta = fmax(cabs(terms[0]), cabs(terms[1]));
    return in_theta * (in_theta + 1.0 / (n * n)) + pow(fmax(cabs(terms[2]), cabs(terms[3])), 2);
}

/* How far the mass moves when the fields are interpolated at one order less. That may vanish by
 * chance, so two orders less are tried too, which err some four times more. */
static double radial_doubt(Flow *flow, double area) {
    double doubt = 0;
    for (flow->dropped = 1; flow->dropped <= 2; flow->dropped++) {
        const double change = flow_converge(flow) ? fabs(area_of(flow) / area - 1) / 2 : INFINITY;
        doubt = fmax(doubt, flow->dropped == 1 ? change : change / 4);
    }
    return doubt;
}

/* A fast spin's throat is far narrower than a cell, so the flow can slip past it between the
 * shells. On the shell itself the fields are right. */
static bool lies_on_throat(Flow *flow, Horizon *horizon) {
    const Sim *sim = flow->band->sim;
    if (!sim->options.on_throat[SIDE_LEFT] || flow->band->shells.first > 0 ||
        horizon->rho_min >= sim_rho(sim, 0) ||
        !(flow_pull_on(flow, sim_rho(sim, 0)) <= ON_THE_END * radial_spacing(&sim->radial, 0)))
        return false;
    take_shape(flow, horizon);
    return lies_in_band(flow->band, horizon);
}

/* False, with the reason, if there is no horizon to report. */
static bool examine(Flow *flow, CutFrame *frames, Horizon *horizon) {
    const bool settled = flow_converge(flow);
    take_shape(flow, horizon);
    const bool on_shell = !lies_in_band(flow->band, horizon);
    if (on_shell && !lies_on_throat(flow, horizon))
        return false;
    if (!settled && !on_shell)
        return FAIL(
            &horizon->reason,
            "light is trapped in places out to rho = %.6g, but the search for a horizon did "
            "not converge; if there is one, a finer grid may show it",
            sim_rho(flow->band->sim, flow->band->start));
    horizon->area = area_of(flow);
    horizon->irreducible = sqrt(horizon->area / (16 * M_PI));
    const bool measured = !frames || rotation_spin(flow, frames, horizon->spin);
    horizon->J = sqrt(dot(horizon->spin, horizon->spin));
    horizon->mass = hypot(horizon->irreducible, horizon->J / (2 * horizon->irreducible));

    const double angular = angular_doubt(flow, horizon->area);
    const double radial = on_shell ? 0 : radial_doubt(flow, horizon->area);
    horizon->doubt = angular + radial;
    horizon->doubt_is_radial = radial > angular;
    if (!(horizon->doubt <= MOST_DOUBT))
        return FAIL(&horizon->reason,
                    "there seems to be a horizon near rho = %.6g, but the grid is too coarse in %s "
                    "to resolve it",
                    horizon->rho_max, horizon->doubt_is_radial ? "rho" : "the angles");
    return measured || FAIL(&horizon->reason,
                            "the horizon near rho = %.6g is too far from round, in these "
                            "coordinates, for its spin to be measured",
                            horizon->rho_max);
}

static const char *why_no_band(const Band *band) {
    if (!band->physical)
        return "every shell lies beyond scri or the singularity";
    if (band->singular)
        return "light leaves every shell short of the singularity; the grid is too coarse in rho "
               "to show a horizon between them";
    return "light leaves every sphere of the grid, so no horizon lies on it";
}

bool sim_horizon(const Sim *sim, bool with_spin, Horizon *horizon, Error *error) {
    *horizon = (Horizon){.shape = {sim->options.ntheta, sim->options.nphi, horizon->shape.rho}};
    Band band;
    if (!band_find(sim, &band, error))
        return false;
    if (!band.values) {
        error_set(&horizon->reason, "%s", why_no_band(&band));
        return true;
    }
    Flow flow;
    CutFrame *frames = memory_blank((size_t)sim_sphere_points(sim), sizeof *frames, error);
    const bool ready = flow_open(&flow, &band, ROTATION_FIELDS, error) && frames;
    const bool ok = ranks_all_ok(ready, error) && ready;
    if (ok)
        horizon->found = examine(&flow, with_spin ? frames : NULL, horizon);
    flow_close(&flow);
    free(frames);
    free(band.values);
    return ok;
}
