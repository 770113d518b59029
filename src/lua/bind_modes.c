/* The class Modes of gcfe.c.signal: one field against time, and what follows from it. */
#include "lua/bind_modes.h"

#include "lua/bindings.h"
#include "lua/tables.h"
#include "signal/flux.h"
#include "state/options.h"

#include <math.h>

#define MODES "gcfe.modes"

static int mode_index(lua_State *L, const Modes *modes) {
    const lua_Integer l = luaL_checkinteger(L, 2), m = luaL_checkinteger(L, 3);
    luaL_argcheck(L, l >= 0 && l <= MAX_NTHETA && m >= -l && m <= l, 2, "no such harmonic");
    return modes_index(modes->set, (int)l, (int)m);
}

static double complex *push_room(lua_State *L, int count) {
    return lua_newuserdatauv(L, (size_t)count * sizeof(double complex), 0);
}

/* Two lists, of the real and the imaginary parts. NULL stands for zeros. */
static int push_parts(lua_State *L, const double complex *values, size_t stride, int count) {
    for (int part = 0; part < 2; part++) {
        lua_createtable(L, count, 0);
        for (int i = 0; i < count; i++) {
            const double complex z = values ? values[(size_t)i * stride] : 0;
            lua_pushnumber(L, part ? cimag(z) : creal(z));
            lua_rawseti(L, -2, i + 1);
        }
    }
    return 2;
}

/* modes:get(l, m [, times]) */
static int modes_get(lua_State *L) {
    const Modes *modes = luaL_checkudata(L, 1, MODES);
    int index = mode_index(L, modes), count = modes->cuts;
    const double *times = lua_isnoneornil(L, 4) ? NULL : read_numbers(L, 4, &count);
    if (index < 0 || !times)
        return push_parts(L, index < 0 ? NULL : modes->values + index, (size_t)modes->count, count);
    double complex *values = push_room(L, count);
    modes_at(modes, index, count, times, values);
    return push_parts(L, values, 1, count);
}

/* modes:toward(theta, phi) */
static int modes_toward_of(lua_State *L) {
    const Modes *modes = luaL_checkudata(L, 1, MODES);
    const double theta = luaL_checknumber(L, 2), phi = luaL_checknumber(L, 3);
    double complex *values = push_room(L, modes->cuts);
    modes_toward(modes, theta, phi, values);
    return push_parts(L, values, 1, modes->cuts);
}

/* modes:transform(l, m, omega, to) */
static int modes_transform_of(lua_State *L) {
    const Modes *modes = luaL_checkudata(L, 1, MODES);
    int index = mode_index(L, modes), count = 0;
    const double to = luaL_checknumber(L, 5), *omega = read_numbers(L, 4, &count);
    double complex *values = index < 0 ? NULL : push_room(L, count);
    Error error;
    if (values && !modes_transform(modes, index, to, count, omega, values, &error))
        return raise_at_user(L, error.message);
    return push_parts(L, values, 1, count);
}

/* modes:spheroidal(l, m, c) */
static int modes_spheroidal(lua_State *L) {
    enum { SPARE = 8 }; /* harmonics past the grid's, so that the last of those come out right */
    const Modes *modes = luaL_checkudata(L, 1, MODES);
    luaL_argcheck(L, mode_index(L, modes) >= 0, 2, "no such harmonic");
    double coefficients[MAX_NTHETA + SPARE];
    Error error;
    if (!spheroidal_harmonic(modes->set.weight, (int)lua_tointeger(L, 2), (int)lua_tointeger(L, 3),
                             luaL_checknumber(L, 4), modes->set.ntheta + SPARE, coefficients,
                             &error))
        return raise_at_user(L, error.message);
    push_numbers(L, coefficients + 1, modes->set.ntheta - 1);
    return 1;
}

static double squared(double complex z) {
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* modes:peak(l, m, first, last) */
static int modes_peak(lua_State *L) {
    const Modes *modes = luaL_checkudata(L, 1, MODES);
    const int index = mode_index(L, modes);
    const lua_Integer first = luaL_optinteger(L, 4, 1), last = luaL_optinteger(L, 5, modes->cuts);
    luaL_argcheck(L, first >= 1 && last <= modes->cuts, 4, "no such cut");
    double most = 0;
    for (lua_Integer i = first - 1; index >= 0 && i < last; i++)
        most = fmax(most, squared(modes->values[i * modes->count + index]));
    lua_pushnumber(L, sqrt(most));
    return 1;
}

/* modes:power() */
static int modes_power(lua_State *L) {
    const Modes *modes = luaL_checkudata(L, 1, MODES);
    const double complex *value = modes->values;
    lua_createtable(L, modes->cuts, 0);
    for (int i = 0; i < modes->cuts; i++) {
        double sum = 0;
        for (int mode = 0; mode < modes->count; mode++)
            sum += squared(*value++);
        lua_pushnumber(L, sum);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

/* strain:radiated(news, from, to) */
static int modes_radiated(lua_State *L) {
    const Modes *strain = luaL_checkudata(L, 1, MODES), *news = luaL_checkudata(L, 2, MODES);
    const double from = luaL_checknumber(L, 3), to = luaL_checknumber(L, 4);
    luaL_argcheck(L, news->cuts == strain->cuts && news->count == strain->count, 2,
                  "another signal");
    double *by_mode = lua_newuserdatauv(L, (size_t)strain->count * sizeof *by_mode, 0);
    Radiated radiated;
    Error error;
    if (!flux_integrate(strain, news, from, to, &radiated, by_mode, &error))
        return raise_at_user(L, error.message);
    lua_newtable(L);
    set_number(L, "energy", radiated.energy);
    push_numbers(L, radiated.momentum, 3);
    lua_setfield(L, -2, "momentum");
    push_numbers(L, radiated.angular_momentum, 3);
    lua_setfield(L, -2, "angular_momentum");
    lua_newtable(L);
    for (int l = 2; l < strain->set.ntheta; l++) {
        lua_newtable(L);
        for (int m = -l; m <= l; m++) {
            const int index = modes_index(strain->set, l, m);
            lua_pushnumber(L, index < 0 ? 0 : by_mode[index]);
            lua_rawseti(L, -2, m);
        }
        lua_rawseti(L, -2, l);
    }
    lua_setfield(L, -2, "modes");
    return 1;
}

Modes *push_modes(lua_State *L, ModeSet set, int cuts) {
    static const luaL_Reg methods[] = {{"get", modes_get},
                                       {"toward", modes_toward_of},
                                       {"transform", modes_transform_of},
                                       {"spheroidal", modes_spheroidal},
                                       {"peak", modes_peak},
                                       {"power", modes_power},
                                       {"radiated", modes_radiated},
                                       {NULL, NULL}};
    const int count = modes_count(set);
    const size_t values = (size_t)cuts * (size_t)count;
    Modes *modes = lua_newuserdatauv(
        L, sizeof *modes + values * sizeof *modes->values + (size_t)cuts * sizeof *modes->u, 0);
    *modes = (Modes){set, cuts, count, .values = (double complex *)(modes + 1)};
    modes->u = (double *)(modes->values + values);
    if (luaL_newmetatable(L, MODES)) {
        luaL_newlib(L, methods);
        lua_setfield(L, -2, "__index");
    }
    lua_setmetatable(L, -2);
    return modes;
}
