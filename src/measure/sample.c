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
    double *theta_weights; /* [theta][parity][j] */
    double *phi_weights;   /* [phi][parity of m][k] */
} Angles;

static double dot_product(const double *x, const double *y, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += x[i] * y[i];
    return sum;
}

/* item[theta][phi][need] */
static void interpolate_angles(const void *context, Visit shell) {
    double *ring = shell.scratch;

    const Angles *angles = context;
    const Sphere *sphere = angles->sphere;
    const int ntheta = sphere->ntheta, nphi = sphere->nphi, count = angles->needs->count;
    const int terms = nphi > 1 ? 2 * nphi : 1;
    for (int n = 0; n < count; n++) {
        const int index = angles->needs->index[n], odd = components()->odd[index];
        const double *layer = shell.layers + (size_t)index * sphere->layer;
        for (int t = 0; t < angles->thetas; t++) {
            for (int term = 0; term < terms; term++) {
                const size_t row = 2 * (size_t)t + (size_t)(odd != term / nphi);
                ring[term] = dot_product(angles->theta_weights + row * ntheta,
                                         layer + sphere_point(sphere, 0, term % nphi), ntheta);
            }
            for (int p = 0; p < angles->phis; p++)
                shell.item[((size_t)t * angles->phis + p) * count + n] =
                    dot_product(angles->phi_weights + 2 * (size_t)p * nphi, ring, terms);
        }
    }
}

static bool weigh_angles(Angles *angles, const Places *places, Error *error) {
    const int ntheta = angles->sphere->ntheta, nphi = angles->sphere->nphi;
    angles->theta_weights =
        memory_blank(2 * (size_t)angles->thetas, sizeof(double) * ntheta, error);
    angles->phi_weights = memory_blank(2 * (size_t)angles->phis, sizeof(double) * nphi, error);
    if (!angles->theta_weights || !angles->phi_weights)
        return false;
    for (size_t t = 0; t < (size_t)angles->thetas; t++)
        series_weights(ntheta, places->theta.at[t], angles->theta_weights + 2 * t * ntheta);
    for (size_t p = 0; p < (size_t)angles->phis; p++)
        series_phi_weights(nphi, places->phi.at[p], angles->phi_weights + 2 * p * nphi);
    return true;
}

/* Only from shells that are known; with no nodes if those on either side are not. */
static Lagrange weigh_rho(const Sim *sim, const Needs *needs, double rho) {
    const double index = sim_rho_index(sim, rho);
    const Range between = {(int)floor(index), (int)ceil(index) + 1};
    Range usable =
        range_overlap(sim_shells_and_ghosts(sim),
                      (Range){between.first - LAGRANGE_POINTS, between.end + LAGRANGE_POINTS});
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

static void interpolate_rho(const Sim *sim, const Survey *survey, const double *items, Axis rho,
                            Receiver receive, void *context) {
    const Needs *needs = survey->needs;
    const size_t directions = survey->item_size / (size_t)needs->count;
    Values values = {0};
    for (int r = 0; r < rho.count; r++) {
        const Lagrange lagrange = weigh_rho(sim, needs, rho.at[r]);
        const Lagrange polar = sim_polar_weights(sim, &lagrange, rho.at[r]);
        const int nodes = range_size(lagrange.nodes);
        const bool on_scri = sim_end(sim, SIDE_RIGHT)->on_scri &&
                             lagrange.nodes.first == sim_end_shell(sim, SIDE_RIGHT);
        const double *item =
            items + (size_t)(lagrange.nodes.first - survey->shells.first) * survey->item_size;
        for (size_t direction = 0; direction < directions; direction++) {
            for (int n = 0; n < needs->count; n++, item++) {
                const double *weight =
                    components()->at[needs->index[n]].polar ? polar.weight : lagrange.weight;
                double sum = 0;
                for (int node = 0; node < nodes; node++)
                    sum += weight[node] * item[(size_t)node * survey->item_size];
                values.all[needs->index[n]] = sum;
            }
            if (on_scri) /* and not its error, which would leave r finite */
                values.x.gauge.Theta = 0;
            receive(context, (size_t)r * directions + direction, nodes ? &values : NULL);
        }
    }
}

static bool visit_places(const Sim *sim, const Needs *needs, const Places *places, Receiver receive,
                         void *context, Error *error) {
    if (!check_places(sim, places, error))
        return false;
    if (!needs->count || !places->rho.count || !places->theta.count || !places->phi.count)
        return true;
    Angles angles = {sim->sphere, needs, places->theta.count, places->phi.count, NULL, NULL};
    Survey survey = {.needs = needs,
                     .shells = {sim->options.nrho, 0},
                     .item_size = (size_t)angles.thetas * angles.phis * needs->count,
                     .scratch = 2 * (size_t)sim->options.nphi,
                     .visit = interpolate_angles,
                     .context = &angles};
    for (int r = 0; r < places->rho.count; r++) {
        const Range nodes = weigh_rho(sim, needs, places->rho.at[r]).nodes;
        survey.shells = (Range){int_min(survey.shells.first, nodes.first),
                                int_max(survey.shells.end, nodes.end)};
    }
    double *items = NULL;
    if (ranks_all_ok(weigh_angles(&angles, places, error), error))
        items = survey_run(sim, &survey, error);
    const bool ok = items != NULL;
    if (ok)
        interpolate_rho(sim, &survey, items, places->rho, receive, context);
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
        const double end = sim_rho(sim, sim_end_shell(sim, side));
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
        if (places->rho.at[at % sampling.places / directions] <= 0) {
            double *parts = (double *)&values[at];
            parts[0] = centre_limit(parts[0]);
            parts[1] = centre_limit(parts[1]);
        }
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
