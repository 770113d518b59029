#include "evolve/health.h"

#include "grid/ranks.h"

#include <stdio.h>

/* Where the curves focus, chi grows as 1 / (time left); this keeps a step from jumping past. */
static const double BENDING_WEIGHT = 8;

double health_stable_step(const Summary *summary) {
    return RK4_LIMIT / fmax(summary->rate, BENDING_WEIGHT * summary->bending);
}

typedef double (*Badness)(const Point *x);

static double largest_field(const Point *x) {
    double largest = 0;
    for (int i = 0; i < EVOLVED_FIELDS; i++)
        largest = fmax(largest, isfinite(x->all[i]) ? fabs(x->all[i]) : INFINITY);
    return largest;
}

static double tilt(const Point *x) {
    return dot(x->u.n, x->u.n);
}

static double bending(const Point *x) {
    const Geometry *u = &x->u;
    return dot(u->chi[0], u->chi[0]) + dot(u->chi[1], u->chi[1]) + dot(u->chi[2], u->chi[2]);
}

typedef struct {
    char text[96];
    double rho, theta, phi;
} Place;

/* The last point of sim->next at which `badness` is largest. */
static Place worst_place(const Sim *sim, Badness badness) {
    const int points = sim_sphere_points(sim), ntheta = sim->options.ntheta;
    double worst = -1, where = 0;

    for (int i = sim->owned.first; i < sim->owned.end; i++)
        for (int p = 0; p < points; p++) {
            const Point x = shell_point(sim, sim_shell_of(sim, sim->next, i),
                                        sphere_point(sim->sphere, p % ntheta, p / ntheta));
            if (badness(&x) >= worst) {
                worst = badness(&x);
                where = (double)i * points + p;
            }
        }
    double worst_of_all = worst;
    ranks_max(&worst_of_all, 1);
    where = worst == worst_of_all ? where : 0;
    ranks_max(&where, 1);

    const int i = (int)(where / points), p = (int)fmod(where, points);
    Place place = {.rho = sim_rho(sim, i),
                   .theta = sim_theta(sim, p % ntheta),
                   .phi = sim_phi(sim, p / ntheta)};
    const int length = snprintf(place.text, sizeof place.text, "rho = %.6g, theta = %.4g",
                                sim_rho(sim, i), sim_theta(sim, p % ntheta));
    if (sim->options.nphi > 1)
        (void)snprintf(place.text + length, sizeof place.text - (size_t)length, ", phi = %.4g",
                       sim_phi(sim, p / ntheta));
    return place;
}

bool health_fail(const Sim *sim, double s, ErrorCode code, Error *error) {
    static const char *const causes[ERROR_CODES] = {
        [ERROR_NOT_FINITE] = "a value is no longer finite",
        [ERROR_NULL_SLICE] = "the slice turns null",
        [ERROR_CRITICAL_SET] =
            "the slice turns null where scri meets the cylinder at spacelike infinity,",
        [ERROR_FOCUSING] = "the step collapses",
    };
    const Badness badness = code == ERROR_FOCUSING ? bending : tilt;
    const Place place = worst_place(sim, code == ERROR_NOT_FINITE ? largest_field : badness);
    error_set(error, "%s at s = %.9g, %s", causes[code], s, place.text);
    error->code = code;
    error->s = s, error->rho = place.rho, error->theta = place.theta, error->phi = place.phi;
    return false;
}

bool health_check_data(const Sim *sim, const Summary *summary, const char *what, Error *error) {
    if (summary->tilt > sim->system->largest_tilt)
        return FAIL(error, "%s would make |n| = %.4g, and the slice is spacelike only below 1",
                    what, summary->tilt);
    if (summary->bad || !isfinite(summary->rate + summary->bending))
        return FAIL(error, "%s would make a field too large to be finite", what);
    return true;
}

bool health_accept_data(Sim *sim, const char *what, Error *error) {
    sim->summary = sim_measure(sim, sim->shells);
    sim_share_halo(sim, sim->shells);
    return health_check_data(sim, &sim->summary, what, error);
}
