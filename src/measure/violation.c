/* G is a divergence of psi. On each shell its terms are put at
 *
 *     (|c| |dpsi/drho| + |connection| |psi|) / (1 - |n|),
 *
 * from the shell's largest values, with t and v counted in the connection for the angular
 * derivatives. That takes no derivative beyond those of G itself. */
#include "measure/violation.h"

#include "measure/survey.h"

#include <stdlib.h>

/* Squares, each the largest on its shell. */
typedef struct {
    double G, psi, Theta, n, c, connection, chi;
    double shear; /* the trace-free part of chi */
    double where; /* the point of that G */
} Squares;

/* Root mean squares over a shell. A strong wave can cancel psi at a point, and G is largest at the
 * poles, where it does least harm. The wave is all but the spherical parts of psi_2 and G_1. */
typedef struct {
    double G, psi, psi0, wave_G, wave_psi;
} Means;

typedef struct {
    Squares most;
    Means mean;
    double t;
} Shell;

/* The hole takes up about this part of the shells; or in anti-de Sitter space, while a wave is
 * making it grow, the second. */
enum { INNER_PART = 8, GROWING_PART = 2, T_2 = FIELD_INDEX(Geometry, t) + 1 };

/* A wave under this part of the curvature is rounding. */
static const double FAINTEST = 1e-9;

/* Theta may be this far below zero on scri itself, in units of its slope times the radius. */
static const double ON_SCRI = 1e-4;

/* Folds in the sum of the squares of `count` layers at one point. */
static void keep_largest(double *largest, const double *point, size_t layer, int first, int count) {
    double sum = 0;
    for (size_t i = (size_t)first; i < (size_t)first + (size_t)count; i++)
        sum += point[i * layer] * point[i * layer];
    *largest = sum > *largest ? sum : *largest;
}

/* The root mean square of some layers, and in `varying` that with the means taken off the two in
 * the middle. With `inside`, a point beyond scri counts as zero. */
static double root_mean_square(const Sphere *sphere, const double *layers, Range fields,
                               bool inside, double *varying) {
    const size_t layer = sphere->layer;
    const int middle = (fields.first + fields.end) / 2 - 1;
    const double *Theta = layers + EVOLVED_FIELDS * layer, *t = layers + T_2 * layer;
    const double *h = Theta + FIELD_INDEX(Gauge, h) * layer;
    double whole = 0, rest = 0, area = 0;
    for (int index = fields.first; index < fields.end; index++) {
        const double *x = layers + (size_t)index * layer;
        const bool is_middle = index == middle || index == middle + 1;
        double sum = 0, squares = 0, shifted = 0;
        area = 0;
        for (int k = 0; k < sphere->nphi; k++)
            for (int j = 0; j < sphere->ntheta; j++) {
                const size_t at = sphere_point(sphere, j, k);
                const double weight = 1 / sphere->cosec[j], offset = x[at] - x[0];
                area += weight;
                if (inside && Theta[at] * fabs(t[at]) < -ON_SCRI * fabs(h[at]))
                    continue;
                squares += weight * x[at] * x[at];
                sum += weight * offset;
                shifted += weight * offset * offset;
            }
        whole += squares;
        rest += is_middle ? fmax(shifted - sum * sum / area, 0) : squares;
    }
    if (varying)
        *varying = sqrt(rest / area);
    return sqrt(whole / area);
}

static void average_shell(const Sphere *sphere, const double *layers, Shell *shell) {
    const int t = FIELD_INDEX(Geometry, t), psi = GEOMETRY_FIELDS;
    Means *mean = &shell->mean;
    mean->G =
        root_mean_square(sphere, layers, (Range){FIRST_G, FIRST_CONSTRAINT}, true, &mean->wave_G);
    mean->psi = root_mean_square(sphere, layers, (Range){psi, EVOLVED_FIELDS}, false, NULL);
    root_mean_square(sphere, layers, (Range){psi, EVOLVED_FIELDS}, true, &mean->wave_psi);
    mean->psi0 = root_mean_square(sphere, layers, (Range){psi, psi + 2}, true, NULL);
    shell->t = root_mean_square(sphere, layers, (Range){t, t + 3}, false, NULL);
}

static void square_shell(const void *context, Visit shell) {
    const Sphere *sphere = context;
    average_shell(sphere, shell.layers, (Shell *)shell.item);
    const size_t layer = sphere->layer;
    const int t = FIELD_INDEX(Geometry, t);
    Squares *most = &((Shell *)shell.item)->most;
    for (int k = 0; k < sphere->nphi; k++)
        for (int j = 0; j < sphere->ntheta; j++) {
            const double *x = shell.layers + sphere_point(sphere, j, k), before = most->G;
            keep_largest(&most->G, x, layer, FIRST_G, FIRST_CONSTRAINT - FIRST_G);
            most->where = most->G > before ? k * sphere->ntheta + j : most->where;
            keep_largest(&most->psi, x, layer, GEOMETRY_FIELDS, WEYL_FIELDS);
            keep_largest(&most->Theta, x, layer, EVOLVED_FIELDS, 1);
            keep_largest(&most->n, x, layer, FIELD_INDEX(Geometry, n), 3);
            keep_largest(&most->c, x, layer, FIELD_INDEX(Geometry, c), 3);
            keep_largest(&most->connection, x, layer, t, FIELD_INDEX(Geometry, p) - t);
            keep_largest(&most->chi, x, layer, FIELD_INDEX(Geometry, chi), 9);
            const double *chi = x + FIELD_INDEX(Geometry, chi) * layer,
                         trace = chi[0] + chi[4 * layer] + chi[8 * layer];
            double whole = 0;
            keep_largest(&whole, chi, layer, 0, 9);
            most->shear = fmax(most->shear, whole - trace * trace / 3);
        }
}

static double terms_on(const Sim *sim, const Shell *shells, int i) {
    const int other = i > 0 ? i - 1 : 1;
    const Squares *most = &shells[i].most;
    const double psi = sqrt(most->psi);
    const double slope =
        (psi - sqrt(shells[other].most.psi)) / (sim_rho(sim, i) - sim_rho(sim, other));
    return (sqrt(most->c) * fabs(slope) + sqrt(most->connection) * psi) / (1 - sqrt(most->n));
}

/* An ingoing wave does not peel: next to scri its psi_0 can be a thousand times the hole's
 * curvature, and so can the terms that cancel in G. */
static void hold_against_wave(const Sim *sim, const Shell *shells, Violation *violation) {
    const bool grows = sim_end(sim, SIDE_LEFT)->excised && sim->options.lambda < 0;
    const int first = (sim->options.nrho - 1) / (grows ? GROWING_PART : INNER_PART);
    double ingoing = 0, curvature = 0;
    for (int i = int_max(first, 1); i < sim->options.nrho; i++) {
        const Means *own = &shells[i].mean, *before = &shells[i - 1].mean;
        const double t = shells[i].t;
        const double pace = sqrt(shells[i].most.c) / (sim_rho(sim, i) - sim_rho(sim, i - 1));
        ingoing = fmax(ingoing, t * own->psi0 + pace * fabs(own->psi0 - before->psi0));
        curvature = fmax(curvature, t * own->psi);
        violation->wave_G = fmax(violation->wave_G, own->wave_G);
        violation->wave_terms =
            fmax(violation->wave_terms,
                 t * own->wave_psi + pace * fabs(own->wave_psi - before->wave_psi));
    }
    if (violation->wave_terms < FAINTEST * curvature)
        violation->wave_terms = 0;
    for (int i = first; i < sim->options.nrho && !isnan(violation->relative); i++) {
        const double ratio = shells[i].mean.G / fmax(shells[i].t * shells[i].mean.psi, ingoing);
        if (!(ratio <= violation->relative))
            violation->relative = ratio;
    }
}

bool sim_violation(const Sim *sim, Violation *violation, Error *error) {
    Needs needs = needs_range((Range){0, POINT_FIELDS});
    for (int i = FIRST_G; i < FIRST_CONSTRAINT; i++)
        needs.index[needs.count++] = i;
    const Survey survey = {.needs = &needs,
                           .shells = sim_all_shells(sim),
                           .item_size = sizeof(Shell) / sizeof(double),
                           .visit = square_shell,
                           .context = sim->sphere};
    Shell *shells = (Shell *)survey_run(sim, &survey, error);
    if (!shells)
        return false;
    int worst = 0;
    double terms = 0;
    for (int i = 0; i < sim->options.nrho; i++) {
        terms = fmax(terms, terms_on(sim, shells, i));
        worst = shells[i].most.G > shells[worst].most.G ? i : worst;
    }
    const Squares *there = &shells[worst].most;
    /* On a ball the gauge itself shrinks or swells, as fast as the frame turns. */
    const double chi = sim_end(sim, SIDE_LEFT)->open ? there->shear : there->chi;
    *violation = (Violation){.G = sqrt(there->G),
                             .rho = sim_rho(sim, worst),
                             .theta = sim_theta(sim, (int)there->where % sim->options.ntheta),
                             .phi = sim_phi(sim, (int)there->where / sim->options.ntheta),
                             .terms = terms,
                             .strength = sqrt(there->Theta * there->G / pow(there->connection, 3)),
                             .tilt = sqrt(there->n),
                             .bending = sqrt(chi / there->connection)};
    hold_against_wave(sim, shells, violation);
    free(shells);
    return true;
}
