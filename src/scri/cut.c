#include "scri/cut.h"

#include "grid/ranks.h"
#include "measure/survey.h"
#include "physics/scri.h"
#include "state/centre.h"

#include <float.h>
#include <stdlib.h>

static bool is_inside(const Sim *sim, int i, size_t point) {
    return sim_gauge_now(sim, i, point).Theta > 0;
}

/* The index of a centre, and the part of a spacing within which a cut has shrunk to that point. */
static const double CENTRE = -0.5, SHRUNK = 1e-5;

/* For each direction, the last shell after which Theta changes sign; -1 if there is none, or CENTRE
 * if it may still do so before the first shell. */
static void find_crossings(const Sim *sim, double *crossing) {
    const int last = int_min(sim->owned.end, sim->options.nrho - 1), ntheta = sim->options.ntheta;
    for (int p = 0; p < sim_sphere_points(sim); p++) {
        const size_t point = sphere_point(sim->sphere, p % ntheta, p / ntheta);
        const bool inside = is_inside(sim, last, point);
        int i = last;
        while (i >= sim->owned.first && is_inside(sim, i, point) == inside)
            i--;
        crossing[p] = i >= sim->owned.first ? i : -1;

        if (crossing[p] < 0 && sim_end(sim, SIDE_LEFT)->open && sim->owned.first == 0 && !inside)
            crossing[p] = CENTRE;

        /* An end on scri may miss it by rounding. */
        if (sim_end(sim, SIDE_RIGHT)->on_scri && inside && sim->owned.end == sim->options.nrho)
            crossing[p] = last - 1;

        /* One direction without a crossing settles it, unless other ranks have the rest of it. */
        if (crossing[p] < CENTRE && ranks_count() == 1)
            break;
    }
    ranks_max(crossing, sim_sphere_points(sim));
}

/* One direction of the gathered shells. */
typedef struct {
    const Sim *sim;
    const Values *first;
    size_t apart;
    Range shells;
} Column;

static void interpolate(const Column *column, double index, Range fields, Point *out) {
    const Lagrange lagrange = lagrange_at(index, column->shells);
    const Radial *radial = &column->sim->radial;
    const Lagrange polar = fields.first >= GEOMETRY_FIELDS
                               ? lagrange
                               : sim_polar_weights(column->sim, &lagrange,
                                                   radial->left + radial_offset(radial, index));
    const Values *node =
        column->first + (size_t)(lagrange.nodes.first - column->shells.first) * column->apart;
    for (int field = fields.first; field < fields.end; field++)
        out->all[field] = 0;
    for (int n = 0; n < range_size(lagrange.nodes); n++, node += column->apart)
        for (int field = fields.first; field < fields.end; field++)
            out->all[field] += (components()->at[field].polar ? polar.weight : lagrange.weight)[n] *
                               node->all[field];
}

static double Theta_at(const Column *column, double index) {
    const int field = FIELD_INDEX(Point, gauge.Theta);
    Point x;
    interpolate(column, index, (Range){field, field + 1}, &x);
    return x.all[field];
}

/* Next to a centre Theta is a parabola. The result is CENTRE if it has no zero. */
static double bisect_root(const Column *column, double below) {
    double above = floor(below) + 1;
    const bool inside = Theta_at(column, above) > 0;
    if ((Theta_at(column, below) > 0) == inside)
        return below;
    for (int pass = 0; pass < 52; pass++) {
        const double middle = (below + above) / 2;
        *((Theta_at(column, middle) > 0) == inside ? &above : &below) = middle;
    }
    return below;
}

/* Theta is nearly linear over one spacing, so a few chords find its zero to rounding. */
static double find_root(const Column *column, double below) {
    if (column->shells.first < 0)
        return bisect_root(column, below);
    const double slope = Theta_at(column, below + 1) - Theta_at(column, below);
    double index = below;
    for (int pass = 0; pass < 50; pass++) {
        const double last = index;
        index = fmin(fmax(index - Theta_at(column, index) / slope, below), below + 1);
        if (fabs(index - last) < 1e-13 * (below + 1))
            break;
    }
    return index;
}

static bool beyond_timelike_infinity(const Sim *sim, Error *error) {
    return FAIL_AS(error, ERROR_NO_CUT,
                   "the slice at s = %.6g does not meet future null infinity, which has closed on "
                   "the centre: that point is timelike infinity, and all the energy has left by "
                   "then. Ask at an earlier time",
                   sim->s);
}

/* Collective. Whether Theta rises again next to a centre. */
static bool has_closed(const Sim *sim) {
    double rises = sim->owned.first == 0 && sim_gauge_now(sim, 0, 0).z >= 0;
    ranks_max(&rises, 1);
    return rises > 0;
}

static bool shells_around(const Sim *sim, const double *index, Range *shells, Error *error) {
    *shells = (Range){sim->options.nrho, 0};
    if (sim_end(sim, SIDE_LEFT)->open && has_closed(sim))
        return beyond_timelike_infinity(sim, error);
    for (int p = 0; p < sim_sphere_points(sim); p++) {
        if (index[p] < CENTRE)
            return FAIL_AS(
                error, ERROR_NO_CUT,
                "the slice at s = %.6g does not meet scri: Theta has no zero at theta = %.4g; "
                "evolve until scri has come in at an end of the grid",
                sim->s, sim_theta(sim, p % sim->options.ntheta));
        const Range nodes = lagrange_at(floor(index[p]) + 0.5, sim_shells_and_ghosts(sim)).nodes;
        *shells = (Range){int_min(shells->first, nodes.first), int_max(shells->end, nodes.end)};
    }
    for (int i = shells->first; i < shells->end; i++)
        if (sim_stopped(sim, i))
            return FAIL(error,
                        "curves next to scri have stopped at a singularity; use more points");
    return true;
}

/* The change of psi when the two furthest shells are left out. */
static double psi_error(const Column *column, double index, const Point *x) {
    Column narrow = *column;
    const int first = int_min((int)floor(index) - 2, column->shells.end - (LAGRANGE_POINTS - 2));
    narrow.shells.first = int_max(first, column->shells.first);
    narrow.shells.end = int_min(narrow.shells.first + LAGRANGE_POINTS - 2, column->shells.end);
    narrow.first += (size_t)(narrow.shells.first - column->shells.first) * column->apart;
    Point other;
    interpolate(&narrow, index, (Range){GEOMETRY_FIELDS, EVOLVED_FIELDS}, &other);
    double change = 0, size = DBL_MIN;
    for (int i = 0; i < WEYL_FIELDS; i++) {
        change = hypot(change, other.psi.all[i] - x->psi.all[i]);
        size = hypot(size, x->psi.all[i]);
    }
    return change / size;
}

/* `worst` may be NULL. */
static Point *points_near(const Sim *sim, double *index, double *worst, Error *error) {
    const size_t count = (size_t)sim_sphere_points(sim);
    Range shells;
    if (!shells_around(sim, index, &shells, error))
        return NULL;
    Values *near = survey_values(sim, shells, POINT_FIELDS, error);
    Point *points = near ? memory_blank(count, sizeof *points, error) : NULL;
    for (size_t p = 0; points && p < count; p++) {
        const Column column = {sim, near + p, count, shells};
        index[p] = find_root(&column, index[p]);
        interpolate(&column, index[p], (Range){0, POINT_FIELDS}, &points[p]);
        if (worst)
            *worst = fmax(*worst, psi_error(&column, index[p], &points[p]));
        if (index[p] < 0 && !(index[p] > CENTRE + SHRUNK && scri_s_rate(&points[p]) > 0)) {
            beyond_timelike_infinity(sim, error);
            free(points);
            points = NULL;
        }
    }
    free(near);
    return points;
}

bool cut_indices(const Sim *sim, double *index, Error *error) {
    find_crossings(sim, index);
    Point *points = points_near(sim, index, NULL, error);
    const bool found = points != NULL;
    free(points);
    return found;
}

static Point *find_points(const Sim *sim, double *worst, Error *error) {
    double *index = memory_zeros((size_t)sim_sphere_points(sim), sizeof *index, error);
    if (!index)
        return NULL;
    find_crossings(sim, index);
    Point *points = points_near(sim, index, worst, error);
    free(index);
    return points;
}

static Point *last_shell(const Sim *sim, Error *error) {
    const int last = sim_end_shell(sim, SIDE_RIGHT);
    Values *values = survey_values(sim, (Range){last, last + 1}, POINT_FIELDS, error);
    Point *points =
        values ? memory_blank((size_t)sim_sphere_points(sim), sizeof *points, error) : NULL;
    for (int p = 0; points && p < sim_sphere_points(sim); p++)
        points[p] = values[p].x;
    free(values);
    return points;
}

Point *cut_points(const Sim *sim, Error *error) {
    return sim_end(sim, SIDE_RIGHT)->on_scri ? last_shell(sim, error)
                                             : find_points(sim, NULL, error);
}

bool cut_error(const Sim *sim, double *relative, Error *error) {
    *relative = 0;
    Point *points = find_points(sim, relative, error);
    const bool found = points != NULL;
    free(points);
    return found;
}
