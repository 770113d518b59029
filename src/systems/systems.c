#include "systems/systems.h"

#include "evolve/life.h"

#include <string.h>

extern const System gauss_system, spherical_system, null_scri_system, timelike_scri_system,
    empty_ads_system;

static const System *const systems[] = {&gauss_system,         &spherical_system, &null_scri_system,
                                        &timelike_scri_system, &empty_ads_system, NULL};

const System *system_named(const char *name) {
    const System *const *system = systems;
    while (*system && strcmp((*system)->name, name) != 0)
        system++;
    return *system;
}

const System *system_of_data(const SimOptions *options) {
    const DataKind *kind = data_kind(options->data);
    if (kind && kind->system)
        return system_named(kind->system(options));
    return options->spherical ? &spherical_system : &gauss_system;
}

Sim *sim_new(const SimOptions *options, const UserData *user, Error *error) {
    SimOptions whole = *options;
    if (!data_complete(&whole, error))
        return NULL;
    const System *system = system_of_data(&whole);
    Sim *sim = sim_new_blank(system, &whole, error);
    if (!sim || system->start(sim, user, error))
        return sim;
    sim_release(sim);
    return NULL;
}
