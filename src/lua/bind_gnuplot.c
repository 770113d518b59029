#include "lua/bindings.h"

int open_gnuplot(lua_State *L) {
    lua_newtable(L);
    return 1;
}
