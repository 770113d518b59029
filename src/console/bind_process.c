/* gcfe.c.process: signals, exit, stdin and folders. */
#include "console/bindings.h"
#include "console/launch.h"
#include "console/leave.h"
#include "console/signals.h"
#include "lua/module.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int process_leave(lua_State *L) {
    leave((int)luaL_checkinteger(L, 1), luaL_optstring(L, 2, NULL));
}

/* The pending signal's number and description, or nothing. */
static int process_signal(lua_State *L) {
    const int number = module_pending_signal;
    if (!number)
        return 0;
    lua_pushinteger(L, number);
    lua_pushstring(L, strsignal(number));
    return 2;
}

static int process_forgive_interrupt(__attribute__((unused)) lua_State *L) {
    signals_forgive_interrupt();
    clearerr(stdout); /* the signal may have cut a write short */
    return 0;
}

static int process_interrupt(__attribute__((unused)) lua_State *L) {
    signals_interrupt();
    return 0;
}

/* coroutine.create or coroutine.wrap, in the upvalue, with the new thread watched. */
static int create_watched(lua_State *L) {
    luaL_checktype(L, 1, LUA_TFUNCTION);
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_pushvalue(L, 1);
    lua_call(L, 1, 1);
    const int result = lua_gettop(L);
    if (!lua_isthread(L, result))
        lua_getupvalue(L, result, 1); /* where wrap keeps its thread */
    signals_watch(lua_tothread(L, -1));
    lua_settop(L, result);
    return 1;
}

static int process_interruptible(lua_State *L) {
    lua_settop(L, 1);
    lua_pushcclosure(L, create_watched, 1);
    return 1;
}

/* Lua's own function is called directly, so that it keeps its speed and its messages. */
static int call_by_type(lua_State *L) {
    if (!lua_istable(L, 1))
        return lua_tocfunction(L, lua_upvalueindex(1))(L);
    lua_pushvalue(L, lua_upvalueindex(2));
    lua_insert(L, 1);
    lua_call(L, lua_gettop(L) - 1, LUA_MULTRET);
    return lua_gettop(L);
}

/* for_tables(function of Lua's library, another) calls the other if its first argument is one. */
static int process_for_tables(lua_State *L) {
    luaL_argcheck(L, lua_iscfunction(L, 1), 1, "not one of Lua's own functions");
    lua_settop(L, 2);
    lua_pushcclosure(L, call_by_type, 2);
    return 1;
}

static bool input_is_waiting(void) {
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    return poll(&input, 1, 0) > 0;
}

/* The next bytes on stdin, or nil at its end. They are "" after a signal, or if there are none
 * yet and the argument, `wait`, is false. */
static int process_read(lua_State *L) {
    char bytes[1 << 16];
    const bool ready = lua_toboolean(L, 1) ? signals_wait_for_input() : input_is_waiting();
    const ssize_t count = ready ? launcher_read(bytes, sizeof bytes) : 0;
    if (count < 0 && errno != EINTR && errno != EAGAIN)
        return luaL_fileresult(L, 0, "cannot read stdin");
    if (ready && count == 0)
        return 0;
    lua_pushlstring(L, bytes, count > 0 ? (size_t)count : 0);
    return 1;
}

/* Creates a file and its folders, for their owner alone, unless they exist. */
static int process_create_private(lua_State *L) {
    const char *path = luaL_checkstring(L, 1);
    for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
        mkdir(lua_pushlstring(L, path, (size_t)(slash - path)), S_IRWXU);
        lua_pop(L, 1);
    }
    const int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    return luaL_fileresult(L, file >= 0 && close(file) == 0, path);
}

int open_process(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"leave", process_leave},
        {"signal", process_signal},
        {"forgive_interrupt", process_forgive_interrupt},
        {"interrupt", process_interrupt},
        {"interruptible", process_interruptible},
        {"for_tables", process_for_tables},
        {"read", process_read},
        {"create_private", process_create_private},
        {NULL, NULL},
    };
    luaL_newlib(L, functions);
    lua_pushlstring(L, jupyter_files->text, jupyter_files->length);
    lua_setfield(L, -2, "kernel_text");
    lua_pushinteger(L, SIGINT);
    lua_setfield(L, -2, "SIGINT");
    lua_pushinteger(L, SIGPIPE);
    lua_setfield(L, -2, "SIGPIPE");
    return 1;
}
