/* The constraints on one shell, which every system shows in the conformal Gauss gauge. */
#include "kernel/kernel_parts.h"
#include "physics/constraints.h"

static void shell_weyl_constraint(const Neighbourhood *here, double *G, double *work) {
    const Sphere *sphere = here->sphere;
    const WeylWork derivatives = weyl_work(sphere, work);
    fill_angular_derivatives(here, &derivatives);
    EACH_VECTOR (sphere, point, j) {
        fill_radial_derivative(here, &derivatives, point);
        WeylJet psi;
        load_jet(here, &derivatives, point, j, &psi);
        cplx value[3];
        weyl_constraint(geometry_at(here->shell, point), &psi, value);
        for (size_t i = 0; i < 3; i++)
            store_complex(sphere, G + 2 * i * sphere->layer + point, value[i]);
    }
}

/* t, v and W grow as 1 / rho toward a centre. */
static void differentiate_polar(const Neighbourhood *here, size_t point, Geometry *slope) {
    const size_t first = point * GEOMETRY_FIELDS, lanes = GCFE_LANES;
    const int t = FIELD_INDEX(Geometry, t), W = FIELD_INDEX(Geometry, W);
    weighted_derivative(here, first + t * lanes, lanes, 6, slope->all + t);
    weighted_derivative(here, first + W * lanes, lanes, 9, slope->all + W);
}

static void shell_constraints(const Neighbourhood *here, const double *const *gauges,
                              double gauge_time, const double *fields, double *constraints,
                              double *work) {
    const Sphere *sphere = here->sphere;
    const size_t layer = sphere->layer;
    double *by_theta = work, *by_phi = work + POINT_FIELDS * layer;
    sphere->kernel->differentiate(sphere, POINT_FIELDS, here->odd, fields, by_theta, by_phi,
                                  work + CONSTRAINT_LAYERS * layer);
    PointJet jet = {0};
    EACH_VECTOR (sphere, point, j) {
        for (size_t i = 0; i < POINT_FIELDS; i++) {
            jet.value.all[i] = load(fields + i * layer + point);
            jet.theta.all[i] = load(by_theta + i * layer + point);
            if (sphere->nphi > 1)
                jet.phi.all[i] = load(sphere->cosec + j) * load(by_phi + i * layer + point);
        }
        jet.cot = load(sphere->cot + j);
        radial_derivative(here, here->near, point * GEOMETRY_FIELDS, GCFE_LANES, GEOMETRY_FIELDS,
                          jet.rho.u.all);
        if (here->weighted)
            differentiate_polar(here, point, &jet.rho.u);
        radial_derivative(here, gauges, point, layer, GAUGE_FIELDS, jet.rho.gauge.all);
        jet.rho.gauge = gauge_after(&jet.rho.gauge, gauge_time);

        Constraints value;
        constraints_at(&jet, &value);
        for (size_t i = 0; i < CONSTRAINT_FIELDS; i++)
            store(constraints + i * layer + point, value.all[i]);
    }
}

static void to_gauss(const Sphere *sphere, const double *shell, double *converted) {
    for (size_t point = 0; point < sphere->points; point += GCFE_LANES)
        connection_to_geometry(connection_at(shell, point),
                               (Geometry *)geometry_at(converted, point));
    for (size_t at = shell_psi(sphere); at < shell_extras(sphere); at += GCFE_LANES)
        store(converted + at, load(shell + at));
}

const Kernel FOR_WIDTH(kernel) = {shell_weyl_constraint, shell_constraints, to_gauss};
