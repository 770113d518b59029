/* The passes differentiate twice in rho, for which the SBP closures are far too rough. So they run
 * on nodes of their own: ones spaced like the shells that reach past both ends, with the centred
 * eighth- order stencil; or Chebyshev points, where the data are not defined out there. */
#include "data/recipe.h"

#include "physics/components.h"
#include "state/symmetry.h"

#include <stdlib.h>

enum {
    RADIUS = SBP_MAX_RADIUS,
    GHOSTS = 2 * RADIUS,
    CHEBYSHEV_NODES = 40, /* more only add rounding */
    MOST_REFINEMENT = 32,
};

typedef struct {
    Sim *sim;
    const SliceSource *source;
    Symmetry *symmetry;
    int refinement;    /* nodes for each spacing of the grid; 0 for Chebyshev points */
    Range window;      /* the nodes in memory */
    double *passes[2]; /* the results of the first two passes: POINT_FIELDS layers a node */
    double *slopes;    /* d/drho, d/dtheta and d/dphi of one node, then the angular work space */
} Recipe;

static size_t node_size(const Recipe *recipe) {
    return POINT_FIELDS * recipe->sim->sphere->layer;
}

static double *node_at(const Recipe *recipe, int pass, int node) {
    return recipe->passes[pass] + (size_t)(node - recipe->window.first) * node_size(recipe);
}

static double node_rho(const Recipe *recipe, int node) {
    const Radial *radial = &recipe->sim->radial;
    if (!recipe->refinement)
        return node == CHEBYSHEV_NODES - 1
                   ? recipe->sim->options.rho[SIDE_RIGHT]
                   : radial->left +
                         radial_at(radial, pow(sin(M_PI_2 * node / (CHEBYSHEV_NODES - 1)), 2));
    if (radial->stretch != 0)
        return radial->left + radial_offset(radial, (double)node / recipe->refinement);
    return radial->left + radial->width * node / ((radial->count - 1.0) * recipe->refinement);
}

/* The coordinate in which the Chebyshev series is taken. */
static double abscissa(const Recipe *recipe, double rho) {
    return recipe->sim->radial.stretch == 0 ? rho : log(rho);
}

static double chebyshev_weight(int node) {
    return (node % 2 ? -1 : 1) * (node == 0 || node == CHEBYSHEV_NODES - 1 ? 0.5 : 1);
}

/* The weight of (other - node) in d/drho at `node`. */
static double slope_weight(const Recipe *recipe, int node, int other) {
    const Radial *radial = &recipe->sim->radial;
    if (!recipe->refinement) {
        const double rho = node_rho(recipe, node);
        return chebyshev_weight(other) / chebyshev_weight(node) /
               (abscissa(recipe, rho) - abscissa(recipe, node_rho(recipe, other))) /
               (radial->stretch == 0 ? 1 : rho);
    }
    const double spacing =
        radial_spacing(radial, (double)node / recipe->refinement) / recipe->refinement;
    return (other > node ? 1 : -1) * sbp_d84.interior[abs(other - node) - 1] / spacing;
}

static bool all_finite(const SliceValues *values) {
    double zero = 0 * values->Theta + 0 * values->Z;
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++)
            zero += 0 * values->metric[a][b] + 0 * values->curvature[a][b];
    return zero == 0;
}

bool recipe_frame(const SliceSource *source, double rho, double theta, double phi, Point *x,
                  Error *error) {
    SliceValues values = {0};
    if (!source->at(source->context, rho, theta, phi, &values, error))
        return false;
    const char *fault = !all_finite(&values)       ? "the slice's data are not finite"
                        : !(values.Theta > 0)      ? "Theta is not positive"
                        : !slice_frame(&values, x) ? "the metric is not positive definite"
                                                   : NULL;
    return !fault ||
           FAIL(error, "%s at rho = %.6g, theta = %.4g, phi = %.4g", fault, rho, theta, phi);
}

static void store_point(const Sphere *sphere, double *node, size_t point, const Point *x) {
    for (size_t field = 0; field < POINT_FIELDS; field++)
        node[field * sphere->layer + point] = x->all[field];
}

static Point load_point(const Sphere *sphere, const double *node, size_t point) {
    Point x;
    for (size_t field = 0; field < POINT_FIELDS; field++)
        x.all[field] = node[field * sphere->layer + point];
    return x;
}

static bool first_pass(const Recipe *recipe, int node, double *out, Error *error) {
    const Sphere *sphere = recipe->sim->sphere;
    for (int k = 0; k < sphere->nphi; k++) {
        Point x = {0};
        for (int j = 0; j < (int)sphere->pitch; j++) {
            if (j < sphere->ntheta &&
                !recipe_frame(recipe->source, node_rho(recipe, node), sim_theta(recipe->sim, j),
                              sim_phi(recipe->sim, k), &x, error))
                return false;
            store_point(sphere, out, sphere_point(sphere, j, k), &x);
        }
    }
    *recipe->symmetry = frame_symmetry(sphere, *recipe->symmetry, out);
    return true;
}

/* The second pass from the first (from = 0), or the third from the second (from = 1). */
static void later_pass(const Recipe *recipe, int from, int node, double *out) {
    const Sphere *sphere = recipe->sim->sphere;
    const size_t size = node_size(recipe);
    const double *own = node_at(recipe, from, node);
    double *by_rho = recipe->slopes, *by_theta = by_rho + size, *by_phi = by_theta + size;
    sphere->kernel->differentiate(sphere, POINT_FIELDS, components()->odd, own, by_theta, by_phi,
                                  by_phi + size);
    for (size_t at = 0; at < size; at++)
        by_rho[at] = 0;
    const Range near =
        recipe->refinement ? (Range){node - RADIUS, node + RADIUS + 1} : recipe->window;
    for (int other = near.first; other < near.end; other++) {
        const double weight = other == node ? 0 : slope_weight(recipe, node, other);
        const double *values = node_at(recipe, from, other);
        for (size_t at = 0; at < size; at++)
            by_rho[at] += weight * (values[at] - own[at]);
    }
    for (size_t point = 0; point < sphere->points; point++) {
        PointJet jet = {load_point(sphere, own, point), load_point(sphere, by_rho, point),
                        load_point(sphere, by_theta, point), load_point(sphere, by_phi, point),
                        sphere->cot[point % sphere->pitch]};
        for (int field = 0; field < POINT_FIELDS; field++)
            jet.phi.all[field] *= sphere->cosec[point % sphere->pitch];
        const Point x =
            from ? slice_curvature(&jet) : slice_connection(&jet, recipe->sim->options.lambda);
        store_point(sphere, out, point, &x);
    }
}

/* Projects psi of a finished node, and makes it shell i. */
static void finish_shell(const Recipe *recipe, double *node, int i) {
    const Sphere *sphere = recipe->sim->sphere;
    sphere->kernel->project(sphere, 5, 2, node + GEOMETRY_FIELDS * sphere->layer,
                            recipe->slopes + 3 * node_size(recipe));
    for (int field = 0; field < POINT_FIELDS; field++)
        for (size_t point = 0; point < sphere->points; point++)
            *sim_field(recipe->sim, i, field, point) = node[(size_t)field * sphere->layer + point];
}

static bool first_two_passes(const Recipe *recipe, Error *error) {
    const int margin = recipe->refinement ? RADIUS : 0;
    for (int node = recipe->window.first; node < recipe->window.end; node++)
        if (!first_pass(recipe, node, node_at(recipe, 0, node), error))
            return false;
    for (int node = recipe->window.first + margin; node < recipe->window.end - margin; node++)
        later_pass(recipe, 0, node, node_at(recipe, 1, node));
    return true;
}

/* A few shells at a time, so that the nodes take little memory. */
static bool fill_from_even_nodes(Recipe *recipe, int capacity, Error *error) {
    const Range held = recipe->sim->held;
    const int step = recipe->refinement, batch = (capacity - 2 * GHOSTS - 1) / step + 1;
    for (int first = held.first; first < held.end; first += batch) {
        const int end = int_min(first + batch, held.end);
        recipe->window = (Range){first * step - GHOSTS, (end - 1) * step + GHOSTS + 1};
        if (!first_two_passes(recipe, error))
            return false;
        for (int i = first; i < end; i++) {
            later_pass(recipe, 1, i * step, recipe->passes[0]);
            finish_shell(recipe, recipe->passes[0], i);
        }
    }
    return true;
}

/* Barycentric interpolation of the third pass, which lies where the first did. */
static void interpolate_chebyshev(const Recipe *recipe, double rho, double *out) {
    double weights[CHEBYSHEV_NODES], sum = 0;
    for (int node = 0; node < CHEBYSHEV_NODES; node++) {
        const double apart = abscissa(recipe, rho) - abscissa(recipe, node_rho(recipe, node));
        weights[node] = chebyshev_weight(node) / (apart == 0 ? 1e-200 : apart);
        sum += weights[node];
    }
    for (int node = 0; node < CHEBYSHEV_NODES; node++)
        for (size_t at = 0; at < node_size(recipe); at++)
            out[at] = (node ? out[at] : 0) + weights[node] / sum * node_at(recipe, 0, node)[at];
}

static bool fill_from_chebyshev_nodes(Recipe *recipe, Error *error) {
    recipe->window = (Range){0, CHEBYSHEV_NODES};
    if (!first_two_passes(recipe, error))
        return false;
    for (int node = 0; node < CHEBYSHEV_NODES; node++)
        later_pass(recipe, 1, node, node_at(recipe, 0, node));
    for (int i = recipe->sim->held.first; i < recipe->sim->held.end; i++) {
        interpolate_chebyshev(recipe, sim_rho(recipe->sim, i), recipe->passes[1]);
        finish_shell(recipe, recipe->passes[1], i);
    }
    return true;
}

/* Nodes fine enough for the domain, and for data that are singular at rho = 0. Returns 0 if they
 * would reach that far, or if the data fail on the nodes past the ends. */
static int choose_refinement(Recipe *recipe) {
    const Radial *radial = &recipe->sim->radial;
    const double spacing = radial_spacing(radial, 0);
    const double wanted =
        fmin(radial->width / 100, radial->left > 0 ? radial->left / 40 : INFINITY);
    recipe->refinement = (int)fmax(fmin(ceil(spacing / wanted - 1e-9), MOST_REFINEMENT), 1);
    if (radial->left > 0 && node_rho(recipe, -2 * GHOSTS) <= 0)
        return 0;
    const int last = (radial->count - 1) * recipe->refinement;
    Error ignored;
    for (int ghost = 1; ghost <= GHOSTS; ghost++)
        if (!first_pass(recipe, -ghost, recipe->slopes, &ignored) ||
            !first_pass(recipe, last + ghost, recipe->slopes, &ignored))
            return 0;
    return recipe->refinement;
}

bool recipe_fill(Sim *sim, const SliceSource *source, Symmetry *symmetry, Error *error) {
    Recipe recipe = {.sim = sim, .source = source};
    recipe.symmetry = symmetry;
    const size_t size = node_size(&recipe);
    const int capacity = (int)fmax(fmin(2e6 / (double)size, 256), CHEBYSHEV_NODES);
    for (int pass = 0; pass < 2; pass++)
        recipe.passes[pass] = memory_zeros((size_t)capacity * size, sizeof(double), error);
    recipe.slopes = memory_zeros(3 * size + sim->sphere->work, sizeof(double), error);
    bool ok = recipe.passes[0] && recipe.passes[1] && recipe.slopes;
    if (ok) {
        recipe.refinement = choose_refinement(&recipe);
        ok = recipe.refinement ? fill_from_even_nodes(&recipe, capacity, error)
                               : fill_from_chebyshev_nodes(&recipe, error);
    }
    free(recipe.passes[0]);
    free(recipe.passes[1]);
    free(recipe.slopes);
    return ok;
}
