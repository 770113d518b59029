#include "state/centre.h"

#include "physics/components.h"
#include "state/state.h"

#include <stdlib.h>

static Reflection reflection_of(const Sim *sim, GhostKind kind, int field) {
    if (kind != GHOST_STEP)
        return components()->at[field].reflection;
    if (field < sim_evolved_fields(sim))
        return sim->system->fields->at(field).reflection;
    const Scheme *scheme = sim->system->scheme;
    return scheme->kept_reflection ? scheme->kept_reflection(field) : (Reflection){0};
}

static size_t offset_of(const Sphere *sphere, GhostKind kind, int field) {
    return kind == GHOST_GAUGE ? (size_t)(field - EVOLVED_FIELDS) * sphere->layer
                               : shell_index(sphere, field, 0);
}

static bool build_map(const Sim *sim, GhostKind kind, Range fields, GhostMap *map, Error *error) {
    map->fields = memory_zeros((size_t)range_size(fields), sizeof *map->fields, error);
    for (int field = fields.first; map->fields && field < fields.end; field++) {
        const Reflection reflection = reflection_of(sim, kind, field);
        map->fields[map->count++] =
            (GhostField){.image = offset_of(sim->sphere, kind, field + reflection.shift),
                         .ghost = offset_of(sim->sphere, kind, field),
                         .stride = field < GEOMETRY_FIELDS ? GEOMETRY_FIELDS : 1,
                         .sign = reflection.negated ? -1 : 1};
    }
    return map->fields != NULL;
}

Centre *centre_new(const Sim *sim, Error *error) {
    const Range asked = sim->system->scheme->ghost_fields;
    const Range fields[GHOST_KINDS] = {
        [GHOST_STEP] = range_size(asked) ? asked : (Range){0, sim_evolved_fields(sim)},
        [GHOST_VIEW] = {0, EVOLVED_FIELDS},
        [GHOST_WEYL] = {GEOMETRY_FIELDS, EVOLVED_FIELDS},
        [GHOST_GAUGE] = {EVOLVED_FIELDS, POINT_FIELDS},
    };
    Centre *centre = memory_zeros(1, sizeof *centre, error);
    if (!centre)
        return NULL;
    centre->references = 1;
    centre->ball = ball_new(sim->sphere, sim->stencils, &sim->radial, error);
    bool ok = centre->ball != NULL;
    for (GhostKind kind = 0; ok && kind < GHOST_KINDS; kind++)
        ok = build_map(sim, kind, fields[kind], &centre->maps[kind], error);
    if (ok)
        return centre;
    centre_release(centre);
    return NULL;
}

Centre *centre_share(Centre *centre) {
    if (centre)
        centre->references++;
    return centre;
}

void centre_release(Centre *centre) {
    if (!centre || --centre->references > 0)
        return;
    for (GhostKind kind = 0; kind < GHOST_KINDS; kind++)
        free(centre->maps[kind].fields);
    ball_free(centre->ball);
    free(centre);
}

void centre_fill_ghost(const Centre *centre, GhostKind kind, const double *image, double *ghost) {
    const Sphere *sphere = centre->ball->sphere;
    const GhostMap *map = &centre->maps[kind];
    for (const GhostField *field = map->fields; field < map->fields + map->count; field++)
        sphere->kernel->antipode(sphere, centre->ball->half_turn, field->sign, field->stride,
                                 image + field->image, ghost + field->ghost);
}

double sim_rho_index(const Sim *sim, double rho) {
    const Radial *radial = &sim->radial;
    return sim->centre && rho < radial->left ? (rho - radial->left) / radial_spacing(radial, 0)
                                             : radial_index(radial, rho);
}

Range sim_shells_and_ghosts(const Sim *sim) {
    return (Range){sim->centre ? -LAGRANGE_POINTS / 2 : 0, sim->options.nrho};
}

static const double NEXT_TO_CENTRE = 1e-100;

Lagrange sim_polar_weights(const Sim *sim, const Lagrange *plain, double rho) {
    Lagrange polar = *plain;
    for (int node = 0; sim->centre && node < range_size(polar.nodes); node++)
        polar.weight[node] *= ball_radius(sim_rho(sim, polar.nodes.first + node)) /
                              ball_radius(fmax(rho, NEXT_TO_CENTRE));
    return polar;
}

double centre_limit(double value) {
    const double size = fabs(value), divide = sqrt(NEXT_TO_CENTRE);
    return size < divide ? 0 : size > 1 / divide ? copysign(INFINITY, value) : value;
}
