#include "systems/anchored/handover/first_slice.h"

#include "grid/ranks.h"
#include "measure/horizon.h"
#include "systems/anchored/handover/rays.h"
#include "systems/anchored/null_scri/first_cut.h"
#include "systems/anchored/null_scri/projection.h"

#include <stdlib.h>
#include <string.h>

/* The left end goes where d(log r)/dt = -EXCISION_DEPTH / m along outgoing light: near r = 1.92 m
 * without spin. With less, light soon enters there; with more, the curvature costs accuracy. */
static const double EXCISION_DEPTH = 0.01;

/* For a spinning hole that place is at first outside the apparent horizon, which would then be off
 * the grid. So the left end moves inside the horizon, by min(2 e, HORIZON_CLEARANCE) in x, where e
 * is the horizon's own extent. More would cost accuracy. */
static const double HORIZON_CLEARANCE = 0.02;

/* A grid with a larger compression has too few points there to move its left end in. */
static const double MOST_COMPRESSION = 0.5;

/* That horizon stays on the grid if the first source is all of the stationary M_t, B. But under a
 * strong wave B is far from spherical, and the run would die. So the part of B - B_0 that is kept
 * is 2 - m |B - B_0| / MOST_ASPHERICITY, within [0, 1], with the rms norm on the worst shell. */
static const double MOST_ASPHERICITY = 0.33;

/* The cone ratio is the light cone's width in x on scri, over that at the left end. A fast spin
 * needs this much, or the source's first change drives its left end out of the hole; more leaves it
 * too few points. gcfe.kerr's own grid has it. */
static const double LEAST_CONE_RATIO = 6.5;

/* A slower spin needs less. The ratio is raised by the power (q / FULL_SPIN)^4 of what it lacks,
 * where q is the rms of Im psi_2 / |psi_2| at the left end; a = 0.85 m has q = FULL_SPIN. */
static const double FULL_SPIN = 0.65;

/* The first source keeps the part exp(-((1 - x) / BLEND_WIDTH)^4) of B - B_0 in any case. Without
 * that, M_t on scri would not be the Bondi translation that the boundary condition asks for. */
static const double BLEND_WIDTH = 0.3;

/* The old shells that must lie between the left end and scri, for there to be a slice to take. */
static const double LEAST_SPAN = 3;

static double shell_x(const Rays *rays, int i) {
    return i / (rays->count - 1.0);
}

static const So42 *time_translation(const Sim *anchored, int p) {
    return &sim_null_scri(anchored)->first_cut->points[p].basis.translation[0].T;
}

static bool take_first_cut(Rays *rays, Sim *anchored, Error *error) {
    for (int p = 0; p < rays->spin.points; p++) {
        rays_trace(rays, p);
        const ConnectionPoint *x = &rays->points[rays->count - 1];
        double *stored = sim_null_scri(anchored)->cut + (size_t)p * FIRST_CUT_FIELDS;
        memcpy(stored, &x->connection.M[1], 2 * sizeof(So42));
        memcpy(stored + FIRST_CUT_FIELDS - GAUGE_FIELDS, &x->gauge, sizeof x->gauge);
    }
    return ranks_all_ok(project_first_cut(anchored, error), error);
}

/* The spherical part of an element of so(4,2) is the mean of its scalars, less the rotation about
 * e_1. */
static void add_spherical_part(So42 *spherical, double weight, const So42 *u) {
    for (int k = 0; k < SO42_FIELDS; k++)
        if (!so42_is_odd[k] && k != FIELD_INDEX(So42, W))
            spherical->all[k] += weight * u->all[k];
}

/* Of the parts that are rates, whatever the conformal scale. */
static double square_of(const So42 *u) {
    return u->f * u->f + dot(u->chi, u->chi) + dot(u->W, u->W);
}

/* What a shell is like under the stationary M_t. */
typedef struct {
    So42 spherical;   /* the spherical part of that M_t */
    So42 along;       /* the spherical part of M_x */
    double square;    /* the mean square_of that M_t */
    double outgoing;  /* the largest speed of outgoing light under it */
    double cone;      /* the mean half width of the light cone */
    double curvature; /* the mean of 1 / r */
    double spin;      /* the mean square of the imaginary part of psi_2 / |psi_2| */
} Shell;

/* Returns the fastest light's speed. */
static double survey_shells(Rays *rays, const Sim *anchored, Shell *shells) {
    memset(shells, 0, sizeof *shells * rays->count);
    for (int p = 0; p < rays->spin.points; p++) {
        rays_trace(rays, p);
        rays_stationary(rays, time_translation(anchored, p));
        for (int i = 0; i < rays->count; i++) {
            add_spherical_part(&shells[i].spherical, rays->weights[p], &rays->stationary[i]);
            add_spherical_part(&shells[i].along, rays->weights[p],
                               &rays->points[i].connection.M[0]);
            shells[i].square += rays->weights[p] * square_of(&rays->stationary[i]);
        }
    }
    double top = 0;
    for (int p = 0; p < rays->spin.points; p++) {
        rays_trace(rays, p);
        for (int i = 0; i < rays->count; i++) {
            const ConnectionPoint *x = &rays->points[i];
            const Frame frame = connection_frame(&x->connection);
            Shell *shell = &shells[i];
            const Fronts light = light_fronts(&frame, &shell->spherical, 0);
            if (p == 0 || !(light.centre + light.spread <= shell->outgoing))
                shell->outgoing = light.centre + light.spread;
            shell->cone += rays->weights[p] * light.spread;
            shell->curvature +=
                rays->weights[p] * x->gauge.Theta * sqrt(dot(frame.e[1], frame.e[1]));
            shell->spin += rays->weights[p] * pow(sin(carg(c_value(x->psi.k[2]))), 2);
            top = fmax(top, fabs(light.centre) + fabs(light.spread));
        }
    }
    return top;
}

/* m d(log r)/dt along outgoing light. */
static double escape_rate(const Shell *shells, int last, int i, double mass) {
    const int below = int_max(i - 1, 0), above = i + 1;
    const double slope =
        (shells[below].curvature - shells[above].curvature) * last / (above - below);
    return mass * shells[i].outgoing * fabs(slope / shells[i].curvature);
}

/* The x for the left end: the outermost at EXCISION_DEPTH, or else the deepest. NaN if light gets
 * out from everywhere, or if the grid's own left end is the deepest place and barely inside. */
static double find_left_end(const Shell *shells, int last, double mass) {
    int deepest = 0;
    double least = INFINITY, outer = escape_rate(shells, last, last - 1, mass);
    for (int i = last - 2; i >= 0 && isfinite(outer); i--) {
        const double rate = escape_rate(shells, last, i, mass);
        if (rate <= -EXCISION_DEPTH)
            return (i + (rate + EXCISION_DEPTH) / (rate - outer)) / last;
        deepest = rate < least ? i : deepest;
        least = fmin(least, rate);
        outer = rate;
    }
    return least < (deepest ? 0 : -EXCISION_MARGIN) ? (double)deepest / last : NAN;
}

/* Moves `left` in, if the apparent horizon needs that. `end` is the old shell of scri. */
static bool clear_horizon(Rays *rays, double end, Error *error) {
    const Sim *gauss = rays->sim;
    Horizon horizon = {.shape.rho = memory_blank((size_t)rays->spin.points, sizeof(double), error)};
    const bool ok = ranks_all_ok(horizon.shape.rho != NULL, error) &&
                    sim_horizon(gauss, false, &horizon, error);
    if (ok && horizon.found) {
        const double inner = radial_index(&gauss->radial, horizon.rho_min);
        const double extent = radial_index(&gauss->radial, horizon.rho_max) - inner;
        rays->left =
            fmin(rays->left, fmax(inner - fmin(2 * extent, HORIZON_CLEARANCE * (end - inner)), 0));
    }
    free(horizon.shape.rho);
    return ok;
}

/* From 1 down to 0, as B departs from its spherical part. */
static double kept_part(const Shell *shells, int count, double mass) {
    double square = 0;
    for (int i = 0; i < count; i++)
        square = fmax(square, shells[i].square - square_of(&shells[i].spherical));
    return fmin(fmax(2 - mass * sqrt(square) / MOST_ASPHERICITY, 0), 1);
}

/* A compression k multiplies the cone ratio by (1 + k)^2. */
static double choose_compression(const Shell *left, const Shell *scri) {
    const double cone_ratio = scri->cone / left->cone;
    const double need = pow(fmin(sqrt(left->spin) / FULL_SPIN, 1), 4);
    return cone_ratio > 0 && cone_ratio < LEAST_CONE_RATIO
               ? pow(LEAST_CONE_RATIO / cone_ratio, need / 2) - 1
               : 0;
}

/* A_1 = B_0 + blend (B - B_0) - v M_x, where B is stationary and B_0 is its spherical part. The
 * blend is at least `kept`. */
static void fill_ray(const Rays *rays, Sim *anchored, int p, const Shell *shells, double kept) {
    const int j = p % anchored->options.ntheta, k = p / anchored->options.ntheta;
    for (int i = 0; i < rays->count; i++) {
        const ConnectionPoint *x = &rays->points[i];
        const So42 rest = so42_add(&rays->stationary[i], -1, &shells[i].spherical);
        const double near_scri = exp(-pow((1 - shell_x(rays, i)) / BLEND_WIDTH, 4));
        So42 source = so42_add(&shells[i].spherical, kept + (1 - kept) * near_scri, &rest);
        source = so42_add(&source, -sim_anchor(anchored)->speed, &x->connection.M[0]);
        for (int field = 0; field < POINT_FIELDS + SO42_FIELDS && range_has(anchored->held, i);
             field++)
            sim_put(anchored, i, field, j, k,
                    field < POINT_FIELDS ? x->all[field] : source.all[field - POINT_FIELDS]);
    }
}

static double mean_end(const Rays *rays, double *least) {
    double mean = 0;
    *least = INFINITY;
    for (int p = 0; p < rays->spin.points; p++) {
        mean += rays->weights[p] * creal(rays->ends[0][p]);
        *least = fmin(*least, creal(rays->ends[0][p]));
    }
    return mean;
}

static void boost(const void *rapidity, double x, ConnectionPoint *point) {
    (void)x;
    regauge(REGAUGE_BOOST, *(const double *)rapidity, 0, point);
}

/* The mean that scri wants. */
static double find_rapidity(Rays *rays) {
    double mean = 0;
    for (int p = 0; p < rays->spin.points; p++) {
        rays_trace(rays, p);
        mean += rays->weights[p] * regauge_wanted(REGAUGE_BOOST, &rays->points[rays->count - 1]);
    }
    return mean;
}

static Handover fill(Rays *rays, Sim *anchored, const StandardForm *standard, Shell *shells,
                     Error *error) {
    Anchor *anchor = sim_anchor(anchored);
    HandoverRecord *record = &sim_null_scri(anchored)->before;
    double least = 0;
    const double end = mean_end(rays, &least);
    if (least < LEAST_SPAN)
        return HANDOVER_TOO_LATE;
    if (standard) {
        standard->choose(rays, standard->context);
    } else {
        rays->rapidity = find_rapidity(rays);
        rays->regauge = boost;
        rays->context = &rays->rapidity;
    }
    if (!take_first_cut(rays, anchored, error))
        return HANDOVER_FAILED;
    if (!standard) {
        survey_shells(rays, anchored, shells);
        rays->left = end * find_left_end(shells, rays->count - 1, anchor->mass);
        if (!(rays->left + LEAST_SPAN <= least))
            return HANDOVER_TOO_EARLY;
    }
    survey_shells(rays, anchored, shells);
    rays->compression = choose_compression(&shells[0], &shells[rays->count - 1]);
    rays->count = anchored->options.nrho;
    anchor->light_speed = survey_shells(rays, anchored, shells);
    anchor->speed = anchor->light_speed / 2;
    for (int i = 0; i < rays->count; i++)
        ((So42 *)anchor->spherical)[2 * (size_t)i] =
            so42_add(&shells[i].spherical, -anchor->speed, &shells[i].along);

    /* The spherical source fixes where the left end settles, wherever it starts. */
    const double shallow = rays->left;
    double kept = 0;
    if (!standard && rays->compression <= MOST_COMPRESSION && !clear_horizon(rays, end, error))
        return HANDOVER_FAILED;
    if (rays->left < shallow) {
        anchor->light_speed = fmax(anchor->light_speed, survey_shells(rays, anchored, shells));
        kept = kept_part(shells, rays->count, anchor->mass);
    }
    record->radial = rays->sim->radial;
    record->left = rays->left;
    record->compression = rays->compression;
    for (int p = 0; p < rays->spin.points; p++) {
        rays_trace(rays, p);
        rays_stationary(rays, time_translation(anchored, p));
        fill_ray(rays, anchored, p, shells, kept);
        record->ends[p] = creal(rays->ends[0][p]);
    }
    return HANDOVER_DONE;
}

Handover first_slice_fill(const Sim *gauss, Sim *anchored, const StandardForm *standard,
                          Error *error) {
    Rays rays;
    const int count = int_max(gauss->options.nrho, anchored->options.nrho);
    const bool open = rays_open(&rays, gauss, count, error);
    Shell *shells = open ? memory_blank((size_t)count, sizeof *shells, error) : NULL;
    const Handover outcome = open && ranks_all_ok(shells != NULL, error) && shells
                                 ? fill(&rays, anchored, standard, shells, error)
                                 : HANDOVER_FAILED;
    free(shells);
    rays_close(&rays);
    return outcome;
}
