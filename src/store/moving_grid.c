#include "store/moving_grid.h"

#include "base/lapack.h"
#include "grid/ranks.h"
#include "scri/bondi.h"
#include "scri/follow.h"
#include "systems/anchored/handover/handover.h"
#include "systems/gauss/gauss.h"

#include <stdlib.h>

typedef struct {
    HandoverSchedule schedule;
    double epoch; /* the s at which the gauge functions are stored */
} MovingGrid;

static const Item items[] = {{"gauge_epoch", ITEM_NUMBER(MovingGrid, epoch), .since = 1}, {0}};

/* A slice of that grid varies in scale by orders of magnitude. So each of the four changes of gauge
 * is made on every shell, with an eta(x) that is a Chebyshev series. With fewer points for each
 * term, its fit has wiggles that the grid cannot carry. */
enum { MOST_TERMS = 19, POINTS_A_TERM = 6 };

typedef struct {
    int terms[REGAUGES];
    double eta[REGAUGES][MOST_TERMS];
    double *values; /* scratch for a fit: one for each point, then its matrix */
} Profiles;

/* The Chebyshev polynomials on [0, 1], and their derivatives. */
static void chebyshev(double x, double T[MOST_TERMS], double slope[MOST_TERMS]) {
    T[0] = 1, T[1] = 2 * x - 1;
    slope[0] = 0, slope[1] = 2;
    for (int n = 2; n < MOST_TERMS; n++) {
        T[n] = 2 * T[1] * T[n - 1] - T[n - 2];
        slope[n] = 4 * T[n - 1] + 2 * T[1] * slope[n - 1] - slope[n - 2];
    }
}

static void apply_profiles(const void *context, double x, ConnectionPoint *point) {
    const Profiles *profiles = context;
    double T[MOST_TERMS], T_slope[MOST_TERMS];
    chebyshev(x, T, T_slope);
    for (Regauge which = 0; which < REGAUGES && profiles->terms[which]; which++) {
        double eta = 0, slope = 0;
        for (int n = 0; n < profiles->terms[which]; n++) {
            eta += profiles->eta[which][n] * T[n];
            slope += profiles->eta[which][n] * T_slope[n];
        }
        regauge(which, eta, slope, point);
    }
}

static void fit_profiles(Rays *rays, void *context) {
    Profiles *profiles = context;
    const int count = rays->count, terms = int_min(count / POINTS_A_TERM, MOST_TERMS);
    double *wanted = profiles->values, *matrix = wanted + count;
    rays->regauge = apply_profiles;
    rays->context = profiles;
    for (Regauge which = 0; which < REGAUGES; which++) {
        for (int i = 0; i < count; i++) {
            double T[MOST_TERMS], slope[MOST_TERMS];
            chebyshev(i / (count - 1.0), T, slope);
            for (int n = 0; n < terms; n++)
                matrix[n * count + i] = T[n];
            wanted[i] = 0;
        }
        for (int p = 0; p < rays->spin.points; p++) {
            rays_trace(rays, p);
            for (int i = 0; i < count; i++)
                wanted[i] += rays->weights[p] * regauge_wanted(which, &rays->points[i]);
        }
        if (LAPACK(dgels, LAPACK_COL_MAJOR, 'N', count, terms, 1, matrix, count, wanted, count))
            wanted[0] = NAN;
        memcpy(profiles->eta[which], wanted, sizeof *wanted * terms);
        profiles->terms[which] = terms;
    }
}

static bool prepare(Sim *sim, double *limit, Error *error) {
    HandoverSchedule *schedule = sim->own;
    const size_t count = (size_t)int_max(sim->options.nrho, (int)schedule->nrho);
    Profiles profiles = {.values = memory_blank(count, sizeof(double) * (1 + MOST_TERMS), error)};
    const bool ok =
        ranks_all_ok(profiles.values != NULL, error) &&
        handover_when_due(sim, schedule, &(StandardForm){fit_profiles, &profiles}, limit, error);
    free(profiles.values);
    return ok && (sim->system != &moving_grid_system ||
                  FAIL_AS(error, ERROR_HANDOVER, "the stored grid is too short to be handed over"));
}

static bool restore(Sim *sim, Error *error) {
    return (sim->radial.width > 0 && fabs(sim->radial.stretch) < 100 && sim->options.ntheta > 1) ||
           FAIL(error, "the grid does not fit the options");
}

/* If the cut cannot be read, the file still opens, and the first step says so. */
static void resume(Sim *sim) {
    Error ignored;
    if (sim->following.active)
        return;
    handover_schedule(sim, sim->own, 0, 0);
    sim->following.active = true;
    sim->bondi.started = sim->bondi.started && follow_open_books(sim, &ignored);
}

static GaugeLayers gauge(const Sim *sim, int i) {
    return (GaugeLayers){sim_fixed(sim, i), sim->s - ((const MovingGrid *)sim->own)->epoch};
}

static bool can_follow(const Sim *sim, int nrho, double *s, Error *error) {
    *s = 0;
    return handover_takes(sim, nrho, error);
}

static void follow(Sim *sim, int nrho, double arrival) {
    handover_schedule(sim, sim->own, nrho, arrival);
}

const System moving_grid_system = {
    .name = "moving grid",
    .fields = &gauss_fields,
    .ends[SIDE_RIGHT] = &null_scri_end,
    .scri = &(const Scri){.can_follow = can_follow, .follow = follow},
    .state_size = sizeof(MovingGrid),
    .items = {handover_schedule_items, items},
    .radial = options_radial,
    .restore = restore,
    .resume = resume,
    .prepare = prepare,
    .measure = gauss_measure,
    .largest_tilt = 1 - 1e-9, /* far from the hole, |n| tends to 1 by right */
    .gauge = gauge,
};
