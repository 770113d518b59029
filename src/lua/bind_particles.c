/* gcfe.c.particles; types/particles.d.lua has its types. A swarm is a list of strings that each
 * hold a Particle, and a record is a string that holds an array of Event. */
#include "lua/bindings.h"
#include "lua/core.h"
#include "lua/tables.h"
#include "particles/release.h"
#include "particles/swarm.h"
#include "scri/bondi.h"
#include "state/state.h"

#include <string.h>

static int particles_find(lua_State *L) {
    RadiusSearch search;
    Error error;
    if (!find_radius(core_sim(L, 1), luaL_checknumber(L, 2), luaL_checknumber(L, 3),
                     luaL_checknumber(L, 4), &search, &error))
        return raise_at_user(L, error.message);
    if (isnan(search.rho))
        lua_pushnil(L);
    else
        lua_pushnumber(L, search.rho);
    lua_pushnumber(L, search.least);
    lua_pushnumber(L, search.most);
    return 3;
}

static int particles_release(lua_State *L) {
    luaL_checktype(L, 3, LUA_TTABLE);
    Release release = {.rho = field_number(L, 3, "rho"),
                       .theta = field_number(L, 3, "theta"),
                       .phi = field_number(L, 3, "phi"),
                       .circular = field_boolean(L, 3, "circular"),
                       .clockwise = field_boolean(L, 3, "clockwise")};
    if (!release.circular)
        memcpy(release.velocity, field_numbers(L, 3, "velocity", 3), sizeof release.velocity);
    Particle particle;
    Error error;
    if (!particle_release(core_sim(L, 1), &release, &particle, &error)) {
        lua_pushnil(L);
        lua_pushstring(L, error.message);
        return 2;
    }
    const Event event = particle_event(&particle, (int)luaL_checkinteger(L, 2));
    lua_pushlstring(L, (const char *)&particle, sizeof particle);
    lua_pushlstring(L, (const char *)&event, sizeof event);
    lua_newtable(L);
    for (int a = 0; a < 3; a++)
        append_number(L, release.velocity[a]);
    return 3;
}

typedef bool Mover(const Sim *sim, Particle *particles, int count, Progress *progress,
                   Error *error);

/* Of the value on top of the stack, which it pops. */
static bool pop_particle(lua_State *L, Particle *particle) {
    const bool fits = lua_type(L, -1) == LUA_TSTRING && lua_rawlen(L, -1) == sizeof *particle;
    if (fits)
        memcpy(particle, lua_tostring(L, -1), sizeof *particle);
    lua_pop(L, 1);
    return fits && particle_is_sound(particle);
}

/* A buffer's memory is freed on return, and so does not make the collector run. */
static int move(lua_State *L, Mover *mover) {
    luaL_checktype(L, 2, LUA_TTABLE);
    const int count = (int)lua_rawlen(L, 2);
    luaL_Buffer buffer;
    Particle *particles = (Particle *)(void *)luaL_buffinitsize(
        L, &buffer, (size_t)count * (sizeof(Particle) + sizeof(Event)));
    for (int i = 0; i < count; i++) {
        lua_rawgeti(L, 2, i + 1);
        luaL_argcheck(L, pop_particle(L, &particles[i]), 2, "particles expected");
    }
    Progress progress = {.events = (Event *)(particles + count)};
    Error error;
    if (!mover(core_sim(L, 1), particles, count, &progress, &error))
        return raise_at_user(L, error.message);
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        lua_pushlstring(L, (const char *)&particles[i], sizeof(Particle));
        lua_rawseti(L, -2, i + 1);
    }
    lua_pushlstring(L, (const char *)progress.events, (size_t)progress.event_count * sizeof(Event));
    lua_pushinteger(L, progress.flying);
    lua_pushnumber(L, progress.correction);
    return 4;
}

static int particles_step(lua_State *L) {
    return move(L, particles_advance);
}

static int particles_convert(lua_State *L) {
    luaL_argcheck(L, core_sim(L, 1)->system->scri->before_handover, 1, "no hand-over was made");
    return move(L, particles_hand_over);
}

static int particles_status(lua_State *L) {
    Particle particle;
    lua_settop(L, 1);
    if (!pop_particle(L, &particle))
        return 0;
    lua_createtable(L, 0, 4);
    set_string(L, "fate", fate_names[(int)particle.fate]);
    set_boolean(L, "light", particle.light != 0);
    set_number(L, "drift", particle.now.largest_drift);
    set_number(L, "step_error", particle.now.step_error);
    return 1;
}

int open_particles(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"find", particles_find},     {"release", particles_release},
        {"advance", particles_step},  {"hand_over", particles_convert},
        {"status", particles_status}, {NULL, NULL},
    };
    luaL_newlib(L, functions);
    return 1;
}
