/* gcfe.c.host: what the module needs of the process that it runs in. */
#include "config.h"
#include "grid/ranks.h"
#include "lua/bindings.h"
#include "lua/module.h"

#include <time.h>
#include <unistd.h>

int raise_at_user(lua_State *L, const char *message) {
    lua_Debug frame;
    for (int level = 1; lua_getstack(L, level, &frame); level++) {
        lua_getinfo(L, "Sl", &frame);
        if (frame.currentline > 0 && !module_owns_frame(&frame)) {
            lua_pushfstring(L, "%s:%d: %s", frame.short_src, frame.currentline, message);
            return lua_error(L);
        }
    }
    lua_pushstring(L, message);
    return lua_error(L);
}

static int host_raise(lua_State *L) {
    return raise_at_user(L, luaL_checkstring(L, 1));
}

/* Raises an error if Ctrl-C or another signal is pending. */
static int host_poll(lua_State *L) {
    return module_pending_signal ? raise_at_user(L, "interrupted") : 0;
}

/* Seconds on a monotonic clock. */
static int host_now(lua_State *L) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    lua_pushnumber(L, (double)now.tv_sec + 1e-9 * (double)now.tv_nsec);
    return 1;
}

static int host_isatty(lua_State *L) {
    lua_pushboolean(L, isatty((int)luaL_checkinteger(L, 1)));
    return 1;
}

/* Rank 0's boolean, on every rank: for choices that depend on a clock or a terminal. */
static int host_agree(lua_State *L) {
    bool choice = lua_toboolean(L, 1);
    ranks_broadcast(&choice, sizeof choice, 0);
    lua_pushboolean(L, choice);
    return 1;
}

int open_host(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"raise", host_raise},   {"poll", host_poll},   {"now", host_now},
        {"isatty", host_isatty}, {"agree", host_agree}, {NULL, NULL},
    };
    luaL_newlib(L, functions);
    lua_pushstring(L, PACKAGE_VERSION);
    lua_setfield(L, -2, "version");
    lua_pushinteger(L, ranks_index());
    lua_setfield(L, -2, "rank");
    lua_pushinteger(L, ranks_count());
    lua_setfield(L, -2, "ranks");
    return 1;
}
