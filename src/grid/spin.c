#include "grid/spin.h"

#include "base/memory.h"
#include "grid/projection.h"
#include "grid/series.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

enum { SCRATCH_LAYERS = 6, SCRATCH_FIELDS = 2 };

bool spin_open(Spin *spin, Sphere *sphere, int fields, Error *error) {
    const size_t layers = SCRATCH_LAYERS * sphere->layer + sphere->work;
    *spin = (Spin){.sphere = sphere,
                   .points = sphere->ntheta * sphere->nphi,
                   .used = SCRATCH_FIELDS,
                   .capacity = SCRATCH_FIELDS + fields};
    spin->layers =
        memory_zeros(layers + 2 * (size_t)(sphere->ntheta + sphere->nphi), sizeof(double), error);
    spin->pool = memory_zeros((size_t)spin->capacity * spin->points, sizeof *spin->pool, error);
    if (!spin->layers || !spin->pool)
        return false;
    spin->weights = spin->layers + layers;
    return projection_build_operators(sphere, error);
}

void spin_close(const Spin *spin) {
    free(spin->layers);
    free(spin->pool);
}

Field spin_field(Spin *spin) {
    assert(spin->used < spin->capacity);
    return spin->pool + (size_t)spin->used++ * spin->points;
}

double spin_theta(const Spin *spin, int point) {
    return series_theta(spin->sphere->ntheta, point % spin->sphere->ntheta);
}

double spin_phi(const Spin *spin, int point) {
    return series_phi(spin->sphere->nphi, point / spin->sphere->ntheta);
}

void spin_to_layers(const Spin *spin, const double complex *field, double *layers) {
    const Sphere *sphere = spin->sphere;
    for (int k = 0; k < sphere->nphi; k++)
        for (int j = 0; j < sphere->ntheta; j++, field++) {
            layers[sphere_point(sphere, j, k)] = creal(*field);
            layers[sphere->layer + sphere_point(sphere, j, k)] = cimag(*field);
        }
    sphere_pad(sphere, sphere->nphi, layers);
    sphere_pad(sphere, sphere->nphi, layers + sphere->layer);
}

static void from_layers(const Spin *spin, const double *layers, Field field) {
    const Sphere *sphere = spin->sphere;
    for (int k = 0; k < sphere->nphi; k++)
        for (int j = 0; j < sphere->ntheta; j++)
            *field++ = layers[sphere_point(sphere, j, k)] +
                       I * layers[sphere->layer + sphere_point(sphere, j, k)];
}

void spin_slopes(const Spin *spin, bool odd, const double complex *field, Field by_theta,
                 Field by_phi) {
    const Sphere *sphere = spin->sphere;
    double *dtheta = spin->layers + 2 * sphere->layer, *dphi = dtheta + 2 * sphere->layer;
    spin_to_layers(spin, field, spin->layers);
    sphere->kernel->differentiate(sphere, 2, (const bool[]){odd, odd}, spin->layers, dtheta, dphi,
                                  spin->layers + SCRATCH_LAYERS * sphere->layer);
    from_layers(spin, dtheta, by_theta);
    from_layers(spin, dphi, by_phi);
    for (int point = 0; point < spin->points; point++)
        by_phi[point] *= sphere->cosec[point % sphere->ntheta];
}

void spin_project(const Spin *spin, int weight, Field field) {
    const Sphere *sphere = spin->sphere;
    spin_to_layers(spin, field, spin->layers);
    sphere->kernel->project(sphere, 1, weight, spin->layers,
                            spin->layers + SCRATCH_LAYERS * sphere->layer);
    from_layers(spin, spin->layers, field);
}

void spin_apply(const Spin *spin, SpinOperator which, Field field) {
    const Sphere *sphere = spin->sphere;
    const int n = sphere->ntheta, largest_m = sphere_largest_m(sphere->nphi);
    Field result = spin->pool, mode = spin->pool + spin->points;
    for (int point = 0; point < spin->points; point++)
        result[point] = 0;
    for (int m = -largest_m; m <= largest_m; m++) {
        for (int k = 0; k < sphere->nphi; k++) {
            const double complex phase = cexp(-I * m * series_phi(sphere->nphi, k)) / sphere->nphi;
            for (int j = 0; j < n; j++)
                mode[j] = (k ? mode[j] : 0) + phase * field[k * n + j];
        }
        const double *columns = sphere_operator(sphere, which, m);
        const double complex turn = cexp(I * m * series_phi(sphere->nphi, 1));
        for (int i = 0; i < n; i++) {
            double complex value = 0;
            for (int j = 0; j < n; j++)
                value += columns[sphere_point(sphere, i, j)] * mode[j];
            for (int k = 0; k < sphere->nphi; k++, value *= turn)
                result[k * n + i] += value;
        }
    }
    for (int point = 0; point < spin->points; point++)
        field[point] = result[point];
}

void spin_aim(const Spin *spin, double theta, double phi) {
    const Sphere *sphere = spin->sphere;
    series_weights(sphere->ntheta, theta, spin->weights);
    series_phi_weights(sphere->nphi, phi, spin->weights + 2 * (size_t)sphere->ntheta);
}

double complex spin_value(const Spin *spin, bool odd, const double complex *field) {
    const size_t n = (size_t)spin->sphere->ntheta, nphi = (size_t)spin->sphere->nphi;
    double complex sum = 0;
    for (size_t odd_m = 0; odd_m < (nphi > 1 ? 2 : 1); odd_m++)
        for (size_t k = 0; k < nphi; k++) {
            double complex ring = 0;
            for (size_t j = 0; j < n; j++)
                ring += spin->weights[(odd != odd_m) * n + j] * field[k * n + j];
            sum += spin->weights[2 * n + odd_m * nphi + k] * ring;
        }
    return sum;
}
