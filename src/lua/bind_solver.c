#include "lua/bindings.h"

int open_solver(lua_State *L) {
    lua_newtable(L);
    return 1;
}
