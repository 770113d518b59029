/* The kinds of data, making a Core from one, and its options. */
#include "lua/bindings.h"
#include "lua/callback.h"
#include "lua/core.h"
#include "lua/tables.h"
#include "systems/systems.h"

#include <stdio.h>

/* A number that is given as anything else, such as a function, is NaN. */
static double read_option(lua_State *L, int table, const Option *option) {
    switch (option->type) {
    case OPTION_NUMBER:
        return lua_type(L, -1) == LUA_TNUMBER ? lua_tonumber(L, -1) : NAN;
    case OPTION_INTEGER:
        return field_integer(L, table, option->name);
    case OPTION_FLAG:
        return lua_toboolean(L, -1);
    default:
        return field_choice(L, table, option->name, option->words);
    }
}

static SimOptions read_options(lua_State *L, int table) {
    luaL_checktype(L, table, LUA_TTABLE);
    SimOptions options = options_blank();
    lua_getfield(L, table, "data");
    const DataKind *kind = data_kind(luaL_checkstring(L, -1));
    luaL_argcheck(L, kind, table, "data");
    (void)snprintf(options.data, sizeof options.data, "%s", kind ? kind->name : "");
    if (lua_getfield(L, table, "rho") != LUA_TNIL) {
        const double *rho = field_numbers(L, table, "rho", SIDES);
        options_default_rho(&options, rho[SIDE_LEFT], rho[SIDE_RIGHT]);
    }
    Option option;
    for (int i = 0; data_option(kind, i, &option); i++) {
        if (lua_getfield(L, table, option.name) != LUA_TNIL)
            option_set(&options, &option, read_option(L, table, &option));
        lua_pop(L, 1);
    }
    return options;
}

static void set_option(lua_State *L, const Option *option, double value) {
    if (option->type == OPTION_INTEGER)
        set_integer(L, option->name, (lua_Integer)value);
    else if (option->type == OPTION_FLAG)
        set_boolean(L, option->name, value != 0);
    else if (option->type == OPTION_WORD)
        set_string(L, option->name, option->words[(int)value]);
    else if (!isnan(value))
        set_number(L, option->name, value);
}

static void set_list(lua_State *L, const char *key, const double *values, int count) {
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++)
        append_number(L, values[i]);
    lua_setfield(L, -2, key);
}

static int core_options(lua_State *L) {
    const SimOptions options = *sim_options(core_sim(L, 1));
    const DataKind *kind = data_kind(options.data);
    lua_newtable(L);
    set_string(L, "data", kind->name);
    set_string(L, "title", kind->title);
    set_list(L, "rho", options.rho, SIDES);
    double radii[MOST_HORIZONS] = {0};
    set_list(L, "horizons", radii, kind->horizons ? kind->horizons(&options, radii) : 0);
    Option option;
    for (int i = 0; data_option(kind, i, &option); i++)
        if (option.offset != offsetof(SimOptions, dt) || options.dt > 0)
            set_option(L, &option, option_value(&options, &option));
    return 1;
}

static bool slice_at(void *context, double rho, double theta, double phi, SliceValues *values,
                     Error *error) {
    static const int packed[3][3] = {{0, 1, 2}, {1, 3, 4}, {2, 4, 5}};
    double got[14];
    if (!callback_run(context, 2, (const double[]){rho, theta, phi}, 3, got, 14, error))
        return false;
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++) {
            values->metric[a][b] = got[packed[a][b]];
            values->curvature[a][b] = got[6 + packed[a][b]];
        }
    values->Theta = got[12];
    values->Z = got[13];
    return true;
}

static bool kappa_at(void *context, double rho, double theta, double phi, double *value,
                     Error *error) {
    return callback_run(context, 3, (const double[]){rho, theta, phi}, 3, value, 1, error);
}

static int solver_new(lua_State *L) {
    Callback callback = callback_prepare(L, 3);
    const SimOptions options = read_options(L, 1);
    const SliceSource slice = {slice_at, &callback};
    const ScalarSource kappa = {kappa_at, &callback};
    const UserData user = {.slice = lua_isfunction(L, 2) ? &slice : NULL,
                           .kappa = lua_isfunction(L, 3) ? &kappa : NULL,
                           .chose_mirror = field_boolean(L, 1, "mirror"),
                           .chose_background = field_boolean(L, 1, "background")};
    Core *core = core_push(L);
    Error error;
    core->sim = sim_new(&options, &user, &error);
    if (!core->sim)
        return callback_raise(&callback, &error);
    core_charge(L, core->sim);
    const DataKind *kind = data_kind(options.data);
    lua_pushstring(L, kind->caution ? kind->caution(sim_options(core->sim)) : NULL);
    return 2;
}

static void push_parameters(lua_State *L, const Parameter *parameters) {
    static const char *const bounds[] = {"number", "positive", "non_negative"};
    lua_newtable(L);
    for (int i = 0; i < MOST_PARAMETERS && parameters[i].name; i++) {
        lua_newtable(L);
        set_string(L, "name", parameters[i].name);
        set_string(L, "bound", bounds[parameters[i].bound]);
        set_string(L, "about", parameters[i].about);
        if (!isnan(parameters[i].fallback))
            set_number(L, "default", parameters[i].fallback);
        lua_rawseti(L, -2, i + 1);
    }
}

static void set_default(lua_State *L, const char *key, int value) {
    if (value == CHOSEN_BY_DATA)
        set_boolean(L, key, false);
    else if (value != 0)
        set_integer(L, key, value);
}

static int solver_kinds(lua_State *L) {
    lua_newtable(L);
    for (int i = 0; data_kinds[i]; i++) {
        const DataKind *kind = data_kinds[i];
        lua_newtable(L);
        set_string(L, "name", kind->name);
        set_string(L, "about", kind->about);
        set_string(L, "example", kind->example);
        set_string(L, "about_rho", kind->about_rho);
        set_boolean(L, "needs_rho", kind->needs_rho);
        set_boolean(L, "spherical", kind->point && kind->centre != ALWAYS_CENTRE);
        set_boolean(L, "centre", kind->centre == OPTIONAL_CENTRE);
        set_boolean(L, "own_system", kind->system != NULL);
        set_boolean(L, "ball", kind->centre == ALWAYS_CENTRE);
        set_boolean(L, "cylinder", kind->has_cylinder);
        set_boolean(L, "auto_Theta", kind->has_auto_Theta);
        set_boolean(L, "from_user", !kind->point && !kind->slice && !kind->system);
        push_parameters(L, kind->parameters);
        lua_setfield(L, -2, "parameters");
        lua_newtable(L);
        set_default(L, "nrho", kind->nrho);
        set_default(L, "ntheta", kind->ntheta);
        set_default(L, "order", kind->order);
        if (kind->dissipation > 0)
            set_number(L, "dissipation", kind->dissipation);
        set_string(L, "spacing", spacing_names[kind->spacing]);
        lua_setfield(L, -2, "defaults");
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

const luaL_Reg data_methods[] = {{"options", core_options}, {NULL, NULL}};
const luaL_Reg data_functions[] = {{"new", solver_new}, {"kinds", solver_kinds}, {NULL, NULL}};
