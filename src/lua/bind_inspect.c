/* The methods of a Core that look at it. Lua owns all arrays, so an error leaks nothing. */
#include "grid/sphere.h"
#include "lua/bindings.h"
#include "lua/core.h"
#include "lua/tables.h"
#include "measure/inspect.h"
#include "state/symmetry.h"

#include <stdlib.h>

/* More would not fit in Lua's tables. */
static const double MOST_SAMPLES = 2e8;

static void push_axis(lua_State *L, const Sim *sim, int count, double (*at)(const Sim *, int)) {
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++)
        append_number(L, at(sim, i));
}

static int core_grid(lua_State *L) {
    const Sim *sim = core_sim(L, 1);
    const SimOptions *options = sim_options(sim);
    push_axis(L, sim, options->nrho, sim_rho);
    push_axis(L, sim, options->ntheta, sim_theta);
    push_axis(L, sim, options->nphi, sim_phi);
    return 3;
}

static int core_domain(lua_State *L) {
    const Sim *sim = core_sim(L, 1);
    lua_pushnumber(L, sim_end_rho(sim, SIDE_LEFT));
    lua_pushnumber(L, sim_rho(sim, sim_options(sim)->nrho - 1));
    lua_pushboolean(L, sim_end(sim, SIDE_LEFT)->excised);
    return 3;
}

static int core_traits(lua_State *L) {
    const Sim *sim = core_sim(L, 1);
    const bool coupled = !sim->system->stop_time;
    const End *right = sim_end(sim, SIDE_RIGHT);
    lua_createtable(L, 0, 2);
    set_boolean(L, "coupled", coupled);
    set_boolean(L, "boundaries", coupled && !right->on_scri);
    set_boolean(L, "timelike", right == &timelike_scri_end);
    return 1;
}

static int core_symmetry(lua_State *L) {
    const Symmetry symmetry = sim_symmetry(core_sim(L, 1));
    lua_pushboolean(L, symmetry & NO_TWIST);
    lua_pushboolean(L, symmetry & EQUATORIAL);
    return 2;
}

/* Leaves the list's owner on the stack. */
static QuantityList read_quantities(lua_State *L, int list) {
    luaL_checktype(L, list, LUA_TTABLE);
    const int count = (int)lua_rawlen(L, list);
    const Quantity **at = lua_newuserdatauv(L, sizeof(Quantity *) * count, 0);
    for (int i = 0; i < count; i++) {
        lua_rawgeti(L, list, i + 1);
        at[i] = check_quantity(L, lua_gettop(L));
        lua_pop(L, 1);
    }
    return (QuantityList){at, count};
}

static Axis read_axis(lua_State *L, int list) {
    Axis axis;
    axis.at = read_numbers(L, list, &axis.count);
    return axis;
}

static void set_parts(lua_State *L, const double complex *values, int count) {
    for (int part = 0; part < 2; part++) {
        lua_createtable(L, count, 0);
        for (int i = 0; i < count; i++) {
            lua_pushnumber(L, part ? cimag(values[i]) : creal(values[i]));
            lua_rawseti(L, -2, i + 1);
        }
        lua_setfield(L, -2, part ? "im" : "re");
    }
}

static int core_sample(lua_State *L) {
    lua_settop(L, 6);
    const QuantityList list = read_quantities(L, 2);
    const Places places = {read_axis(L, 3), read_axis(L, 4), read_axis(L, 5)};
    const double count = (double)places.rho.count * places.theta.count * places.phi.count;
    if (count * fmax(list.count, 1) > MOST_SAMPLES)
        return raise_at_user(L, "too many values at once; ask for fewer names or points");
    const size_t each = (size_t)count;
    double complex *values = lua_newuserdatauv(L, sizeof *values * each * list.count, 0);
    Error error;
    if (!sim_sample(core_sim(L, 1), list, &places, lua_toboolean(L, 6), values, &error))
        return raise_at_user(L, error.message);
    lua_createtable(L, list.count, 0);
    for (int i = 0; i < list.count; i++, values += each) {
        lua_createtable(L, 0, 2);
        set_parts(L, values, (int)each);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static int core_stop_time(lua_State *L) {
    const double s = sim_stop_time(core_sim(L, 1), luaL_checknumber(L, 2));
    if (s > 0)
        lua_pushnumber(L, s);
    else
        lua_pushnil(L);
    return 1;
}

static int core_norms(lua_State *L) {
    luaL_checktype(L, 2, LUA_TTABLE);
    const int count = (int)lua_rawlen(L, 2);
    luaL_checkstack(L, 2 * count + 8, "too many names");
    QuantityList *lists = lua_newuserdatauv(L, sizeof *lists * count, 0);
    for (int i = 0; i < count; i++) {
        lua_rawgeti(L, 2, i + 1);
        lists[i] = read_quantities(L, lua_gettop(L));
    }
    Norm *norms = lua_newuserdatauv(L, sizeof *norms * count, 0);
    Error error;
    if (!sim_norms(core_sim(L, 1), lists, count, norms, &error))
        return raise_at_user(L, error.message);
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        lua_createtable(L, 0, 5);
        set_number(L, "rms", norms[i].rms);
        set_number(L, "max", norms[i].max);
        set_number(L, "rho", norms[i].rho);
        set_number(L, "theta", norms[i].theta);
        set_number(L, "phi", norms[i].phi);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static int core_modes(lua_State *L) {
    const SimOptions options = *sim_options(core_sim(L, 1));
    const Quantity *quantity = check_quantity(L, 2);
    const double rho = luaL_checknumber(L, 3);
    const int largest_m = sphere_largest_m(options.nphi), row = 2 * largest_m + 1;
    double complex *modes = lua_newuserdatauv(L, sizeof *modes * row * options.ntheta, 0);
    Error error;
    if (!sim_modes(core_sim(L, 1), quantity, rho, modes, &error))
        return raise_at_user(L, error.message);
    lua_newtable(L);
    for (int l = abs(quantity->weight), count = 0; l < options.ntheta; l++)
        for (int m = -int_min(l, largest_m); m <= int_min(l, largest_m); m++) {
            lua_createtable(L, 0, 4);
            set_integer(L, "l", l);
            set_integer(L, "m", m);
            set_number(L, "re", creal(modes[l * row + m + largest_m]));
            set_number(L, "im", cimag(modes[l * row + m + largest_m]));
            lua_rawseti(L, -2, ++count);
        }
    return 1;
}

static int core_speeds(lua_State *L) {
    double speeds[5];
    Error error;
    if (!sim_speeds(core_sim(L, 1), luaL_checknumber(L, 2), luaL_checknumber(L, 3),
                    luaL_checknumber(L, 4), speeds, &error))
        return raise_at_user(L, error.message);
    lua_createtable(L, 5, 0);
    for (int k = 0; k < 5; k++)
        append_number(L, speeds[k]);
    return 1;
}

const luaL_Reg inspect_methods[] = {
    {"grid", core_grid},         {"domain", core_domain},
    {"sample", core_sample},     {"stop_time", core_stop_time},
    {"norms", core_norms},       {"modes", core_modes},
    {"speeds", core_speeds},     {"traits", core_traits},
    {"symmetry", core_symmetry}, {NULL, NULL},
};
