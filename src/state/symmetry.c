#include "state/symmetry.h"

#include "grid/ranks.h"

#include <string.h>

/* The part of its size up to which the asymmetry of something counts as rounding: of a function's
 * values, and of a frame that is made of them. The last is only a safeguard. */
static const double ROUNDING = 2e-14, ROUNDING_OF_FRAME = 1e-13, ROUNDING_OF_DERIVED = 1e-7;

/* Real fields whose vectors lie `stride` vectors apart, and which lie `apart` doubles apart. */
typedef struct {
    double *first;
    int count;
    size_t apart, stride;
    Parity parity;
} Fields;

enum { SHELL_PARTS = 3 };

static Fields layers_of(const Sphere *sphere, double *first, int count, Parity parity) {
    return (Fields){first, count, sphere->layer, 1, parity};
}

static Fields shell_part(const Sim *sim, int i, int part) {
    const Sphere *sphere = sim->sphere;
    const Parities parities = sim->system->scheme->parities();
    if (part == 0)
        return (Fields){sim_shell(sim, i), GEOMETRY_FIELDS, (size_t)sphere->kernel->lanes,
                        GEOMETRY_FIELDS, parities.geometry};
    if (part == 1)
        return layers_of(sphere, sim_shell(sim, i) + shell_psi(sphere),
                         sim_evolved_fields(sim) - GEOMETRY_FIELDS, parities.layers);
    return layers_of(sphere, sim_fixed(sim, i), sim_fixed_fields(sim), parities.fixed);
}

static double value_at(const Sphere *sphere, const Fields *fields, int field, int j, int k) {
    const size_t point = sphere_point(sphere, j, k),
                 lane = point & ((size_t)sphere->kernel->lanes - 1);
    return fields->first[(size_t)field * fields->apart + (point - lane) * fields->stride + lane];
}

static double largest(const Sphere *sphere, const Fields *fields, Range range) {
    double most = 0;
    for (int field = range.first; field < range.end; field++)
        for (int k = 0; k < sphere->nphi; k++)
            for (int j = 0; j < sphere->ntheta; j++) {
                const double size = fabs(value_at(sphere, fields, field, j, k));
                most = size > most ? size : most;
            }
    return most;
}

/* What is left of `symmetry`, if a twist and a difference of the halves up to these may pass. */
static Symmetry judge(const Sphere *sphere, const Fields *fields, Range range, Symmetry symmetry,
                      double twist, double difference) {
    for (int field = range.first; field < range.end && symmetry; field++) {
        if (symmetry & NO_TWIST && has_bit(fields->parity.twist, field))
            for (int j = 0; j < sphere->ntheta; j++)
                if (!(fabs(value_at(sphere, fields, field, j, 0)) <= twist))
                    symmetry &= ~NO_TWIST;
        const double sign = has_bit(fields->parity.equator, field) ? -1 : 1;
        for (int k = 0; k < sphere->nphi && symmetry & EQUATORIAL; k++)
            for (int j = 0; j < (int)sphere->half; j++)
                if (!(fabs(value_at(sphere, fields, field, j, k) -
                           sign * value_at(sphere, fields, field, sphere->ntheta - 1 - j, k)) <=
                      difference))
                    symmetry &= ~EQUATORIAL;
    }
    return symmetry;
}

/* The same, up to these parts of the size of each run of fields. Those begin at the bits `firsts`.
 */
static Symmetry judge_runs(const Sphere *sphere, const Fields *fields, uint64_t firsts,
                           Symmetry symmetry, double twist, double difference) {
    for (Range run = {0, 1}; run.first < fields->count && symmetry; run.end++)
        if (run.end == fields->count || has_bit(firsts, run.end)) {
            const double size = largest(sphere, fields, run);
            if (size > 0)
                symmetry = judge(sphere, fields, run, symmetry, twist * size, difference * size);
            run.first = run.end;
        }
    return symmetry;
}

static void impose(const Sphere *sphere, const Fields *fields, Symmetry symmetry) {
    sphere->kernel->symmetrise(sphere, symmetry, fields->parity.twist, fields->parity.equator,
                               fields->count, fields->stride, fields->first);
}

static Symmetry possible(const Sim *sim) {
    const Scheme *scheme = sim->system->scheme;
    if (!sim->options.symmetry || !scheme || !scheme->parities)
        return 0;
    return sim->options.nphi > 1 ? EQUATORIAL : ALL_SYMMETRIES;
}

Symmetry symmetry_of_all_ranks(Symmetry symmetry) {
    double broken[] = {!(symmetry & NO_TWIST), !(symmetry & EQUATORIAL)};
    ranks_max(broken, 2);
    return (broken[0] ? 0 : NO_TWIST) | (broken[1] ? 0 : EQUATORIAL);
}

/* Boundary fields have no padding, which is how a sphere of one lane would lay them out. */
static Symmetry judge_boundaries(const Sim *sim, Symmetry symmetry) {
    Sphere plain = *sim->sphere;
    plain.pitch = (size_t)plain.ntheta;
    for (Side side = 0; side < SIDES; side++) {
        const BoundaryFields own = sim->system->scheme->boundary_fields(sim, side);
        const Fields fields = {own.values, 2 * (int)own.fields, (size_t)sim_sphere_points(sim), 1,
                               own.parity};
        symmetry = judge(&plain, &fields, (Range){0, fields.count}, symmetry, 0, 0);
    }
    return symmetry;
}

/* The search ends at the first asymmetry, so that a general run pays next to nothing. */
Symmetry sim_symmetry(const Sim *sim) {
    Symmetry open = possible(sim) & ~sim->symmetry;
    if (!open)
        return sim->symmetry;
    open = judge_boundaries(sim, open);
    for (int i = sim->owned.end - 1; i >= sim->owned.first && open; i--)
        for (int part = 0; part < SHELL_PARTS; part++) {
            const Fields fields = shell_part(sim, i, part);
            open = judge(sim->sphere, &fields, (Range){0, fields.count}, open, 0, 0);
        }
    return sim->symmetry | symmetry_of_all_ranks(open);
}

static void impose_on_boundary(const Sim *sim, BoundaryFields own, Symmetry symmetry) {
    const int ntheta = sim->options.ntheta, nphi = sim->options.nphi;
    for (int row = 0; row < 2 * (int)own.fields * nphi; row++) {
        double *values = own.values + (size_t)row * ntheta;
        if (symmetry & NO_TWIST && has_bit(own.parity.twist, row / nphi))
            memset(values, 0, sizeof *values * ntheta);
        const bool odd = has_bit(own.parity.equator, row / nphi);
        for (int j = 0; 2 * j < ntheta && symmetry & EQUATORIAL; j++)
            values[ntheta - 1 - j] = !odd ? values[j] : 2 * j + 1 == ntheta ? 0 : 0 - values[j];
    }
}

void sim_symmetrise(Sim *sim, Symmetry candidates, NewFields kind) {
    Symmetry symmetry = candidates & possible(sim);
    sim->symmetry = 0;
    if (!possible(sim))
        return;
    for (int i = sim->owned.first; i < sim->owned.end; i++)
        for (int part = 0; part < SHELL_PARTS; part++) {
            const Fields fields = shell_part(sim, i, part);
            symmetry = kind == FIELDS_SET
                           ? judge_runs(sim->sphere, &fields, UINT64_MAX, symmetry, 0, ROUNDING)
                           : judge_runs(sim->sphere, &fields, 1, symmetry, ROUNDING_OF_DERIVED,
                                        ROUNDING_OF_DERIVED);
        }
    symmetry = symmetry_of_all_ranks(symmetry);
    for (int i = sim->held.first; i < sim->held.end; i++)
        for (int part = 0; part < SHELL_PARTS; part++) {
            const Fields fields = shell_part(sim, i, part);
            impose(sim->sphere, &fields, symmetry);
        }
    for (Side side = 0; side < SIDES && kind == FIELDS_DERIVED; side++)
        impose_on_boundary(sim, sim->system->scheme->boundary_fields(sim, side), symmetry);
}

Symmetry field_symmetry(const Sphere *sphere, int weight, const double *field) {
    const Fields fields = layers_of(sphere, (double *)field, 2, spin_parity(weight));
    return judge_runs(sphere, &fields, 1, ALL_SYMMETRIES, ROUNDING, ROUNDING);
}

Symmetry scalar_symmetry(const Sphere *sphere, const double *layer) {
    const Fields fields = layers_of(sphere, (double *)layer, 1, (Parity){0});
    return judge_runs(sphere, &fields, 1, ALL_SYMMETRIES, 0, ROUNDING);
}

#define START_OF(member) (UINT64_C(1) << FIELD_INDEX(Point, member))

Symmetry frame_symmetry(const Sphere *sphere, Symmetry candidates, const double *layers) {
    const Parity evolved = parity_join(GEOMETRY_PARITY, GEOMETRY_FIELDS, WEYL_PARITY);
    const Fields fields = layers_of(sphere, (double *)layers, POINT_FIELDS,
                                    parity_join(evolved, EVOLVED_FIELDS, GAUGE_PARITY));
    const uint64_t tensors = START_OF(u.c) | START_OF(u.t) | START_OF(u.v) | START_OF(u.f) |
                             START_OF(u.chi) | START_OF(u.W) | START_OF(gauge.Theta) |
                             START_OF(gauge.z) | START_OF(gauge.h);
    return judge_runs(sphere, &fields, tensors, candidates, 0, ROUNDING_OF_FRAME);
}

void symmetrise_layers(const Sphere *sphere, Symmetry symmetry, Parity parity, int count,
                       double *layers) {
    const Fields fields = layers_of(sphere, layers, count, parity);
    impose(sphere, &fields, symmetry);
}
