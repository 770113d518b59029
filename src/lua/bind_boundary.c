/* The methods of a Core that read and set its boundaries. */
#include "evolve/boundary.h"
#include "evolve/pulses.h"
#include "lua/bindings.h"
#include "lua/core.h"
#include "lua/tables.h"
#include "measure/survey.h"

#include <stdlib.h>

static const char *const shape_names[] = {"pulse", "packet", "circular packet", NULL};

static Pulse read_pulse(lua_State *L, int table) {
    return (Pulse){field_number(L, table, "re") + I * field_number(L, table, "im"),
                   field_number(L, table, "start"),
                   field_number(L, table, "duration"),
                   field_integer(L, table, "l"),
                   field_integer(L, table, "m"),
                   field_number(L, table, "omega"),
                   field_number(L, table, "phase"),
                   (WaveShape)field_choice(L, table, "shape", shape_names)};
}

static int core_boundary(lua_State *L) {
    const Sim *sim = core_sim(L, 1);
    const Side side = (Side)luaL_checkoption(L, 2, NULL, side_names);
    const BoundarySettings settings = sim_boundary(sim, side);
    lua_newtable(L);
    set_string(L, "mode", boundary_modes[settings.mode].name);
    set_boolean(L, "external", settings.external_wave);
    set_boolean(L, "throat", sim_options(sim)->on_throat[side]);
    set_boolean(L, "uncrossed", sim_end(sim, side)->uncrossed != NULL);
    set_string(L, "kind", sim_end(sim, side)->name);
    set_boolean(L, "cylinder", sim_end(sim, side) == &cylinder_end);
    set_string(L, "uncrossed", sim_end(sim, side)->uncrossed);
    set_boolean(L, "takes_waves", boundary_modes[settings.mode].takes_waves);
    lua_newtable(L);
    for (int i = 0; i < 4; i++) {
        append_number(L, creal(settings.reflection[i / 2][i % 2]));
        append_number(L, cimag(settings.reflection[i / 2][i % 2]));
    }
    lua_setfield(L, -2, "reflection");
    lua_newtable(L);
    for (int i = 0; i < settings.pulse_count; i++) {
        const Pulse *pulse = &settings.pulses[i];
        lua_newtable(L);
        set_number(L, "re", creal(pulse->amplitude));
        set_number(L, "im", cimag(pulse->amplitude));
        set_number(L, "start", pulse->start);
        set_number(L, "duration", pulse->duration);
        set_integer(L, "l", pulse->l);
        set_integer(L, "m", pulse->m);
        set_number(L, "omega", pulse->omega);
        set_number(L, "phase", pulse->phase);
        set_string(L, "shape", shape_names[pulse->shape]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "pulses");
    return 1;
}

static void read_pulses(lua_State *L, int table, BoundarySettings *settings) {
    luaL_argcheck(L, lua_getfield(L, table, "pulses") == LUA_TTABLE, table, "pulses");
    const int list = lua_gettop(L);
    settings->pulse_count = (int)lua_rawlen(L, list);
    Pulse *pulses = lua_newuserdatauv(L, sizeof *pulses * settings->pulse_count, 0);
    for (int i = 0; i < settings->pulse_count; i++) {
        luaL_argcheck(L, lua_rawgeti(L, list, i + 1) == LUA_TTABLE, table, "pulses");
        pulses[i] = read_pulse(L, lua_gettop(L));
        lua_pop(L, 1);
    }
    settings->pulses = pulses;
}

static int core_set_boundary(lua_State *L) {
    const Side side = (Side)luaL_checkoption(L, 2, NULL, side_names);
    luaL_checktype(L, 3, LUA_TTABLE);
    lua_getfield(L, 3, "mode");
    BoundarySettings settings = {.mode = boundary_mode_named(luaL_checkstring(L, -1)),
                                 .external_wave = field_boolean(L, 3, "external")};
    const double *parts = field_numbers(L, 3, "reflection", 8);
    for (size_t i = 0; i < 4; i++)
        settings.reflection[i / 2][i % 2] = parts[2 * i] + I * parts[2 * i + 1];
    read_pulses(L, 3, &settings);
    Error error;
    if (!sim_set_boundary(core_to_change(L, 1)->sim, side, &settings, &error))
        return raise_at_user(L, error.message);
    return 0;
}

/* Theta is a quadratic in s on each curve, and scri is the root at which it falls. */
static int core_scri_passes(lua_State *L) {
    const Sim *sim = core_sim(L, 1);
    const int end = sim_end_shell(sim, (Side)luaL_checkoption(L, 2, NULL, side_names));
    Error error;
    Values *values = survey_values(sim, (Range){end, end + 1}, POINT_FIELDS, &error);
    if (!values)
        return raise_at_user(L, error.message);
    double last = -INFINITY;
    for (int p = 0; p < sim_sphere_points(sim); p++) {
        const Gauge *g = &values[p].x.gauge;
        const double fall = sqrt(g->z * g->z - g->Theta * g->H) - g->z;
        last = fmax(last, fall > 0 ? sim_time(sim) + 2 * g->Theta / fall : INFINITY);
    }
    free(values);
    lua_pushnumber(L, last);
    return 1;
}

static int evaluate(lua_State *L, double complex (*function)(const Pulse *, double)) {
    luaL_checktype(L, 1, LUA_TTABLE);
    const Pulse packet = read_pulse(L, 1);
    Error error;
    if (!pulse_check(&packet, &error))
        return raise_at_user(L, error.message);
    luaL_argcheck(L, packet.shape != WAVE_PULSE, 1, "packet expected");
    const double complex value = function(&packet, luaL_checknumber(L, 2));
    lua_pushnumber(L, creal(value));
    lua_pushnumber(L, cimag(value));
    return 2;
}

static int solver_packet_strain(lua_State *L) {
    return evaluate(L, packet_strain);
}

static int solver_packet_transform(lua_State *L) {
    return evaluate(L, packet_transform);
}

/* far_end(s) */
static int core_far_end(lua_State *L) {
    const FarPlace place = sim_far_place(core_sim(L, 1), luaL_checknumber(L, 2));
    lua_pushnumber(L, place.v);
    lua_pushnumber(L, place.r);
    return 2;
}

const luaL_Reg boundary_functions[] = {{"packet_strain", solver_packet_strain},
                                       {"packet_transform", solver_packet_transform},
                                       {NULL, NULL}};

const luaL_Reg boundary_methods[] = {
    {"boundary", core_boundary},
    {"set_boundary", core_set_boundary},
    {"far_end", core_far_end},
    {"scri_passes", core_scri_passes},
    {NULL, NULL},
};
