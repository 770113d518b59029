/* gcfe.c.gnuplot: the gnuplot child, and what drawing needs of the terminal and the clock. */
#include "lua/bindings.h"
#include "lua/module.h"
#include "plot/gnuplot.h"

#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define PROCESS "gnuplot process"

static int push_failure(lua_State *L, const Error *error) {
    luaL_pushfail(L);
    lua_pushstring(L, error->message);
    return 2;
}

static void push_text(lua_State *L, GnuplotText text) {
    lua_pushlstring(L, text.bytes, text.length);
}

static Gnuplot *check_process(lua_State *L) {
    Gnuplot **slot = luaL_checkudata(L, 1, PROCESS);
    luaL_argcheck(L, *slot, 1, "gnuplot was closed");
    return *slot;
}

/* start(personal) -> a process, or nil and a message */
static int start(lua_State *L) {
    const bool personal = lua_toboolean(L, 1);
    Gnuplot **slot = lua_newuserdatauv(L, sizeof(Gnuplot *), 0);
    *slot = NULL;
    luaL_setmetatable(L, PROCESS);
    Error error;
    *slot = gnuplot_start(personal, &error);
    return *slot ? 1 : push_failure(L, &error);
}

static int process_close(lua_State *L) {
    Gnuplot **slot = luaL_checkudata(L, 1, PROCESS);
    gnuplot_release(*slot);
    *slot = NULL;
    return 0;
}

/* process:request(commands) -> true, or nil and a message */
static int process_request(lua_State *L) {
    Gnuplot *gnuplot = check_process(L);
    GnuplotText commands;
    commands.bytes = luaL_checklstring(L, 2, &commands.length);
    Error error;
    if (!gnuplot_request(gnuplot, commands, &error))
        return push_failure(L, &error);
    lua_pushboolean(L, true);
    return 1;
}

/* process:pump(seconds) -> "silent", "working", "done" with stdout, or nil and a message */
static int process_pump(lua_State *L) {
    Gnuplot *gnuplot = check_process(L);
    Error error;
    const GnuplotProgress progress = gnuplot_pump(gnuplot, luaL_checknumber(L, 2), &error);
    if (progress == GNUPLOT_FAILED)
        return push_failure(L, &error);
    if (progress != GNUPLOT_DONE) {
        lua_pushstring(L, progress == GNUPLOT_SILENT ? "silent" : "working");
        return 1;
    }
    lua_pushliteral(L, "done");
    push_text(L, gnuplot_output(gnuplot));
    return 2;
}

/* process:remarks() -> what the request has written to stderr so far */
static int process_remarks(lua_State *L) {
    push_text(L, gnuplot_remarks(check_process(L)));
    return 1;
}

/* The columns and rows of the terminal on stdout, or nothing. */
static int screen_size(lua_State *L) {
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0 || size.ws_row == 0)
        return 0;
    lua_pushinteger(L, size.ws_col);
    lua_pushinteger(L, size.ws_row);
    return 2;
}

/* Whether Ctrl-C or another signal is pending. */
static int interrupted(lua_State *L) {
    lua_pushboolean(L, module_pending_signal != 0);
    return 1;
}

/* Sleeps for some seconds, or until a signal comes. */
static int rest(lua_State *L) {
    const double seconds = luaL_checknumber(L, 1);
    if (seconds > 0)
        poll(NULL, 0, (int)(1000 * seconds));
    return 0;
}

int open_gnuplot(lua_State *L) {
    static const luaL_Reg methods[] = {
        {"request", process_request}, {"pump", process_pump},       {"close", process_close},
        {"__gc", process_close},      {"remarks", process_remarks}, {NULL, NULL},
    };
    static const luaL_Reg functions[] = {
        {"start", start},
        {"screen_size", screen_size},
        {"interrupted", interrupted},
        {"rest", rest},
        {NULL, NULL},
    };
    luaL_newmetatable(L, PROCESS);
    luaL_setfuncs(L, methods, 0);
    lua_pushvalue(L, -1);
    lua_setfield(L, -2, "__index");
    luaL_newlib(L, functions);
    return 1;
}
