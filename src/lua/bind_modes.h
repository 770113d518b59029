#ifndef GCFE_LUA_BIND_MODES_H
#define GCFE_LUA_BIND_MODES_H

#include "signal/modes.h"

#include <lua.h>

/* A new userdata, with room for its times and values. */
Modes *push_modes(lua_State *L, ModeSet set, int cuts);

#endif
