#include "state/items.h"

#include "state/state.h"

#include <stdlib.h>

size_t real_field(const Sim *sim) {
    return (size_t)sim_sphere_points(sim);
}

size_t complex_field(const Sim *sim) {
    return 2 * real_field(sim);
}

static size_t vector_field(const Sim *sim) {
    return 3 * real_field(sim);
}

static size_t by_generator(const Sim *sim) {
    return (size_t)sim_generators(sim);
}

#define NUMBER(member) ITEM_NUMBER(Sim, member)
#define INTEGER(member) ITEM_INTEGER(Sim, member)
#define ARRAY(member, shape) ITEM_ARRAY(Sim, member, shape)

static const Item sim_items[] = {
    {"s", NUMBER(s), .since = 1},
    {"steps", INTEGER(steps), .since = 1},
    {"first_step", NUMBER(first_step), .since = 1},
    {"noise/amplitude", NUMBER(noise_amplitude), .since = 1},
    {"noise/seed", INTEGER(noise_seed), .since = 1},
    {"left/light_background", ARRAY(boundary[SIDE_LEFT].light_background, complex_field),
     BY_LAYER_OF(0), .since = 1},
    {"left/slow_background", ARRAY(boundary[SIDE_LEFT].slow_background, complex_field),
     BY_LAYER_OF(0x3), .since = 1},
    {"left/delta", ARRAY(boundary[SIDE_LEFT].delta, complex_field), BY_LAYER_OF(0x3), .since = 1},
    {"right/light_background", ARRAY(boundary[SIDE_RIGHT].light_background, complex_field),
     BY_LAYER_OF(0), .since = 1},
    {"right/slow_background", ARRAY(boundary[SIDE_RIGHT].slow_background, complex_field),
     BY_LAYER_OF(0x3), .since = 1},
    {"right/delta", ARRAY(boundary[SIDE_RIGHT].delta, complex_field), BY_LAYER_OF(0x3), .since = 1},
    {"right/radius", NUMBER(far_end.radius), .since = 3},
    {"right/radius_rate", NUMBER(far_end.rate), .since = 3},
    {"right/mass", NUMBER(far_end.mass), .since = 3},
    {"grid/left", NUMBER(radial.left), .since = 1},
    {"grid/width", NUMBER(radial.width), .since = 1},
    {"grid/stretch", NUMBER(radial.stretch), .since = 1},
    {"bondi/started", INTEGER(bondi.started), .since = 1},
    {"bondi/map", ARRAY(bondi.map, vector_field), BY_LAYER_OF(0x6), .since = 1},
    {"bondi/map_rate", ARRAY(bondi.map_rate, vector_field), BY_LAYER_OF(0x6), .since = 1},
    {"bondi/u", ARRAY(bondi.u, by_generator), .layout = BY_GENERATOR, .since = 1},
    {"bondi/ds_du", ARRAY(bondi.ds_du, by_generator), .layout = BY_GENERATOR, .since = 1},
    {"bondi/lost_at", NUMBER(bondi.lost_at), .since = 2},
    {"following/active", INTEGER(following.active), .since = 2},
    {"following/energy", NUMBER(following.cut.energy), .present = sim_is_following, .since = 2},
    {"following/momentum_x", NUMBER(following.cut.momentum[0]), .present = sim_is_following,
     .since = 2},
    {"following/momentum_y", NUMBER(following.cut.momentum[1]), .present = sim_is_following,
     .since = 2},
    {"following/momentum_z", NUMBER(following.cut.momentum[2]), .present = sim_is_following,
     .since = 2},
    {"following/flux", NUMBER(following.cut.flux), .present = sim_is_following, .since = 2},
    {"following/first_energy", NUMBER(following.first_energy), .since = 3},
    {"following/balance", NUMBER(following.balance), .present = sim_is_following, .since = 2},
    {0},
};

bool sim_item(const Sim *sim, int index, StateItem *item) {
    for (int table = -1; table < (sim->own ? MOST_ITEM_TABLES : 0); table++)
        for (const Item *row = table < 0 ? sim_items : sim->system->items[table]; row && row->name;
             row++) {
            if (index-- > 0)
                continue;
            void *member = (char *)(table < 0 ? (void *)sim : sim->own) + row->offset;
            *item = row->length
                        ? (StateItem){row, row->length(sim), *(double **)member, member}
                        : (StateItem){row, !row->present || row->present(sim), member, NULL};
            return true;
        }
    return false;
}

bool items_allocate(Sim *sim, Error *error) {
    StateItem item;
    for (int i = 0; sim_item(sim, i, &item); i++)
        if (item.array && !item.data) {
            *item.array = memory_zeros(item.count, sizeof(double), error);
            if (!*item.array)
                return false;
        }
    return true;
}

bool items_unshare(Sim *copy, Error *error) {
    bool ok = true;
    StateItem item;
    for (int i = 0; sim_item(copy, i, &item); i++)
        if (item.array && item.data) {
            *item.array = memory_copy(item.data, item.count, sizeof(double), error);
            ok = ok && *item.array;
        }
    return ok;
}

void items_release(Sim *sim) {
    StateItem item;
    for (int i = 0; sim_item(sim, i, &item); i++)
        if (item.array)
            free(item.data);
}
