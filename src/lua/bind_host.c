/* gcfe.c.host: what the module needs of the process that it runs in. */
#include "config.h"
#include "grid/ranks.h"
#include "lua/bindings.h"
#include "lua/module.h"

#include <limits.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* Pushes "file:line: " for the nearest line of the user's own code, or "". */
static int host_where(lua_State *L) {
    lua_Debug frame;
    for (int level = 1; lua_getstack(L, level, &frame); level++) {
        lua_getinfo(L, "Sl", &frame);
        if (frame.currentline > 0 && !module_owns_frame(&frame)) {
            lua_pushfstring(L, "%s:%d: ", frame.short_src, frame.currentline);
            return 1;
        }
    }
    lua_pushliteral(L, "");
    return 1;
}

int raise_at_user(lua_State *L, const char *message) {
    host_where(L);
    lua_pushstring(L, message);
    lua_concat(L, 2);
    return lua_error(L);
}

static int host_raise(lua_State *L) {
    return raise_at_user(L, luaL_checkstring(L, 1));
}

/* Raises an error if Ctrl-C or another signal is pending. */
static int host_poll(lua_State *L) {
    return module_pending_signal ? raise_at_user(L, "interrupted") : 0;
}

/* The number of the pending signal, if there is one, and whether it calls for a last save. */
static int host_signal(lua_State *L) {
    const int number = module_pending_signal;
    lua_pushinteger(L, number);
    lua_pushboolean(L, number == SIGTERM || number == SIGHUP || number == SIGXCPU);
    return number ? 2 : 0;
}

static int host_hold_signals(lua_State *L) {
    module_has_autosaves = lua_toboolean(L, 1);
    return 0;
}

/* Collective. "end" if any rank has held back a SIGTERM, else "save" after a SIGUSR1, else nil. */
static int host_take_save_request(lua_State *L) {
    static const char *const requests[] = {NULL, "save", "end"};
    const int number = module_save_signal;
    double urgency = number == SIGTERM ? 2 : number == SIGUSR1;
    if (number == SIGUSR1)
        module_save_signal = 0;
    ranks_max(&urgency, 1);
    lua_pushstring(L, requests[(int)urgency]);
    return 1;
}

static int host_terminate(__attribute__((unused)) lua_State *L) {
    module_has_autosaves = 0;
    (void)raise(SIGTERM);
    return 0;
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

/* The home folder of a user, or of this one for ""; nil if there is none. */
static int host_home(lua_State *L) {
    const char *user = luaL_checkstring(L, 1);
    const char *home = *user ? NULL : getenv("HOME");
    if (!home || !*home) {
        const struct passwd *account = *user ? getpwnam(user) : getpwuid(getuid());
        home = account ? account->pw_dir : NULL;
    }
    lua_pushstring(L, home);
    return 1;
}

/* What every spelling of a path has in common: its name with the folder resolved and, if the file
 * exists, its device and inode. */
static int host_identify(lua_State *L) {
    const char *path = luaL_checkstring(L, 1), *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    const char *folder = slash ? lua_pushlstring(L, path, (size_t)(name - path)) : ".";
    char resolved[PATH_MAX];
    lua_pushfstring(L, "%s/%s", realpath(folder, resolved) ? resolved : folder, name);
    struct stat status;
    if (stat(path, &status) != 0)
        return 1;
    lua_pushfstring(L, "%I:%I", (lua_Integer)status.st_dev, (lua_Integer)status.st_ino);
    return 2;
}

enum { FILE_WRITE, IO_WRITE, PRINT };

static bool line_is_open[2]; /* on stdout and on stderr */

/* Lua's own function, in the first upvalue, is called directly so that its errors keep its name. */
static int write_watched(lua_State *L) {
    const lua_Integer kind = lua_tointeger(L, lua_upvalueindex(2));
    int last = lua_gettop(L);
    while (last > 0 && lua_type(L, last) == LUA_TSTRING && lua_rawlen(L, last) == 0)
        last--;
    const bool writes = kind == PRINT || last > (kind == FILE_WRITE);
    const bool ends_line =
        kind == PRINT || (writes && lua_type(L, last) == LUA_TSTRING &&
                          lua_tostring(L, last)[lua_rawlen(L, last) - 1] == '\n');
    const int count = lua_tocfunction(L, lua_upvalueindex(1))(L);
    const luaL_Stream *stream = count == 1 ? luaL_testudata(L, -1, LUA_FILEHANDLE) : NULL;
    const FILE *file = kind == PRINT ? stdout : stream ? stream->f : NULL;
    if (writes && (file == stdout || file == stderr))
        line_is_open[file == stderr] = !ends_line;
    return count;
}

/* watch_lines(function, name) wraps one of Lua's ways to write, for the sake of in_mid_line. */
static int host_watch_lines(lua_State *L) {
    static const char *const names[] = {"file:write", "io.write", "print", NULL};
    luaL_argcheck(L, lua_iscfunction(L, 1), 1, "not one of Lua's own functions");
    const int kind = luaL_checkoption(L, 2, NULL, names);
    lua_settop(L, 1);
    lua_pushinteger(L, kind);
    lua_pushcclosure(L, write_watched, 2);
    return 1;
}

/* Whether stdout, and whether stderr, was left without the end of a line. */
static int host_in_mid_line(lua_State *L) {
    lua_pushboolean(L, line_is_open[0]);
    lua_pushboolean(L, line_is_open[1]);
    return 2;
}

int open_host(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"raise", host_raise},
        {"signal", host_signal},
        {"hold_signals", host_hold_signals},
        {"take_save_request", host_take_save_request},
        {"terminate", host_terminate},
        {"poll", host_poll},
        {"now", host_now},
        {"isatty", host_isatty},
        {"agree", host_agree},
        {"where", host_where},
        {"home", host_home},
        {"identify", host_identify},
        {"watch_lines", host_watch_lines},
        {"in_mid_line", host_in_mid_line},
        {NULL, NULL},
    };
    luaL_newlib(L, functions);
    lua_pushstring(L, PACKAGE_VERSION);
    lua_setfield(L, -2, "version");
    lua_pushinteger(L, ranks_index());
    lua_setfield(L, -2, "rank");
    lua_pushinteger(L, ranks_count());
    lua_setfield(L, -2, "ranks");
    lua_pushinteger(L, ranks_on_these_cores());
    lua_setfield(L, -2, "ranks_on_these_cores");
    return 1;
}
