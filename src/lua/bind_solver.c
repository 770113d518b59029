/* gcfe.c.solver: its tables, and the methods of a Core gathered from the files that have them.
 * Each of those has its types in a file of the same name in types/. */
#include "base/parallel.h"
#include "base/width.h"
#include "evolve/boundary_modes.h"
#include "grid/ranks.h"
#include "lua/bindings.h"
#include "lua/core.h"
#include "lua/tables.h"

static int solver_info(lua_State *L) {
    Width width = WIDTH_SCALAR;
    Error error;
    if (!width_choose(&width, &error))
        return raise_at_user(L, error.message);
    lua_pushstring(L, width_names[width]);
    lua_pushinteger(L, parallel_threads(ranks_on_these_cores()));
    return 2;
}

static void push_quantities(lua_State *L) {
    int count = 0;
    const Quantity *table = quantities(&count);
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        lua_createtable(L, 0, 6);
        set_string(L, "name", table[i].name);
        set_string(L, "group", table[i].group);
        set_string(L, "about", table[i].about);
        set_boolean(L, "complex", table[i].is_complex);
        set_boolean(L, "constraint", table[i].is_constraint);
        set_boolean(L, "settable", table[i].field >= 0);
        lua_rawseti(L, -2, i + 1);
    }
}

static void register_core(lua_State *L) {
    static const luaL_Reg *const methods[] = {
        boundary_methods, data_methods, evolve_methods, horizon_methods,
        inspect_methods,  scri_methods, debug_methods,  regrid_methods,
    };
    luaL_newmetatable(L, CORE_TYPE);
    lua_pushcfunction(L, core_collect);
    lua_setfield(L, -2, "__gc");
    lua_newtable(L);
    for (size_t i = 0; i < sizeof methods / sizeof methods[0]; i++)
        luaL_setfuncs(L, methods[i], 0);
    lua_setfield(L, -2, "__index");
    lua_pop(L, 1);
}

int open_solver(lua_State *L) {
    static const luaL_Reg functions[] = {{"info", solver_info}, {NULL, NULL}};
    register_core(L);
    luaL_newlib(L, functions);
    luaL_setfuncs(L, data_functions, 0);
    luaL_setfuncs(L, boundary_functions, 0);
    push_quantities(L);
    lua_setfield(L, -2, "quantities");
    lua_newtable(L);
    for (int mode = 0; boundary_modes[mode].name; mode++) {
        lua_pushstring(L, boundary_modes[mode].name);
        lua_rawseti(L, -2, mode + 1);
    }
    lua_setfield(L, -2, "modes");
    lua_newtable(L);
    set_integer(L, "nrho", MAX_NRHO);
    set_integer(L, "ntheta", MAX_NTHETA);
    set_integer(L, "nphi", MAX_NPHI);
    set_integer(L, "packet_l", PACKET_MOST_L);
    lua_setfield(L, -2, "limits");
    lua_newtable(L);
    set_integer(L, "nrho", options_least_nrho(4));
    set_integer(L, "nrho_at_order_8", options_least_nrho(8));
    set_integer(L, "ntheta", LEAST_NTHETA);
    set_integer(L, "nphi", 1);
    lua_setfield(L, -2, "least");
    return 1;
}
