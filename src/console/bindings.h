/* What the console's Lua code, in lua/, needs from C. */
#ifndef GCFE_CONSOLE_BINDINGS_H
#define GCFE_CONSOLE_BINDINGS_H

#include "lua/embedded.h"

#include <lauxlib.h>
#include <lua.h>

int open_editor(lua_State *L);
int open_process(lua_State *L);
int open_sharing(lua_State *L);
int open_text(lua_State *L);

/* The files in lua/, ending with a NULL name. */
extern const EmbeddedModule console_modules[];

/* The text of jupyter/kernel.py. */
extern const EmbeddedModule jupyter_files[];

#endif
