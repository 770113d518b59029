/* Values between the grid's points. The reals are interpolated, and the quantities then formed
 * from them, so r stays accurate close to scri. */
#include "grid/ranks.h"
#include "grid/series.h"
#include "measure/inspect.h"
#include "measure/survey.h"
#include "physics/characteristics.h"
#include "state/centre.h"

#include <stdlib.h>

/* Interpolation in the angles. The Fourier modes of even m have a real's own parity in theta, and
 * those of odd m the other. */
typedef struct {
    const Sphere *sphere;
    const Needs *needs;
    int thetas, phis;
    int sides;             /* 2 if the ghosts of the shells are wanted too, and else 1 */
    double *theta_weights; /* [side][theta][parity][j] */
    double *phi_weights;   /* [side][phi][parity of m][k] */
} Angles;

static double dot_product(const double *x, const double *y, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += x[i] * y[i];
    return sum;
}

/* item[theta][phi][need]; on side 1, for the shell's ghost. */
static void interpolate_side(const Angles *angles, int side, Visit shell) {
    double *ring = shell.scratch;
    const Sphere *sphere = angles->sphere;
    const int ntheta = sphere->ntheta, nphi = sphere->nphi, count = angles->needs->count;
    const int terms = nphi > 1 ? 2 * nphi : 1;
    for (int n = 0; n < count; n++) {
        const Reflection reflection =
            side ? components()->at[angles->needs->index[n]].reflection : (Reflection){0};
        const int index = angles->needs->index[n] + reflection.shift,
                  odd = components()->odd[index];
        const double *layer = shell.layers + (size_t)index * sphere->layer;
        for (int t = 0; t < angles->thetas; t++) {
            for (int term = 0; term < terms; term++) {
                const size_t row =
                    2 * (size_t)(side * angles->thetas + t) + (size_t)(odd != term / nphi);
                ring[term] = dot_product(angles->theta_weights + row * ntheta,
                                         layer + sphere_point(sphere, 0, term % nphi), ntheta);
            }
            for (int p = 0; p < angles->phis; p++)
                shell.item[((size_t)t * angles->phis + p) * count + n] =
                    (reflection.negated ? -1 : 1) *
                    dot_product(angles->phi_weights + 2 * (size_t)(side * angles->phis + p) * nphi,
                                ring, terms);
        }
    }
}

static size_t side_size(const Angles *angles) {
    return (size_t)angles->thetas * angles->phis * angles->needs->count;
}

static void interpolate_angles(const void *context, Visit shell) {
    const Angles *angles = context;
    for (int side = 0; side < angles->sides; side++, shell.item += side_size(angles))
        interpolate_side(angles, side, shell);
}

static bool weigh_angles(Angles *angles, const Places *places, Error *error) {
    const int ntheta = angles->sphere->ntheta, nphi = angles->sphere->nphi;
    const size_t thetas = (size_t)angles->thetas, phis = (size_t)angles->phis,
                 sides = (size_t)angles->sides;
    angles->theta_weights = memory_blank(2 * sides * thetas, sizeof(double) * ntheta, error);
    angles->phi_weights = memory_blank(2 * sides * phis, sizeof(double) * nphi, error);
    if (!angles->theta_weights || !angles->phi_weights)
        return false;
    for (size_t t = 0; t < sides * thetas; t++)
        series_weights(ntheta,
                       t < thetas ? places->theta.at[t] : M_PI - places->theta.at[t - thetas],
                       angles->theta_weights + 2 * t * ntheta);
    for (size_t p = 0; p < sides * phis; p++)
        series_phi_weights(nphi, p < phis ? places->phi.at[p] : places->phi.at[p - phis] + M_PI,
                           angles->phi_weights + 2 * p * nphi);
    return true;
}

/* Only from shells that are known; with no nodes if those on either side are not. */
static Lagrange weigh_rho(const Sim *sim, const Needs *needs, double rho) {
    const double index = sim_rho_index(sim, rho);
    if (sim_end(sim, SIDE_LEFT)->open)
        return lagrange_at(index, sim_shells_and_ghosts(sim));
    const Range between = {(int)floor(index), (int)ceil(index) + 1};
    Range usable = range_overlap(sim_all_shells(sim), (Range){between.first - LAGRANGE_POINTS,
                                                              between.end + LAGRANGE_POINTS});
    for (int i = usable.first; i < usable.end; i++) {
        if (survey_knows(sim, needs, i))
            continue;
        if (range_has(between, i))
            return (Lagrange){{between.first, between.first}, {0}};
        if (i < between.first)
            usable.first = i + 1;
        else
            usable.end = i;
    }
    return lagrange_at(index, usable);
}

static bool check_places(const Sim *sim, const Places *places, Error *error) {
    const double left = sim_end_rho(sim, SIDE_LEFT), right = sim_end_rho(sim, SIDE_RIGHT);
    const double slack = 1e-9 * (right - left) + 1e-15 * fabs(right);
    for (int i = 0; i < places->rho.count; i++)
        if (!(places->rho.at[i] >= left - slack && places->rho.at[i] <= right + slack))
            return FAIL(error, "rho must be from %.15g to %.15g, got %.15g", left, right,
                        places->rho.at[i]);
    for (int i = 0; i < places->theta.count; i++)
        if (!(fabs(places->theta.at[i] - M_PI_2) <= M_PI_2 + 1e-9))
            return FAIL(error, "theta must be from 0 to pi, got %g", places->theta.at[i]);
    for (int i = 0; i < places->phi.count; i++)
        if (!isfinite(places->phi.at[i]))
            return FAIL(error, "phi must be finite");
    const Axis axes[] = {places->rho, places->theta, places->phi};
    for (int i = 0; i < 3; i++)
        ranks_expect_same(axes[i].at, sizeof(double) * axes[i].count);
    return true;
}

/* Takes the values at place number `place`, which are NULL where they are not known. */
typedef void (*Receiver)(void *context, size_t place, const Values *values);

static void interpolate_rho(const Sim *sim, const Angles *angles, const Survey *survey,
                            const double *items, Axis rho, Receiver receive, void *context) {
    const Needs *needs = angles->needs;
    const size_t directions = (size_t)angles->thetas * angles->phis;
    Values values = {0};
    for (int r = 0; r < rho.count; r++) {
        const Lagrange lagrange = weigh_rho(sim, needs, rho.at[r]);
        const Lagrange polar = sim_polar_weights(sim, &lagrange, rho.at[r]);
        const int nodes = range_size(lagrange.nodes);
        const double *item[LAGRANGE_POINTS];
        for (int node = 0, i = lagrange.nodes.first; node < nodes; node++, i++)
            item[node] = items +
                         (size_t)((i < 0 ? -1 - i : i) - survey->shells.first) * survey->item_size +
                         (i < 0 ? side_size(angles) : 0);
        for (size_t direction = 0, at = 0; direction < directions; direction++) {
            for (int n = 0; n < needs->count; n++, at++) {
                const double *weight =
                    components()->at[needs->index[n]].polar ? polar.weight : lagrange.weight;
                double sum = 0;
                for (int node = 0; node < nodes; node++)
                    sum += weight[node] * item[node][at];
                values.all[needs->index[n]] = sum;
            }
            receive(context, (size_t)r * directions + direction, nodes ? &values : NULL);
        }
    }
}

/* Those, and what their ghosts are made from. */
static Needs with_images(const Needs *needs) {
    bool wanted[VALUE_COUNT] = {false};
    for (int n = 0; n < needs->count; n++) {
        const int index = needs->index[n];
        wanted[index] = wanted[index + components()->at[index].reflection.shift] = true;
    }
    return needs_of(wanted);
}

static bool visit_places(const Sim *sim, const Needs *needs, const Places *places, Receiver receive,
                         void *context, Error *error) {
    if (!check_places(sim, places, error))
        return false;
    if (!needs->count || !places->rho.count || !places->theta.count || !places->phi.count)
        return true;
    Range nodes = {sim->options.nrho, 0};
    for (int r = 0; r < places->rho.count; r++) {
        const Range own = weigh_rho(sim, needs, places->rho.at[r]).nodes;
        nodes = (Range){int_min(nodes.first, own.first), int_max(nodes.end, own.end)};
    }
    const bool ghosts = nodes.first < 0;
    const Needs read = ghosts ? with_images(needs) : *needs;
    Angles angles = {sim->sphere, needs, places->theta.count, places->phi.count,
                     .sides = 1 + ghosts};
    const Survey survey = {.needs = &read,
                           .shells = {int_max(nodes.first, 0), nodes.end},
                           .item_size = (size_t)angles.sides * side_size(&angles),
                           .scratch = 2 * (size_t)sim->options.nphi,
                           .visit = interpolate_angles,
                           .context = &angles};
    double *items = NULL;
    if (ranks_all_ok(weigh_angles(&angles, places, error), error))
        items = survey_run(sim, &survey, error);
    const bool ok = items != NULL;
    if (ok)
        interpolate_rho(sim, &angles, &survey, items, places->rho, receive, context);
    free(items);
    free(angles.theta_weights);
    free(angles.phi_weights);
    return ok;
}

typedef struct {
    QuantityList list;
    bool adapted;
    size_t places;
    double complex *out;
} Sampling;

static void receive_quantities(void *context, size_t place, const Values *values) {
    const Sampling *sampling = context;
    Values turned;
    if (values && sampling->adapted) {
        turned = *values;
        const Rotation frame = adapted_frame(values->x.u.c);
        turned.x.psi = weyl_rotate(&frame, &values->x.psi);
        values = &turned;
    }
    for (int i = 0; i < sampling->list.count; i++) {
        const Quantity *q = sampling->list.at[i];
        sampling->out[(size_t)i * sampling->places + place] =
            values ? q->value(q, values) : NAN + I * NAN;
    }
}

bool sim_sample(const Sim *sim, QuantityList list, const Places *places, bool adapted,
                double complex *values, Error *error) {
    for (int i = 0; i < list.count && adapted; i++)
        if (!range_has((Range){GEOMETRY_FIELDS, EVOLVED_FIELDS}, list.at[i]->needs[0].first))
            return FAIL(error, "the adapted frame is for psi0 ... psi4, not for %s",
                        list.at[i]->name);
    for (Side side = 0; side < SIDES && adapted; side++) {
        const double end = sim_end_rho(sim, side);
        for (int i = 0;
             i < places->rho.count && sim_end(sim, side)->uncrossed && !sim_end(sim, side)->open;
             i++)
            if (side == SIDE_RIGHT ? places->rho.at[i] >= end : places->rho.at[i] <= end)
                return FAIL(error,
                            "%s, at rho = %g, has no adapted frame, since nothing crosses it",
                            sim_end(sim, side)->uncrossed, end);
    }
    Needs needs = needs_range((Range){0, adapted ? EVOLVED_FIELDS : 0});
    needs_add(&needs, list.at, list.count);
    Sampling sampling = {.list = list, .adapted = adapted};
    sampling.places = (size_t)places->rho.count * places->theta.count * places->phi.count;
    sampling.out = values;
    if (!visit_places(sim, &needs, places, receive_quantities, &sampling, error))
        return false;
    const size_t directions = (size_t)places->theta.count * places->phi.count;
    for (size_t at = 0; sim_end(sim, SIDE_LEFT)->open && at < list.count * sampling.places; at++)
        if (places->rho.at[at % sampling.places / directions] <= 0)
            values[at] = CMPLX(centre_limit(creal(values[at])), centre_limit(cimag(values[at])));
    return true;
}

/* Those of the conformal Gauss gauge that starts on the slice, times the lapse, less the shift. */
static void receive_speeds(void *context, size_t place, const Values *values) {
    double *speeds = (double *)context + 5 * place;
    for (int k = 0; k < 5; k++)
        speeds[k] = NAN;
    for (int k = 0; k < 5 && values; k++) {
        const double *t = values->time_vector;
        const double lapse = t[0] + dot(t + 1, values->x.u.n), shift = dot(t + 1, values->x.u.c);
        speeds[k] = lapse * characteristic_speed(&values->x.u, k) - shift;
    }
}

bool sim_speeds(const Sim *sim, double rho, double theta, double phi, double speeds[5],
                Error *error) {
    Needs needs = needs_range((Range){FIELD_INDEX(Geometry, n), FIELD_INDEX(Geometry, t)});
    for (int index = FIRST_TIME_VECTOR; index < FIRST_G; index++)
        needs.index[needs.count++] = index;
    const Places place = {{&rho, 1}, {&theta, 1}, {&phi, 1}};
    return visit_places(sim, &needs, &place, receive_speeds, speeds, error);
}

double sim_stop_time(const Sim *sim, double rho) {
    const double index = radial_index(&sim->radial, rho);
    const int below = (int)floor(index), above = (int)ceil(index);
    if (!sim->system->stop_time)
        return 0;
    const double first = sim->system->stop_time(sim, below),
                 second = sim->system->stop_time(sim, above);
    return first > 0 && second > 0 ? fmin(first, second) : fmax(first, second);
}
