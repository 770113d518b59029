#include "state/state.h"

#include "base/parallel.h"
#include "grid/ranks.h"
#include "physics/connection.h"

#include <stdlib.h>
#include <string.h>

int sim_owner(const Sim *sim, int i) {
    int rank = 0;
    while (!range_has(range_part(sim_all_shells(sim), rank, ranks_count()), i))
        rank++;
    return rank;
}

double *sim_field(const Sim *sim, int i, int field, size_t point) {
    if (field >= sim_evolved_fields(sim))
        return sim_fixed(sim, i) + (size_t)(field - sim_evolved_fields(sim)) * sim->sphere->layer +
               point;
    return sim_shell(sim, i) + shell_index(sim->sphere, field, point);
}

Point shell_point(const Sim *sim, const double *shell, size_t point) {
    Point x = {0};
    for (int field = 0; field < EVOLVED_FIELDS; field++)
        x.all[field] = shell[shell_index(sim->sphere, field, point)];
    if (sim->system->fields->cartan_connection) {
        Connection connection;
        memcpy(&connection, &x.u, sizeof connection);
        connection_to_geometry(&connection, &x.u);
    }
    return x;
}

Point sim_point(const Sim *sim, int i, size_t point) {
    Point x = shell_point(sim, sim_shell(sim, i), point);
    x.gauge = sim_gauge_now(sim, i, point);
    return x;
}

void sim_put(Sim *sim, int i, int field, int j, int k, double value) {
    const int end = j + 1 < sim->options.ntheta ? j + 1 : (int)sim->sphere->pitch;
    for (; j < end; j++)
        *sim_field(sim, i, field, sphere_point(sim->sphere, j, k)) = value;
}

void sim_gather(const Sim *sim, Range shells, Range fields, Range directions, double *values) {
    const size_t size = (size_t)range_size(directions) * range_size(fields);
    const Range mine = range_overlap(shells, sim->owned);
    for (int i = mine.first; i < mine.end; i++) {
        double *out = values + (size_t)(i - shells.first) * size;
        for (int p = directions.first; p < directions.end; p++) {
            const size_t point =
                sphere_point(sim->sphere, p % sim->options.ntheta, p / sim->options.ntheta);
            for (int field = fields.first; field < fields.end; field++)
                *out++ = *sim_field(sim, i, field, point);
        }
    }
    ranks_gather(values, size * sizeof *values, shells, sim->options.nrho);
}

void sim_gather_ray(const Sim *sim, int direction, Point *points) {
    const int ntheta = sim->options.ntheta;
    for (int i = sim->owned.first; i < sim->owned.end; i++)
        points[i] =
            sim_point(sim, i, sphere_point(sim->sphere, direction % ntheta, direction / ntheta));
    ranks_gather(points, sizeof *points, sim_all_shells(sim), sim->options.nrho);
}

void complex_field_pad(const Sphere *sphere, const double *plain, double *layers) {
    for (int part = 0; part < 2; part++, layers += sphere->layer) {
        for (int k = 0; k < sphere->nphi; k++, plain += sphere->ntheta)
            memcpy(layers + sphere_point(sphere, 0, k), plain, sizeof *plain * sphere->ntheta);
        sphere_pad(sphere, sphere->nphi, layers);
    }
}

void complex_field_unpad(const Sphere *sphere, const double *layers, double *plain) {
    for (int part = 0; part < 2; part++, layers += sphere->layer)
        for (int k = 0; k < sphere->nphi; k++, plain += sphere->ntheta)
            memcpy(plain, layers + sphere_point(sphere, 0, k), sizeof *plain * sphere->ntheta);
}

/* The stretch is a logarithm, which another machine may round otherwise. */
bool sim_check_radial(Sim *sim, Error *error) {
    const Radial *radial = &sim->radial, given = sim->system->radial(&sim->options);
    return (radial->left == given.left && radial->width == given.width &&
            fabs(radial->stretch - given.stretch) <= 1e-14 * given.stretch) ||
           FAIL(error, "the grid does not fit the options");
}

void sim_share_halo(const Sim *sim, double *buffer) {
    ranks_gather(buffer, sim_shell_size(sim) * sizeof *buffer, sim->held, sim->options.nrho);
}

Summary sim_measure(const Sim *sim, double *buffer) {
    Summary summary = {0};
    for (int i = sim->owned.first; i < sim->owned.end; i++)
        sim->system->measure(sim, i, sim_shell_of(sim, buffer, i), &summary);
    ranks_max(summary.all, SUMMARY_FIELDS);
    return summary;
}

bool sim_need_next(Sim *sim, Error *error) {
    sim->twist_cleared = false;
    if (sim->next)
        return true;
    sim->next =
        memory_zeros((size_t)range_size(sim->held), sim_shell_size(sim) * sizeof(double), error);
    if (ranks_all_ok(sim->next != NULL, error))
        return true;
    free(sim->next);
    sim->next = NULL;
    return false;
}

void sim_accept_next(Sim *sim, const Summary *summary) {
    double *old = sim->shells;
    sim->shells = sim->next;
    sim->next = old;
    sim->summary = *summary;
    sim->symmetry = 0;
    sim_share_halo(sim, sim->shells);
}

/* A thread pays for its start, and in a step for the stages that it shares with its neighbours. */
int sim_threads_for(const Sim *sim, int shells) {
    enum { LEAST_SHELLS = 16, LEAST_POINTS = 300 };
    const double points = (double)shells * (double)sim->sphere->points;
    const int useful = (int)fmin((double)shells / LEAST_SHELLS, points / LEAST_POINTS);
    return int_max(int_min(parallel_threads(ranks_on_these_cores()), useful), 1);
}
