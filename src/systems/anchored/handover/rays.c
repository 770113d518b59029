#include "systems/anchored/handover/rays.h"

#include "grid/ranks.h"
#include "grid/series.h"
#include "scri/cut.h"

#include <stdlib.h>
#include <string.h>

bool rays_open(Rays *rays, const Sim *sim, int count, Error *error) {
    const size_t points = (size_t)sim_sphere_points(sim);
    *rays = (Rays){.sim = sim, .count = count};
    rays->weights = memory_blank(2 * points, sizeof *rays->weights, error);

    rays->old = memory_blank((size_t)sim->options.nrho + (size_t)count, sizeof *rays->old, error);
    rays->stationary = memory_blank((size_t)count, sizeof *rays->stationary, error);
    const bool ok = spin_open(&rays->spin, sim->sphere, 3, error) && rays->weights && rays->old &&
                    rays->stationary;
    if (!ranks_all_ok(ok, error) || !ok || !cut_indices(sim, rays->weights + points, error))
        return false;
    rays->points = rays->old + sim->options.nrho;
    for (int i = 0; i < 3; i++)
        rays->ends[i] = spin_field(&rays->spin);
    double quadrature[MAX_NTHETA];
    series_quadrature(sim->options.ntheta, quadrature);
    for (size_t p = 0; p < points; p++) {
        rays->weights[p] = quadrature[p % (size_t)sim->options.ntheta] / (2 * sim->options.nphi);
        rays->ends[0][p] = rays->weights[points + p];
    }
    spin_slopes(&rays->spin, false, rays->ends[0], rays->ends[1], rays->ends[2]);
    return true;
}

void rays_close(const Rays *rays) {
    spin_close(&rays->spin);
    free(rays->weights);

    free(rays->old);
    free(rays->stationary);
}

static ConnectionPoint interpolate(const ConnectionPoint *points, int count, double index) {
    const Lagrange lagrange = lagrange_at(fmin(index, count - 1), (Range){0, count});
    ConnectionPoint x = {0};
    for (int n = 0; n < range_size(lagrange.nodes); n++)
        for (int field = 0; field < POINT_FIELDS; field++)
            x.all[field] += lagrange.weight[n] * points[lagrange.nodes.first + n].all[field];
    return x;
}

/* With M_x along the shell index. */
static void gather_old(const Rays *rays, int p) {
    const Sim *sim = rays->sim;
    sim_gather_ray(sim, p, (Point *)rays->old);
    for (int i = 0; i < sim->options.nrho; i++) {
        ConnectionPoint *x = &rays->old[i];
        Geometry u;
        memcpy(&u, x, sizeof u);
        for (int a = 0; a < 3; a++)
            u.c[a] /= radial_spacing(&sim->radial, i);
        geometry_to_connection(&u, &x->connection);
    }
}

void rays_trace(Rays *rays, int p) {
    gather_old(rays, p);
    const double length = creal(rays->ends[0][p]) - rays->left;
    for (int i = 0; i < rays->count; i++) {
        const double label = i / (rays->count - 1.0), x = compressed(rays->compression, label);
        ConnectionPoint *point = &rays->points[i];
        *point = interpolate(rays->old, rays->sim->options.nrho, rays->left + x * length);
        So42 *M = point->connection.M;
        for (int k = 1; k < 3; k++)
            M[k] = so42_add(&M[k], x * creal(rays->ends[k][p]), &M[0]);
        M[0] = so42_add(&(So42){0}, length, &M[0]);
        if (rays->regauge)
            rays->regauge(rays->context, x, point);
        M[0] = so42_add(&(So42){0}, (1 + rays->compression) / pow(1 + rays->compression * label, 2),
                        &M[0]);
    }
}

static So42 stationary_slope(const ConnectionPoint *x, const So42 *stationary) {
    const WeylTensor weyl = weyl_tensor(&x->psi);
    So42 slope = {0};
    add_structure(&slope, &weyl, &x->gauge, &x->connection.M[0], stationary);
    return slope;
}

void rays_stationary(const Rays *rays, const So42 *on_scri) {
    static const double reach[] = {0.5, 0.5, 1, 0}, weight[] = {1, 2, 2, 1};
    const double h = -1.0 / (rays->count - 1);
    rays->stationary[rays->count - 1] = *on_scri;
    for (int i = rays->count - 1; i > 0; i--) {
        const ConnectionPoint middle = interpolate(rays->points, rays->count, i - 0.5);
        const ConnectionPoint *at[] = {&rays->points[i], &middle, &middle, &rays->points[i - 1]};
        So42 stage = rays->stationary[i], *result = &rays->stationary[i - 1];
        *result = stage;
        for (int k = 0; k < 4; k++) {
            const So42 slope = stationary_slope(at[k], &stage);
            *result = so42_add(result, h * weight[k] / 6, &slope);
            stage = so42_add(&rays->stationary[i], h * reach[k], &slope);
        }
    }
}
