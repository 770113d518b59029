/* The C halves of the module, and what they share. */
#ifndef GCFE_LUA_BINDINGS_H
#define GCFE_LUA_BINDINGS_H

#include <lauxlib.h>
#include <lua.h>

int open_fork(lua_State *L);
int open_host(lua_State *L);
int open_violation(lua_State *L);
int open_solver(lua_State *L);
int open_store(lua_State *L);
int open_gnuplot(lua_State *L);
int open_lessons(lua_State *L);
int open_particles(lua_State *L);
int open_rays(lua_State *L);
int open_signal(lua_State *L);
int open_fit(lua_State *L);

/* Raises `message`, placed at the nearest line of the user's own code. */
int raise_at_user(lua_State *L, const char *message);

#endif
