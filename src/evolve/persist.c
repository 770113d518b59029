#include "evolve/persist.h"

#include "evolve/health.h"
#include "evolve/life.h"
#include "grid/ranks.h"
#include "state/items.h"

int stored_fields(const Sim *sim) {
    return sim_evolved_fields(sim) + sim_fixed_fields(sim);
}

StoredField stored_field(const Sim *sim, int field) {
    return sim->system->fields->at(field);
}

void sim_read_shell(const Sim *sim, int i, double *values) {
    double *out = values;
    for (int field = 0; field < stored_fields(sim) && range_has(sim->owned, i); field++)
        for (int j = 0; j < sim->options.ntheta; j++)
            for (int k = 0; k < sim->options.nphi; k++)
                *out++ = *sim_field(sim, i, field, sphere_point(sim->sphere, j, k));
    ranks_send(values, sizeof *values * stored_fields(sim) * sim_sphere_points(sim),
               sim_owner(sim, i), 0);
}

bool sim_holds_shell(const Sim *sim, int i) {
    return range_has(sim->held, i);
}

void sim_write_shell(Sim *sim, int i, const double *values) {
    for (int field = 0; field < stored_fields(sim); field++)
        for (int j = 0; j < sim->options.ntheta; j++)
            for (int k = 0; k < sim->options.nphi; k++)
                sim_put(sim, i, field, j, k, *values++);
}

static bool all_finite(const double *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return false;
    return true;
}

static bool check_items(Sim *sim, Error *error) {
    StateItem item;
    for (int i = 0; sim_item(sim, i, &item); i++)
        if (item.row->type == ITEM_DOUBLE && !all_finite(item.data, item.count))
            return FAIL(error, "%s is not finite", item.row->name);
    if (sim->s < 0 || sim->steps < 0 || sim->steps > INT64_MAX / 4 || sim->first_step <= 0)
        return FAIL(error, "the time or the step is out of range");

    sim_space_shells(sim);
    return !sim->system->restore || sim->system->restore(sim, error);
}

bool sim_items_restored(Sim *sim, Error *error) {
    return ranks_all_ok(check_items(sim, error), error);
}

bool sim_restored(Sim *sim, Error *error) {
    const size_t fixed = (size_t)range_size(sim->held) * sim_fixed_fields(sim) * sim->sphere->layer;
    if (!ranks_all_ok(all_finite(sim->fixed, fixed) || FAIL(error, "the gauge is not finite"),
                      error))
        return false;
    if (!health_accept_data(sim, "the stored fields", error))
        return false;
    if (sim->system->resume)
        sim->system->resume(sim);
    return true;
}
