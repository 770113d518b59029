/* gcfe.c.fit: sums of exponentials fitted to a mode, and a hole's own frequencies. */
#include "lua/bindings.h"
#include "lua/tables.h"
#include "signal/fit.h"
#include "signal/qnm.h"
#include "signal/track.h"

#include <math.h>

#define WINDOW "gcfe.window"

enum { MOST_SAMPLES = 1 << 16, MARGIN = 32 };

/* A part of a mode, at equal steps in time. */
typedef struct {
    Samples samples;
    Pencil pencil; /* of size 0 until it is needed */
    bool has_constant;
    double complex values[];
} Window;

static double item(lua_State *L, int list, lua_Integer i) {
    lua_rawgeti(L, list, i + 1);
    const double value = lua_tonumber(L, -1);
    lua_pop(L, 1);
    return value;
}

static int check_range(lua_State *L, int argument, int least, int most) {
    const lua_Integer value = luaL_checkinteger(L, argument);
    luaL_argcheck(L, value >= least && value <= most, argument, "out of range");
    return (int)value;
}

/* The part of the lists u, re and im, at the indices 1 to 3, that reaches over the range. */
static Track push_track(lua_State *L, double from, double to) {
    const int count = (int)lua_rawlen(L, 1);
    int ends[2];
    for (int end = 0; end < 2; end++) {
        int below = 0, above = count;
        while (above - below > 1) {
            const int middle = (below + above) / 2;
            *(item(L, 1, middle) > (end ? to : from) ? &above : &below) = middle;
        }
        ends[end] = (int)fmax(fmin(below + (end ? MARGIN : -MARGIN), count), 0);
    }
    const int size = ends[1] - ends[0];
    double *u = lua_newuserdatauv(L, (size_t)size * sizeof *u, 0);
    double complex *values = lua_newuserdatauv(L, (size_t)size * sizeof *values, 0);
    for (int i = 0; i < size; i++) {
        u[i] = item(L, 1, ends[0] + i);
        values[i] = item(L, 2, ends[0] + i) + I * item(L, 3, ends[0] + i);
    }
    return (Track){u, values, 1, 1, size};
}

/* window(u, re, im, from, to, count, has_constant) */
static int fit_window(lua_State *L) {
    for (int list = 1; list <= 3; list++)
        luaL_argcheck(L, lua_istable(L, list) && lua_rawlen(L, list) > 0, list, "list expected");
    const double from = luaL_checknumber(L, 4), to = luaL_checknumber(L, 5);
    const int count = check_range(L, 6, 8, MOST_SAMPLES);
    const bool has_constant = lua_toboolean(L, 7);
    const Track track = push_track(L, from, to);
    Window *window = lua_newuserdatauv(L, sizeof *window + count * sizeof *window->values, 0);
    luaL_setmetatable(L, WINDOW);
    window->samples = (Samples){count, (to - from) / (count - 1), window->values};
    window->pencil.size = 0;
    window->has_constant = has_constant;
    double complex mean = 0;
    for (int i = 0, node = 0; i < count; i++) {
        const double u = from + i * window->samples.spacing;
        node = track_nearest(&track, node, u);
        window->values[i] = track_value(&track, node, u);
        mean += window->values[i] / count;
    }
    for (int centred = 0; centred < 2; centred++) {
        double sum = 0;
        for (int i = 0; i < count; i++)
            sum += pow(cabs(window->values[i] - (centred && has_constant ? mean : 0)), 2);
        lua_pushnumber(L, sqrt(sum / count));
    }
    return 3;
}

static void push_complex_list(lua_State *L, const double complex *values, int count) {
    lua_createtable(L, 2 * count, 0);
    for (int k = 0; k < count; k++) {
        append_number(L, creal(values[k]));
        append_number(L, cimag(values[k]));
    }
}

/* window:pencil(count) */
static int window_pencil(lua_State *L) {
    Window *window = luaL_checkudata(L, 1, WINDOW);
    Error error;
    if (window->pencil.size == 0 &&
        !pencil_make(&window->samples, window->has_constant, &window->pencil, &error)) {
        window->pencil.size = 0;
        return raise_at_user(L, error.message);
    }
    const int count = check_range(L, 2, 1, (int)fmin(window->pencil.size - 1, FIT_MOST_TERMS));
    double complex omega[FIT_MOST_TERMS];
    if (!pencil_frequencies(&window->pencil, count, omega, &error))
        return raise_at_user(L, error.message);
    push_complex_list(L, omega, count);
    return 1;
}

/* window:solve(omega, movable) */
static int window_solve(lua_State *L) {
    const Window *window = luaL_checkudata(L, 1, WINDOW);
    luaL_checktype(L, 2, LUA_TTABLE);
    Terms terms = {.count = (int)(lua_rawlen(L, 2) / 2)};
    luaL_argcheck(L, terms.count >= 1 && terms.count <= FIT_MOST_TERMS, 2, "out of range");
    const int movable = check_range(L, 3, 0, terms.count);
    for (lua_Integer k = 0; k < terms.count; k++)
        terms.omega[k] = item(L, 2, 2 * k) + I * item(L, 2, 2 * k + 1);
    Error error;
    if (!fit_terms(&window->samples, movable, &terms, &error))
        return raise_at_user(L, error.message);
    push_complex_list(L, terms.omega, terms.count);
    push_complex_list(L, terms.amplitude, terms.count);
    lua_pushnumber(L, terms.misfit);
    return 3;
}

/* qnm(l, m, n, a, lambda, even) */
static int fit_qnm(lua_State *L) {
    const int l = check_range(L, 1, 2, QNM_MOST_L), m = check_range(L, 2, -l, l);
    const int n = check_range(L, 3, 0, QNM_MOST_OVERTONE);
    const double a = luaL_checknumber(L, 4);
    luaL_argcheck(L, fabs(a) < 1, 4, "out of range");
    const double lambda = luaL_checknumber(L, 5);
    luaL_argcheck(L, isfinite(lambda) && lambda < 1.0 / 9, 5, "out of range");
    double complex omega = 0;
    Error error;
    if (lambda == 0 ? !qnm_frequency(l, m, n, a, &omega, &error)
                    : !qnm_kottler(l, n, lua_toboolean(L, 6), lambda, &omega, &error))
        return raise_at_user(L, lua_pushfstring(L, "gcfe.qnm: %s", error.message));
    lua_pushnumber(L, creal(omega));
    lua_pushnumber(L, cimag(omega));
    return 2;
}

int open_fit(lua_State *L) {
    static const luaL_Reg methods[] = {
        {"pencil", window_pencil}, {"solve", window_solve}, {NULL, NULL}};
    static const luaL_Reg functions[] = {{"window", fit_window}, {"qnm", fit_qnm}, {NULL, NULL}};
    luaL_newmetatable(L, WINDOW);
    luaL_newlib(L, methods);
    lua_setfield(L, -2, "__index");
    luaL_newlib(L, functions);
    set_integer(L, "MOST_TERMS", FIT_MOST_TERMS);
    set_integer(L, "MOST_SAMPLES", MOST_SAMPLES);
    set_integer(L, "MOST_L", QNM_MOST_L);
    set_integer(L, "MOST_OVERTONE", QNM_MOST_OVERTONE);
    return 1;
}
