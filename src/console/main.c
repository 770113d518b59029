#include "lua/module.h"

#include <lauxlib.h>
#include <lualib.h>

int main(int argc, char **argv) {
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    luaL_requiref(L, "gcfe", luaopen_gcfe, 1);
    const int failed = luaL_dofile(L, argc > 1 ? argv[1] : NULL);
    if (failed)
        fprintf(stderr, "gcfe: %s\n", lua_tostring(L, -1));
    lua_close(L);
    return failed;
}
