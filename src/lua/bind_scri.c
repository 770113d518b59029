/* The methods of a Core that read and follow scri. */

#include "lua/bindings.h"
#include "lua/core.h"
#include "lua/tables.h"
#include "scri/accuracy.h"
#include "scri/bondi.h"
#include "scri/cut.h"
#include "scri/follow.h"

static int core_bondi(lua_State *L) {
    const Sim *sim = core_sim(L, 1);
    Bondi bondi;
    Error error;
    double roughness = 0;
    if (!sim_bondi(sim, &bondi, &error) ||
        (!sim->system->scri->charges && !cut_error(sim, &roughness, &error)))
        return raise_at_user(L, error.message);
    lua_newtable(L);
    set_number(L, "energy", bondi.energy);
    push_numbers(L, bondi.momentum, 3);
    lua_setfield(L, -2, "momentum");
    set_number(L, "mass", sim->system->scri->timelike ? bondi.energy : bondi_mass(&bondi));
    set_number(L, "flux", bondi.flux);
    lua_createtable(L, 0, 3);
    set_number(L, "lost_at", sim_frame_lost_at(sim));
    set_number(L, "roughness", roughness);
    set_number(L, "balance", sim->following.balance);
    set_number(L, "work", sim->following.balance - sim->options.m);
    set_number(L, "drift", sim_is_following(sim) ? sim_energy_drift(sim) : 0);
    return 2;
}

static int core_angular_momentum(lua_State *L) {
    double J[3];
    Error error;
    if (!sim_angular_momentum(core_sim(L, 1), J, &error))
        return raise_at_user(L, error.message);
    push_numbers(L, J, 3);
    return 1;
}

static int optional_nrho(lua_State *L) {
    const lua_Integer nrho = luaL_optinteger(L, 2, 0);
    luaL_argcheck(L, nrho >= 0 && nrho <= MAX_NRHO, 2, "out of range");
    return (int)nrho;
}

static int core_scri_arrival(lua_State *L) {
    double s = 0;
    Error error;
    if (!sim_can_follow(core_sim(L, 1), optional_nrho(L), &s, &error))
        return raise_at_user(L, error.message);
    lua_pushnumber(L, s);
    return 1;
}

static int core_follow(lua_State *L) {
    Error error;
    Core *core = core_to_change(L, 1);
    if (sim_start_following(core->sim, optional_nrho(L), &error))
        return 0;
    keep_failure(L, core, &error);
    return raise_at_user(L, error.message);
}

static int core_bondi_time(lua_State *L) {
    const Sim *sim = core_sim(L, 1);
    if (!sim_is_following(sim))
        return 0;
    lua_pushnumber(L, sim_bondi_time(sim));
    lua_pushnumber(L, sim_ds_du(sim));
    return 2;
}

static int core_handover(lua_State *L) {
    const Sim *sim = core_sim(L, 1);
    double s = 0, rho = 0;
    const double x = luaL_optnumber(L, 2, 1);
    if (!sim->system->scri->before_handover)
        return 0;
    luaL_argcheck(L, x >= 0 && x <= 1, 2, "x must be from 0 to 1");
    sim->system->scri->before_handover(sim, x, luaL_optnumber(L, 3, 0), luaL_optnumber(L, 4, 0), &s,
                                       &rho);
    lua_pushnumber(L, s);
    lua_pushnumber(L, rho);
    return 2;
}

static int core_accuracy(lua_State *L) {
    const Sim *sim = core_sim(L, 1);
    luaL_argcheck(L, sim_is_following(sim), 1, "Bondi time has not begun");
    Accuracy accuracy;
    Error error;
    if (!sim_accuracy(sim, &accuracy, &error))
        return raise_at_user(L, error.message);
    lua_newtable(L);
    set_number(L, "violation", accuracy.violation);
    set_number(L, "drift", accuracy.drift);
    return 1;
}

const luaL_Reg scri_methods[] = {
    {"bondi", core_bondi},
    {"angular_momentum", core_angular_momentum},
    {"scri_arrival", core_scri_arrival},
    {"follow", core_follow},
    {"bondi_time", core_bondi_time},

    {"handover", core_handover},
    {"accuracy", core_accuracy},

    {NULL, NULL},
};
