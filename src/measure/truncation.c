/* With D the undivided difference, a centred stencil of order 4 errs by D^5 psi / 30, and one of
 * order 8 by D^9 psi / 630, for each cell that the wave moves. The dissipation takes a further
 * epsilon D^2p psi / 4^p for each cell that the fastest light moves. */
#include "measure/truncation.h"

#include "measure/survey.h"

#include <stdlib.h>

enum { PROBES = 3 };

typedef struct {
    double complex psi[PROBES];
    double c, n;
    double weight;
} Shell;

typedef struct {
    const Sim *sim;
    int field;
} Request;

/* A ray near scri lies far out, where a wave of a given energy has a psi_0 that grows as a high
 * power of the radius. The weight (Theta / Theta at s = 0)^4 takes that out. */
static void read_shell(const void *context, Visit visit) {
    const Request *request = context;
    const Sphere *sphere = request->sim->sphere;
    Shell *shell = (Shell *)visit.item;
    const size_t layer = sphere->layer;
    const double *x = NULL;
    for (int p = 0; p < PROBES; p++) {
        x = visit.layers + sphere_point(sphere, p * sphere->ntheta / 4, p % sphere->nphi);
        shell->psi[p] = x[request->field * layer] + I * x[(request->field + 1) * layer];
    }
    shell->c = fabs(x[FIELD_INDEX(Geometry, c) * layer]);
    shell->n = fabs(x[FIELD_INDEX(Geometry, n) * layer]);
    Gauge now;
    for (size_t i = 0; i < GAUGE_FIELDS; i++)
        now.all[i] = x[(EVOLVED_FIELDS + i) * layer];
    const double left = now.Theta / gauge_after(&now, -sim_time(request->sim)).Theta;
    shell->weight = left > 0 ? pow(fmin(left, 1), 4) : 0;
}

/* The largest modulus of the difference of that degree, from the shell `first` on. */
static double difference(const Shell *first, int degree) {
    double largest = 0;
    for (int p = 0; p < PROBES; p++) {
        double complex sum = 0;
        double binomial = 1;
        for (int k = 0; k <= degree; k++) {
            sum += binomial * first[k].psi[p];
            binomial *= (double)(k - degree) / (k + 1);
        }
        largest = fmax(largest, creal(sum) * creal(sum) + cimag(sum) * cimag(sum));
    }
    return sqrt(largest);
}

bool sim_truncation(const Sim *sim, Side side, Truncation *truncation, Error *error) {
    const Request request = {sim, GEOMETRY_FIELDS + (side == SIDE_RIGHT ? 0 : WEYL_FIELDS - 2)};
    Needs needs = {
        4, {FIELD_INDEX(Geometry, n), FIELD_INDEX(Geometry, c), request.field, request.field + 1}};
    for (int i = EVOLVED_FIELDS; i < POINT_FIELDS; i++)
        needs.index[needs.count++] = i;
    const Survey survey = {.needs = &needs,
                           .shells = sim_all_shells(sim),
                           .item_size = sizeof(Shell) / sizeof(double),
                           .visit = read_shell,
                           .context = &request};
    Shell *shells = (Shell *)survey_run(sim, &survey, error);
    if (!shells)
        return false;
    const SimOptions *options = sim_options(sim);
    const int order = options->order, p = order == 4 ? 4 : 5;
    *truncation = (Truncation){0};
    for (int i = 0; i < options->nrho; i++) {
        const Shell *shell = &shells[i];
        const double pace = shell->c / fabs(sim_rho(sim, i) - sim_rho(sim, i > 0 ? i - 1 : 1));
        truncation->size = fmax(truncation->size, shell->weight * difference(shell, 0));
        truncation->crossing += (1 + shell->n) / pace;
        if (i < p || i + p >= options->nrho)
            continue;
        const double lag = difference(shell - order / 2, order + 1) / (order == 4 ? 30 : 630);
        const double loss = options->dissipation * difference(shell - p, 2 * p) / (1 << 2 * p);
        truncation->rate =
            fmax(truncation->rate,
                 shells[i + p].weight * pace * (lag / (1 + shell->n) + loss / (1 - shell->n)));
    }
    free(shells);
    return true;
}
