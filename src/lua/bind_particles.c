/* gcfe.c.particles; types/particles.d.lua has its types. A swarm is a string that holds an array of
 * Particle, and a record one that holds an array of Event. */
#include "lua/bindings.h"
#include "lua/core.h"
#include "lua/tables.h"
#include "particles/release.h"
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

static int move(lua_State *L, Mover *mover) {
    size_t bytes = 0;
    const char *swarm = luaL_checklstring(L, 2, &bytes);
    const size_t count = bytes / sizeof(Particle);
    Particle *particles = lua_newuserdatauv(L, count * (sizeof(Particle) + sizeof(Event)), 0);
    memcpy(particles, swarm, count * sizeof(Particle));
    Progress progress = {.events = (Event *)(particles + count)};
    Error error;
    if (!mover(core_sim(L, 1), particles, (int)count, &progress, &error))
        return raise_at_user(L, error.message);
    lua_pushlstring(L, (const char *)particles, count * sizeof(Particle));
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
    size_t bytes = 0;
    const char *swarm = luaL_checklstring(L, 1, &bytes);
    const lua_Integer number = luaL_checkinteger(L, 2);
    Particle particle;
    if (number < 1 || (size_t)number > bytes / sizeof particle)
        return 0;
    memcpy(&particle, swarm + (size_t)(number - 1) * sizeof particle, sizeof particle);
    if (!particle_is_sound(&particle))
        return 0;
    lua_createtable(L, 0, 4);
    set_string(L, "fate", fate_names[(int)particle.fate]);
    set_boolean(L, "light", particle.light != 0);
    set_number(L, "drift", fabs(particle.now.drift));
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
