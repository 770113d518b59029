#include "lua/core.h"

#include "evolve/life.h"
#include "lua/bindings.h"
#include "lua/tables.h"

#include <string.h>

/* Lua's collector does not see a simulation's memory, so it is told of it here. */
void core_charge(lua_State *L, const Sim *sim) {
    lua_gc(L, LUA_GCSTEP, (int)fmin(sim_copy_bytes(sim) / 1024, 1e6));
}

Core *core_push(lua_State *L) {
    Core *core = lua_newuserdatauv(L, sizeof *core, 0);
    *core = (Core){0};
    luaL_setmetatable(L, CORE_TYPE);
    return core;
}

Sim *core_sim(lua_State *L, int index) {
    const Core *core = luaL_checkudata(L, index, CORE_TYPE);
    if (!core->sim)
        raise_at_user(L, "this simulation has been freed");
    return core->sim;
}

Core *core_to_change(lua_State *L, int index) {
    core_sim(L, index);
    Core *core = lua_touserdata(L, index);
    if (core->busy)
        raise_at_user(L,
                      "a simulation cannot be changed from inside its own wave or field function");
    return core;
}

const Quantity *check_quantity(lua_State *L, int index) {
    const char *name = luaL_checkstring(L, index);
    const Quantity *quantity = quantity_named(name);
    if (!quantity)
        raise_at_user(L, lua_pushfstring(L, "unknown quantity \"%s\"", name));
    return quantity;
}

int core_collect(lua_State *L) {
    Core *core = luaL_checkudata(L, 1, CORE_TYPE);
    sim_release(core->sim);
    core->sim = NULL;
    return 0;
}

/* An error stays a string for pcall, so the last one of a step is kept here with its code. */
#define FAILURE "gcfe.failure"

typedef struct {
    const Core *core;
    Error error;
} Failure;

void keep_failure(lua_State *L, const Core *core, const Error *error) {
    *(Failure *)lua_newuserdatauv(L, sizeof(Failure), 0) = (Failure){core, *error};
    lua_setfield(L, LUA_REGISTRYINDEX, FAILURE);
}

int core_failure(lua_State *L) {
    const Core *core = luaL_checkudata(L, 1, CORE_TYPE);
    const char *problem = lua_type(L, 2) == LUA_TSTRING ? lua_tostring(L, 2) : "";
    lua_getfield(L, LUA_REGISTRYINDEX, FAILURE);
    const Failure *last = lua_touserdata(L, -1);
    if (!last || last->core != core || !strstr(problem, last->error.message))
        return 0;
    lua_newtable(L);
    set_string(L, "code", error_code_names[last->error.code]);
    set_string(L, "message", last->error.message);
    set_number(L, "s", last->error.s);
    set_number(L, "rho", last->error.rho);
    set_number(L, "theta", last->error.theta);
    set_number(L, "phi", last->error.phi);
    return 1;
}
