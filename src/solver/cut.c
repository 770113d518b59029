#include "solver/cut.h"

#include "grid/ranks.h"
#include "physics/exact.h"
#include "solver/survey.h"

#include <stdlib.h>

static bool is_inside(const Sim *sim, int i, int j) {
    return sim_gauge_now(sim, i, (size_t)j).Theta > 0;
}

/* For each theta, the last shell after which Theta changes sign; -1 if there is none. */
static void find_crossings(const Sim *sim, double *crossing) {
    const int last = int_min(sim->owned.end, sim->options.nrho - 1);
    for (int j = 0; j < sim->options.ntheta; j++) {
        const bool inside = is_inside(sim, last, j);
        int i = last;
        while (i >= sim->owned.first && is_inside(sim, i, j) == inside)
            i--;
        crossing[j] = i >= sim->owned.first ? i : -1;
    }
    ranks_max(crossing, sim->options.ntheta);
}

/* One theta of the gathered shells. */
typedef struct {
    const Values *first;
    size_t apart;
    Range shells;
} Column;

static void interpolate(const Column *column, double index, Range fields, Point *out) {
    const Lagrange lagrange = lagrange_at(index, column->shells);
    const Values *node =
        column->first + (size_t)(lagrange.nodes.first - column->shells.first) * column->apart;
    for (int field = fields.first; field < fields.end; field++)
        out->all[field] = 0;
    for (int n = 0; n < range_size(lagrange.nodes); n++, node += column->apart)
        for (int field = fields.first; field < fields.end; field++)
            out->all[field] += lagrange.weight[n] * node->all[field];
}

static double Theta_at(const Column *column, double index) {
    const int field = FIELD_INDEX(Point, gauge.Theta);
    Point x;
    interpolate(column, index, (Range){field, field + 1}, &x);
    return x.all[field];
}

/* Theta is nearly linear over one spacing, so a few chords find its zero to rounding. */
static double find_root(const Column *column, double below) {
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

/* The moving grid knows where scri is: at its right end, or short of it by the overhang. */
static double moving_index(const Sim *sim) {
    if (sim->following.overhang == 0)
        return sim->options.nrho - 1;
    return radial_index(&sim->radial, (double)schwarzschild_scri_rho(sim->options.m, sim->s));
}

static bool shells_around(const Sim *sim, const double *index, Range *shells, Error *error) {
    *shells = (Range){sim->options.nrho, 0};
    for (int j = 0; j < sim->options.ntheta; j++) {
        if (index[j] < 0)
            return FAIL(error,
                        "the slice at s = %.6g does not meet scri: Theta has no zero at theta = "
                        "%.4g; evolve until scri has come in at an end of the grid",
                        sim->s, sim_theta(sim, j));
        const Range nodes = lagrange_at(floor(index[j]) + 0.5, sim_all_shells(sim)).nodes;
        *shells = (Range){int_min(shells->first, nodes.first), int_max(shells->end, nodes.end)};
    }
    for (int i = shells->first; i < shells->end; i++)
        if (sim_stopped(sim, i))
            return FAIL(error,
                        "curves next to scri have stopped at a singularity; use more points");
    return true;
}

Point *cut_points(const Sim *sim, Error *error) {
    const int ntheta = sim->options.ntheta;
    double index[MAX_NTHETA];
    if (sim->following.active)
        for (int j = 0; j < ntheta; j++)
            index[j] = moving_index(sim);
    else
        find_crossings(sim, index);
    Range shells;
    if (!shells_around(sim, index, &shells, error))
        return NULL;
    Values *near = survey_values(sim, shells, POINT_FIELDS, error);
    Point *points = near ? memory_blank((size_t)ntheta, sizeof *points, error) : NULL;
    for (int j = 0; points && j < ntheta; j++) {
        const Column column = {near + j, (size_t)ntheta, shells};
        interpolate(&column, sim->following.active ? index[j] : find_root(&column, index[j]),
                    (Range){0, POINT_FIELDS}, &points[j]);
    }
    free(near);
    return points;
}
