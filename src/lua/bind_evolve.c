/* The methods of a Core that copy, step and edit it. */
#include "evolve/boundary.h"
#include "evolve/edit.h"
#include "evolve/life.h"
#include "evolve/step.h"
#include "grid/ranks.h"
#include "lua/bindings.h"
#include "lua/callback.h"
#include "lua/core.h"
#include "lua/tables.h"

static int core_copy(lua_State *L) {
    Core *twin = core_push(L);
    Error error;
    twin->sim = sim_copy(core_sim(L, 1), &error);
    if (!twin->sim)
        return raise_at_user(L, error.message);
    core_charge(L, twin->sim);
    return 1;
}

static int core_free(lua_State *L) {
    const Core *core = luaL_checkudata(L, 1, CORE_TYPE);
    if (core->sim)
        core_to_change(L, 1);
    return core_collect(L);
}

static int core_copy_bytes(lua_State *L) {
    lua_pushnumber(L, sim_copy_bytes(core_sim(L, 1)));
    return 1;
}

static int core_clock(lua_State *L) {
    const Sim *sim = core_sim(L, 1);
    lua_pushnumber(L, sim_time(sim));
    lua_pushinteger(L, sim_steps(sim));
    return 2;
}

static int core_next_time(lua_State *L) {
    double s = 0;
    Error error;
    Core *core = core_to_change(L, 1);
    if (!sim_next_time(core->sim, luaL_checknumber(L, 2), &s, &error)) {
        keep_failure(L, core, &error);
        return raise_at_user(L, error.message);
    }
    lua_pushnumber(L, s);
    return 1;
}

static int core_step(lua_State *L) {
    Core *core = core_to_change(L, 1);
    const double s = luaL_checknumber(L, 2);
    Callback callback = callback_prepare(L, 4);
    Error error;
    core->busy = true;
    const bool ok = sim_step(core->sim, s, &(WaveSource){callback_wave, &callback}, &error);
    core->busy = false;
    if (!ok && !callback.failure.message[0])
        keep_failure(L, core, &error);
    return ok ? 0 : callback_raise(&callback, &error);
}

/* wave(s, left, right) */
static int core_wave(lua_State *L) {
    Core *core = core_to_change(L, 1);
    const Sim *sim = core->sim;
    const double s = luaL_checknumber(L, 2);
    Callback callback = callback_prepare(L, 4);
    const int count = 2 * sim_sphere_points(sim);
    double *values = lua_newuserdatauv(L, count * sizeof *values, 0);
    Error error;
    core->busy = true;
    const bool ok =
        boundary_wave(sim, SIDE_RIGHT, s, &(WaveSource){callback_wave, &callback}, values, &error);
    core->busy = false;
    if (!ranks_all_ok(ok, &error))
        return 0;
    ranks_broadcast(values, count * sizeof *values, sim_owner(sim, sim_end_shell(sim, SIDE_RIGHT)));
    push_numbers(L, values, count);
    return 1;
}

static bool field_at(void *context, double rho, double theta, double phi, double complex *value,
                     Error *error) {
    return callback_complex(context, 3, (const double[]){rho, theta, phi}, value, error);
}

static int core_set(lua_State *L) {
    Core *core = core_to_change(L, 1);
    const Quantity *quantity = check_quantity(L, 2);
    Callback callback = callback_prepare(L, 3);
    Error error;
    core->busy = true;
    const bool ok = sim_set(core->sim, quantity, &(FieldSource){field_at, &callback}, &error);
    core->busy = false;
    return ok ? 0 : callback_raise(&callback, &error);
}

static int core_noise(lua_State *L) {
    Error error;
    if (!sim_noise(core_to_change(L, 1)->sim, luaL_checknumber(L, 2), luaL_checkinteger(L, 3),
                   &error))
        return raise_at_user(L, error.message);
    return 0;
}

const luaL_Reg evolve_methods[] = {
    {"copy", core_copy},
    {"free", core_free},
    {"copy_bytes", core_copy_bytes},
    {"clock", core_clock},
    {"next_time", core_next_time},
    {"step", core_step},
    {"set", core_set},
    {"noise", core_noise},
    {"failure", core_failure},
    {"wave", core_wave},
    {NULL, NULL},
};
