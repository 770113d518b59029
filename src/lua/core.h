/* The userdata that owns a simulation. */
#ifndef GCFE_LUA_CORE_H
#define GCFE_LUA_CORE_H

#include "measure/quantities.h"
#include "state/sim.h"

#include <lauxlib.h>

#define CORE_TYPE "gcfe.core"

typedef struct {
    Sim *sim;  /* NULL once freed */
    bool busy; /* one of its Lua callbacks is running */
} Core;

/* Pushes an empty Core. Store a simulation in it, and Lua will release it. */
Core *core_push(lua_State *L);

/* The simulation of the Core at that stack index, to read. */
Sim *core_sim(lua_State *L, int index);

/* The Core at that stack index, to change: an error while it is busy. */
Core *core_to_change(lua_State *L, int index);

/* Call after making a simulation. */
void core_charge(lua_State *L, const Sim *sim);

/* Releases the simulation of the Core that is the first argument. */
int core_collect(lua_State *L);

/* Keeps the solver's refusal, for the method `failure`, which gives Lua its code and its place. */
void keep_failure(lua_State *L, const Core *core, const Error *error);
int core_failure(lua_State *L);

/* The quantity that the string at that stack index names. */
const Quantity *check_quantity(lua_State *L, int index);

/* The methods of a Core, by the file that has them. */
extern const luaL_Reg boundary_methods[];
extern const luaL_Reg data_methods[];
extern const luaL_Reg debug_methods[];
extern const luaL_Reg evolve_methods[];
extern const luaL_Reg regrid_methods[];
extern const luaL_Reg horizon_methods[];
extern const luaL_Reg inspect_methods[];
extern const luaL_Reg scri_methods[];

/* Functions of gcfe.c.solver. */
extern const luaL_Reg data_functions[], boundary_functions[];

#endif
