/* gcfe.c.violation: the estimates of a slice's error. types/violation.d.lua has their types. */
#include "lua/bindings.h"
#include "lua/core.h"
#include "lua/tables.h"
#include "measure/truncation.h"
#include "measure/violation.h"

static int measure_violation(lua_State *L) {
    Violation found;
    Error error;
    if (!sim_violation(core_sim(L, 1), &found, &error))
        return raise_at_user(L, error.message);
    lua_newtable(L);
    set_number(L, "G", found.G);
    set_number(L, "rho", found.rho);
    set_number(L, "theta", found.theta);
    set_number(L, "phi", found.phi);
    set_number(L, "terms", found.terms);
    set_number(L, "strength", found.strength);
    set_number(L, "tilt", found.tilt);
    set_number(L, "bending", found.bending);
    set_number(L, "relative", found.relative);
    set_number(L, "wave_G", found.wave_G);
    set_number(L, "wave_terms", found.wave_terms);
    return 1;
}

static int measure_truncation(lua_State *L) {
    const Side side = luaL_checkoption(L, 2, NULL, (const char *const[]){"left", "right", NULL});
    Truncation found;
    Error error;
    if (!sim_truncation(core_sim(L, 1), side, &found, &error))
        return raise_at_user(L, error.message);
    lua_newtable(L);
    set_number(L, "size", found.size);
    set_number(L, "rate", found.rate);
    set_number(L, "crossing", found.crossing);
    return 1;
}

int open_violation(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"constraints", measure_violation}, {"truncation", measure_truncation}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
