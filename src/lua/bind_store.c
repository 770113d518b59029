#include "lua/bindings.h"

int open_store(lua_State *L) {
    lua_newtable(L);
    return 1;
}
