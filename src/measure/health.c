#include "measure/health.h"

#include "grid/ranks.h"

#include <stdio.h>

/* RK4 is stable on the imaginary axis up to 2 sqrt 2. */
static const double RK4_LIMIT = 2.8;

/* The step shrinks with 1 - |n|, so |n| = 1 itself is never reached. */
static const double LARGEST_TILT = 0.999;

/* Where the curves focus, chi grows as 1 / (time left); this keeps a step from jumping past. */
static const double BENDING_WEIGHT = 8;

/* A step has collapsed when it is this part of the first. */
static const double COLLAPSE = 1e-5;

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
    Sim next = *sim;
    next.shells = sim->next;
    for (int i = sim->owned.first; i < sim->owned.end; i++)
        for (int p = 0; p < points; p++) {
            const Point x = sim_point(&next, i, sphere_point(sim->sphere, p % ntheta, p / ntheta));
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

static bool report(const Sim *sim, double s, const char *cause, Badness badness, const char *advice,
                   Error *error) {
    const double stable = health_stable_step(&sim->summary);
    char unstable[160];
    if (s - sim->s > stable) {
        (void)snprintf(unstable, sizeof unstable,
                       "The step %.3g is above the stable one, %.3g: try %s", s - sim->s, stable,
                       sim->options.dt > 0 && !sim->anchor.active ? "a smaller dt, or leave dt out"
                                                                  : "a cfl below 1");
        advice = unstable;
    }
    const Place place = worst_place(sim, badness);
    error_set(error, "%s at s = %.9g, %s. %s. The simulation stays at its last good step, s = %.9g",
              cause, s, place.text, advice, sim->s);
    error->code = badness == tilt      ? ERROR_NULL_SLICE
                  : badness == bending ? ERROR_FOCUSING
                                       : ERROR_NOT_FINITE;
    error->s = s, error->rho = place.rho, error->theta = place.theta, error->phi = place.phi;
    return false;
}

/* On the moving grid of format 1 |n| tends to 1 by right, far from the hole. */
static bool too_tilted(const Sim *sim, const Summary *summary) {
    return !sim->options.spherical &&
           summary->tilt > (sim->following.moved ? 1 - 1e-9 : LARGEST_TILT);
}

/* Whether sim->next is all but null on the cylinder, where |n| = s. */
static bool nears_top_of_cylinder(const Sim *sim) {
    const int last = sim_end_shell(sim, SIDE_RIGHT);
    if (!sim->options.cylinder)
        return false;
    double n = 0;
    for (size_t point = 0; point < sim->sphere->points && range_has(sim->owned, last); point++)
        n = fmax(n, sim_shell_of(sim, sim->next,
                                 last)[shell_index(sim->sphere, FIELD_INDEX(Geometry, n), point)]);
    ranks_max(&n, 1);
    return n > LARGEST_TILT * LARGEST_TILT;
}

bool health_check_step(const Sim *sim, const Summary *summary, double s, Error *error) {
    if (sim->anchor.active)
        return !(summary->bad || too_tilted(sim, summary)) ||
               report(sim, s, summary->bad ? "a value is no longer finite" : "the slice turns null",
                      summary->bad ? largest_field : tilt,
                      "Try more points or a weaker wave. A hole that spins fast needs a grid like "
                      "gcfe.kerr's own, whose spheres are centred on it and whose right end is "
                      "near 2.5 m",
                      error);
    if (summary->bad)
        return report(sim, s, "a value is no longer finite", largest_field,
                      "Try a weaker wave, a finer grid or a smaller cfl", error);
    if (too_tilted(sim, summary) && nears_top_of_cylinder(sim))
        return report(
            sim, s, "the slice turns null where scri meets the cylinder at spacelike infinity,",
            tilt,
            "This is the critical set, where the equations stop being hyperbolic, and no step size "
            "helps: end a little before it. A run with spherical = true goes past it",
            error);
    if (too_tilted(sim, summary) && sim->following.active)
        return report(
            sim, s, "the slice turns null", tilt,
            "Scri cannot be followed on, since the left end is still outside the horizon: let rho "
            "start on the hole's throat or inside its horizon, and give a slice Theta = \"auto\"",
            error);
    if (too_tilted(sim, summary))
        return report(
            sim, s, "the slice turns null", tilt,
            "This is the gauge, and no step size helps: try an earlier end, a range of rho "
            "that leaves that place out, or follow_scri",
            error);
    const double stable = health_stable_step(summary);
    const bool collapsed = !(stable > COLLAPSE * sim->first_step);
    if (collapsed || (s - sim->s) * summary->bending > RK4_LIMIT)
        return report(
            sim, s, "the step collapses", bending,
            "The curves meet a singularity or a caustic there: try an earlier end, a weaker "
            "wave, or a range of rho that leaves that place out",
            error);
    return true;
}

bool health_check_data(const Sim *sim, const Summary *summary, const char *what, Error *error) {
    if (too_tilted(sim, summary))
        return FAIL(error, "%s would make |n| = %.4g, and the slice is spacelike only below 1",
                    what, summary->tilt);
    if (summary->bad || (!sim->options.spherical && !isfinite(summary->rate + summary->bending)))
        return FAIL(error, "%s would make a field too large to be finite", what);
    return true;
}
