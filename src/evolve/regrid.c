#include "evolve/regrid.h"

#include "evolve/boundary.h"
#include "evolve/edit.h"
#include "evolve/health.h"
#include "evolve/life.h"
#include "evolve/persist.h"
#include "grid/ranks.h"
#include "grid/transfer.h"
#include "state/centre.h"
#include "state/items.h"
#include "state/symmetry.h"

#include <stdlib.h>

typedef struct {
    const Sim *old;
    Sim *twin;
    Transfer sphere, generators;

    /* Old shells as [phi][theta][field]: one as it is, and a ring of them on the new sphere. */
    double *gathered, *ring;
    int next; /* the first old shell that has not been in the ring */
} Regrid;

static size_t shell_values(const Sim *sim) {
    return (size_t)stored_fields(sim) * sim_sphere_points(sim);
}

static double *in_ring(const Regrid *regrid, int i) {
    return regrid->ring +
           (size_t)((i + LAGRANGE_POINTS) % LAGRANGE_POINTS) * shell_values(regrid->twin);
}

/* Collective. A ghost, i < 0, is its image at the antipodes. */
static void take_shell(const Regrid *regrid, int i) {
    const Sim *old = regrid->old;
    const int fields = stored_fields(old), image = i < 0 ? -1 - i : i;
    double *shell = in_ring(regrid, i);
    sim_gather(old, (Range){image, image + 1}, (Range){0, fields},
               (Range){0, sim_sphere_points(old)}, regrid->gathered);
    for (int field = 0; field < fields; field++) {
        const StoredField stored = stored_field(old, field);
        const Reflection reflection = i < 0 ? stored.reflection : (Reflection){0};
        transfer_field(&regrid->sphere, stored.odd, i < 0,
                       regrid->gathered + field + reflection.shift, shell + field, (size_t)fields);
        for (size_t at = (size_t)field; reflection.negated && at < shell_values(regrid->twin);
             at += (size_t)fields)
            shell[at] = -shell[at];
    }
}

static double old_index(const Regrid *regrid, int i) {
    return regrid->old->options.nrho == regrid->twin->options.nrho
               ? i
               : sim_rho_index(regrid->old, sim_rho(regrid->twin, i));
}

static void regrid_fields(Regrid *regrid) {
    const Sim *old = regrid->old;
    Sim *twin = regrid->twin;
    const int fields = stored_fields(old), ntheta = twin->options.ntheta;
    const Range usable = sim_shells_and_ghosts(old);
    regrid->next = usable.first;
    for (int i = 0; i < twin->options.nrho; i++) {
        const Lagrange plain = lagrange_at(old_index(regrid, i), usable);
        const Lagrange polar = sim_polar_weights(old, &plain, sim_rho(twin, i));
        while (regrid->next < plain.nodes.end)
            take_shell(regrid, regrid->next++);
        for (int at = 0; range_has(twin->held, i) && at < fields * sim_sphere_points(twin); at++) {
            const int field = at % fields, p = at / fields;
            const bool is_polar =
                !old->system->fields->cartan_connection && components()->at[field].polar;
            double sum = 0;
            for (int node = 0; node < range_size(plain.nodes); node++)
                sum += (is_polar ? &polar : &plain)->weight[node] *
                       in_ring(regrid, plain.nodes.first + node)[at];
            sim_put(twin, i, field, p % ntheta, p / ntheta, sum);
        }
    }
}

static void regrid_by_shell(const Regrid *regrid, const StateItem *from, const StateItem *to) {
    const size_t fields = from->count / (size_t)regrid->old->options.nrho;
    for (size_t at = 0; at < to->count; at++) {
        const Lagrange lagrange =
            lagrange_at(old_index(regrid, (int)(at / fields)), sim_all_shells(regrid->old));
        for (int node = 0; node < range_size(lagrange.nodes); node++)
            ((double *)to->data)[at] +=
                lagrange.weight[node] *
                ((const double *)
                     from->data)[(size_t)(lagrange.nodes.first + node) * fields + at % fields];
    }
}

static bool regrid_item(const Regrid *regrid, const StateItem *from, const StateItem *to,
                        Error *error) {
    const ItemLayout layout = from->row->layout;
    if (layout == AS_IT_IS) {
        if (from->array && from->count != to->count)
            return FAIL(error, "%s cannot be taken to another grid", from->row->name);
        memcpy(to->data, from->data, (from->array ? from->count : 1) * sizeof(double));
    } else if (layout == BY_SHELL) {
        regrid_by_shell(regrid, from, to);
    } else {
        const Transfer *transfer = layout == BY_GENERATOR ? &regrid->generators : &regrid->sphere;
        const size_t old = (size_t)transfer->from.ntheta * transfer->from.nphi,
                     new = (size_t)transfer->to.ntheta * transfer->to.nphi;
        const size_t fields = from->count / old;
        const bool apart = layout != BY_POINT;
        for (size_t field = 0; field < fields; field++)
            transfer_field(transfer, from->row->odd >> field & 1, false,
                           (const double *)from->data + field * (apart ? old : 1),
                           (double *)to->data + field * (apart ? new : 1), apart ? 1 : fields);
    }
    return true;
}

static bool regrid_items(const Regrid *regrid, Error *error) {
    Sim *twin = regrid->twin;
    const Radial radial = twin->radial;
    for (Side side = 0; side < SIDES; side++)
        if (!sim_set_boundary(twin, side, &regrid->old->boundary[side].settings, error))
            return false;
    StateItem from, to;
    for (int i = 0; sim_item(regrid->old, i, &from) && sim_item(twin, i, &to); i++)
        if (!regrid_item(regrid, &from, &to, error))
            return false;
    twin->radial = radial;

    return true;
}

static bool equip(Regrid *regrid, Error *error) {
    const SimOptions *old = &regrid->old->options, *new = &regrid->twin->options;
    regrid->gathered = memory_blank(shell_values(regrid->old), sizeof(double), error);
    regrid->ring =
        memory_blank(LAGRANGE_POINTS * shell_values(regrid->twin), sizeof(double), error);
    return regrid->gathered && regrid->ring &&
           transfer_open(&regrid->sphere, (Directions){old->ntheta, old->nphi},
                         (Directions){new->ntheta, new->nphi}, error) &&
           transfer_open(&regrid->generators, (Directions){2 * old->ntheta, old->nphi},
                         (Directions){2 * new->ntheta, new->nphi}, error);
}

static bool fill(Regrid *regrid, Error *error) {
    const Sim *old = regrid->old;
    Sim *twin = regrid->twin;
    if (!ranks_all_ok(equip(regrid, error) && regrid_items(regrid, error), error) ||
        !sim_items_restored(twin, error))
        return false;
    regrid_fields(regrid);
    const bool moved = sim_sphere_points(twin) != sim_sphere_points(old) ||
                       twin->options.ntheta != old->options.ntheta ||
                       twin->options.nrho != old->options.nrho;
    if (!ranks_all_ok((!moved || sim_project(twin, (Range){0, EVOLVED_FIELDS}, error)) &&
                          (!twin->system->regridded || twin->system->regridded(twin, old, error)),
                      error))
        return false;
    sim_symmetrise(twin, sim_symmetry(old), FIELDS_DERIVED);
    return health_accept_data(twin, "that grid", error);
}

Sim *sim_regrid(const Sim *sim, const SimOptions *options, Error *error) {
    if (!sim->system->step) {
        error_set(error, "this slice is from an old file; take one step before changing its grid");
        return NULL;
    }
    for (int i = 0; i < sim->options.nrho && options->nrho != sim->options.nrho; i++)
        if (sim_stopped(sim, i)) {
            error_set(
                error,
                "the curve at rho = %.6g has stopped, so there is nothing to interpolate there; "
                "sim:rewind goes back to before that",
                sim_rho(sim, i));
            return NULL;
        }
    Regrid regrid = {.old = sim, .twin = sim_new_blank(sim->system, options, error)};
    if (regrid.twin && !fill(&regrid, error)) {
        sim_release(regrid.twin);
        regrid.twin = NULL;
    }
    transfer_close(&regrid.sphere);
    transfer_close(&regrid.generators);
    free(regrid.gathered);
    free(regrid.ring);
    return regrid.twin;
}
