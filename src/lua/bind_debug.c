/* The methods of a Core that take its equations apart, and say how it fares. */
#include "debug/roughness.h"
#include "debug/terms.h"
#include "evolve/health.h"
#include "lua/bindings.h"
#include "lua/callback.h"
#include "lua/core.h"
#include "lua/tables.h"

static void push_value(lua_State *L, double complex value) {
    lua_newtable(L);
    set_number(L, "re", creal(value));
    set_number(L, "im", cimag(value));
}

/* The wave functions are the arguments 3 and 4, as for a step. */
static int core_terms(lua_State *L) {
    Core *core = core_to_change(L, 1);
    const Quantity *quantity = check_quantity(L, 2);
    const double at[3] = {luaL_checknumber(L, 5), luaL_checknumber(L, 6), luaL_checknumber(L, 7)};
    const bool split = lua_toboolean(L, 8);
    Callback callback = callback_prepare(L, 4);
    Terms terms;
    Error error;
    core->busy = true;
    const bool ok = sim_terms(core->sim, quantity, &(Places){{at, 1}, {at + 1, 1}, {at + 2, 1}},
                              &(WaveSource){callback_wave, &callback}, split, &terms, &error);
    core->busy = false;
    if (!ok)
        return callback_raise(&callback, &error);
    push_value(L, terms.sum);
    for (int i = 0; i < terms.count; i++) {
        push_value(L, terms.value[i]);
        set_string(L, "term", terms.text[i]);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static int core_roughness(lua_State *L) {
    static const char *const directions[DIRECTIONS] = {"rho", "theta", "phi"};
    Roughness found[DIRECTIONS];
    Error error;
    if (!sim_roughness(core_sim(L, 1), found, &error))
        return raise_at_user(L, error.message);
    lua_newtable(L);
    for (int i = 0; i < DIRECTIONS; i++) {
        lua_newtable(L);
        set_string(L, "direction", directions[i]);
        set_number(L, "size", found[i].size);
        set_number(L, "rho", found[i].rho);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static int core_health(lua_State *L) {
    const Sim *sim = core_sim(L, 1);
    lua_newtable(L);
    set_number(L, "tilt", sim->summary.tilt);
    if (sim->system->scheme) {
        set_number(L, "step", sim->system->step_length(sim));
        set_number(L, "stable_step", health_stable_step(&sim->summary));
    }
    return 1;
}

const luaL_Reg debug_methods[] = {
    {"terms", core_terms}, {"roughness", core_roughness}, {"health", core_health}, {NULL, NULL}};
