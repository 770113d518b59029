#include "data/kappa.h"

#include "state/symmetry.h"

#include <stdlib.h>

/* dkappa/drho comes from a polynomial through nodes that lie within a spacing or two of the shell,
 * and never outside the domain. */
enum { REACH = 4, NODES = 2 * REACH + 1 };

/* The layers of one shell: kappa, and its derivatives. */
enum { VALUE, BY_RHO, BY_THETA, BY_PHI, LAYERS };

static void divide(double *values, int count, double by) {
    for (int i = 0; i < count; i++)
        values[i] /= by;
}

/* `gradient` is along (d/drho, d/dtheta, d/dphi / sin theta). */
static void rescale_point(Point *x, double kappa, const double gradient[3]) {
    Geometry *u = &x->u;
    for (int a = 0; a < 3; a++)
        u->f[a] -= (u->c[a] * gradient[0] + u->t[a] * gradient[1] + u->v[a] * gradient[2]) / kappa;
    const int frame = FIELD_INDEX(Geometry, c), schouten = FIELD_INDEX(Geometry, p);
    divide(u->all + frame, schouten - frame, kappa);
    divide(u->all + schouten, GEOMETRY_FIELDS - schouten, kappa * kappa);
    divide(x->psi.all, WEYL_FIELDS, kappa * kappa * kappa);
    x->gauge.Theta *= kappa;
    x->gauge.H /= kappa;
}

/* The derivative at node `own` of the Lagrange polynomial of another node, for unit spacing. */
static double slope_weight(int own, int node) {
    double weight = 1.0 / (node - own);
    for (int other = 0; other < NODES; other++)
        if (other != own && other != node)
            weight *= (double)(own - other) / (node - other);
    return weight;
}

static bool evaluate(const ScalarSource *function, double rho, double theta, double phi,
                     double *kappa, Error *error) {
    return function->at(function->context, rho, theta, phi, kappa, error) &&
           ((*kappa >= SHORTEST_LENGTH && *kappa <= LONGEST_LENGTH) ||
            FAIL(error,
                 "kappa must be from %g to %g, got %g at rho = %.6g, theta = %.4g, phi = %.4g",
                 SHORTEST_LENGTH, LONGEST_LENGTH, *kappa, rho, theta, phi));
}

static bool fill_layers(const Sim *sim, const ScalarSource *function, int i, double *layers,
                        Error *error) {
    const Sphere *sphere = sim->sphere;
    const int own = i == 0 ? 0 : i == sim->options.nrho - 1 ? NODES - 1 : REACH;
    const double rho = sim_rho(sim, i);
    const double step =
        fmin(radial_spacing(&sim->radial, i), i > 0 ? rho - sim_rho(sim, i - 1) : INFINITY) /
        (REACH + 1);
    double *value = layers + VALUE * sphere->layer, *by_rho = layers + BY_RHO * sphere->layer;
    for (int p = 0; p < sim_sphere_points(sim); p++) {
        const int j = p % sphere->ntheta, k = p / sphere->ntheta;
        const size_t at = sphere_point(sphere, j, k);
        double kappa[NODES];
        for (int node = 0; node < NODES; node++)
            if (!evaluate(function, rho + (node - own) * step, sim_theta(sim, j), sim_phi(sim, k),
                          &kappa[node], error))
                return false;
        value[at] = kappa[own];
        by_rho[at] = 0;
        for (int node = 0; node < NODES; node++)
            by_rho[at] +=
                node == own ? 0 : slope_weight(own, node) * (kappa[node] - kappa[own]) / step;
    }
    sphere_pad(sphere, sphere->nphi, value);
    sphere->kernel->differentiate(sphere, 1, &(bool){false}, value,
                                  layers + BY_THETA * sphere->layer,
                                  layers + BY_PHI * sphere->layer, layers + LAYERS * sphere->layer);
    return true;
}

static void rescale_shell(Sim *sim, int i, const double *layers) {
    const Sphere *sphere = sim->sphere;
    for (int p = 0; p < sim_sphere_points(sim); p++) {
        const int j = p % sphere->ntheta, k = p / sphere->ntheta;
        const double *at = layers + sphere_point(sphere, j, k);
        const double gradient[] = {at[BY_RHO * sphere->layer], at[BY_THETA * sphere->layer],
                                   at[BY_PHI * sphere->layer] * sphere->cosec[j]};
        Point x = sim_point(sim, i, sphere_point(sphere, j, k));
        rescale_point(&x, at[VALUE * sphere->layer], gradient);
        for (int field = 0; field < POINT_FIELDS; field++)
            sim_put(sim, i, field, j, k, x.all[field]);
    }
}

/* A function that is smooth at the centre has one value there, and opposite slopes in opposite
 * directions. */
static bool check_centre(const Sim *sim, const ScalarSource *function, Error *error) {
    const double near = 1e-6, rounding = 1e-9;
    double middle = 0, ahead = 0, behind = 0;
    if (!evaluate(function, 0, 0, 0, &middle, error))
        return false;
    for (int p = 0; p < sim_sphere_points(sim); p++) {
        const double theta = sim_theta(sim, p % sim->options.ntheta),
                     phi = sim_phi(sim, p / sim->options.ntheta);
        if (!evaluate(function, near, theta, phi, &ahead, error) ||
            !evaluate(function, near, M_PI - theta, phi + M_PI, &behind, error))
            return false;
        if (fabs(ahead + behind - 2 * middle) > rounding * middle)
            return FAIL(error,
                        "kappa must be smooth at the centre, and has a jump or a cusp there; build "
                        "it from such terms as cos(rho) and sin(rho) cos(theta)");
    }
    return true;
}

bool kappa_rescale(Sim *sim, const ScalarSource *function, Symmetry *symmetry, Error *error) {
    if (!function && sim->options.kappa == 1)
        return true;
    if (!function &&
        !option_within("kappa", sim->options.kappa, SHORTEST_LENGTH, LONGEST_LENGTH, error))
        return false;
    if (function && sim_end(sim, SIDE_LEFT)->open && !check_centre(sim, function, error))
        return false;
    const Sphere *sphere = sim->sphere;
    double *layers = memory_zeros(LAYERS * sphere->layer + sphere->work, sizeof *layers, error);
    bool ok = layers != NULL;
    for (size_t at = 0; ok && at < sphere->points; at++)
        layers[VALUE * sphere->layer + at] = sim->options.kappa;
    for (int i = sim->held.first; ok && i < sim->held.end; i++) {
        ok = !function || fill_layers(sim, function, i, layers, error);
        if (!ok)
            break;
        if (function)
            *symmetry &= scalar_symmetry(sphere, layers + VALUE * sphere->layer);
        rescale_shell(sim, i, layers);
        sphere->kernel->project(sphere, 5, 2, sim_field(sim, i, GEOMETRY_FIELDS, 0),
                                layers + LAYERS * sphere->layer);
    }
    free(layers);
    return ok;
}
