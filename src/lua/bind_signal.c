/* gcfe.c.signal: the rows of the signal on scri, as packed strings, and the modes that they give.
 */
#include "lua/bind_modes.h"
#include "lua/bind_store.h"
#include "lua/core.h"
#include "lua/tables.h"
#include "scri/bondi.h"
#include "signal/signal.h"

static RowLayout layout_for(lua_State *L, int options) {
    luaL_checktype(L, options, LUA_TTABLE);
    const int ntheta = field_integer(L, options, "ntheta"),
              nphi = field_integer(L, options, "nphi");
    const SeriesSet *series = series_for(field_number(L, options, "lambda"));
    luaL_argcheck(L, series && ntheta > 2 && ntheta <= MAX_NTHETA && nphi > 0 && nphi <= MAX_NPHI,
                  options, "not a grid");
    return row_layout(series, ntheta, nphi);
}

/* row(core) */
static int signal_row(lua_State *L) {
    const Sim *sim = core_sim(L, 1);
    const SimOptions *options = sim_options(sim);
    const SeriesSet *series = series_for(options->lambda);
    luaL_argcheck(L, series, 1, "it has no outer edge");
    const size_t bytes = row_layout(series, options->ntheta, options->nphi).length * sizeof(double);
    double *row = lua_newuserdatauv(L, bytes, 0);
    Error error;
    if (!sim_signal_row(sim, row, &error))
        return raise_at_user(L, error.message);
    lua_pushlstring(L, (const char *)row, bytes);
    lua_pushnumber(L, sim_ds_du(sim));
    return 2;
}

/* restore(rows, options). Rows of format 1 are always the longer. */
static int signal_restore(lua_State *L) {
    const RowLayout layout = layout_for(L, 2);
    const int ntheta = layout.times.ntheta, nphi = layout.times.nphi;
    luaL_checktype(L, 1, LUA_TTABLE);
    lua_rawgeti(L, 1, 1);
    const size_t length = lua_rawlen(L, -1) / sizeof(double);
    lua_settop(L, 1);
    if (!layout.series->bondi || length != row_format1_length(ntheta, nphi))
        return length == layout.length;
    size_t count, columns;
    const double *old = push_rows(L, 1, &count, &columns);
    double *rows = lua_newuserdatauv(L, count * layout.length * sizeof *rows, 0);
    Error error;
    if (!rows_from_format1(ntheta, nphi, count, old, rows, &error))
        return raise_at_user(L, error.message);
    push_packed_rows(L, rows, count, layout.length);
    return 1;
}

/* Of the arguments rows and options. A new userdata on the stack owns its list. */
static Signal push_signal(lua_State *L) {
    luaL_checktype(L, 1, LUA_TTABLE);
    Signal signal = {.layout = layout_for(L, 2), .count = (int)lua_rawlen(L, 1)};
    const double **rows = lua_newuserdatauv(L, (size_t)signal.count * sizeof *rows, 0);
    for (int i = 0; i < signal.count; i++) {
        const bool packed = lua_rawgeti(L, 1, i + 1) == LUA_TSTRING &&
                            lua_rawlen(L, -1) == signal.layout.length * sizeof(double);
        luaL_argcheck(L, packed, 1, "rows expected");
        rows[i] = (const double *)lua_tostring(L, -1);
        lua_pop(L, 1);
    }
    signal.rows = rows;
    return signal;
}

/* energies(rows, options) */
static int signal_energies_of(lua_State *L) {
    const Signal signal = push_signal(L);
    double *energies = lua_newuserdatauv(L, (size_t)signal.count * sizeof *energies, 0);
    Error error;
    if (!signal_energies(&signal, energies, &error))
        return raise_at_user(L, error.message);
    push_numbers(L, energies, signal.count);
    return 1;
}

/* modes(rows, options, field) */
static int signal_modes_of(lua_State *L) {
    const char *name = luaL_checkstring(L, 3);
    const Signal signal = push_signal(L);
    const int field = series_find(signal.layout.series->fields, name);
    luaL_argcheck(L, field < signal.layout.count, 3, "no such field");
    Modes *modes = push_modes(L, signal.layout.fields[field], signal.count);
    for (int i = 0; i < signal.count; i++)
        modes->u[i] = ((const RowHead *)signal.rows[i])->u;
    Error error;
    return signal_modes(&signal, field, modes->values, &error) ? 1
                                                               : raise_at_user(L, error.message);
}

/* resample(rows, options, times) */
static int signal_resample_of(lua_State *L) {
    int count = 0;
    const double *times = read_numbers(L, 3, &count);
    const Signal signal = push_signal(L);
    double *rows = lua_newuserdatauv(L, (size_t)count * signal.layout.length * sizeof *rows, 0);
    Error error;
    if (!signal_resample(&signal, count, times, rows, &error))
        return raise_at_user(L, error.message);
    push_packed_rows(L, rows, (size_t)count, signal.layout.length);
    return 1;
}

static void set_series(lua_State *L, const char *key, const Series *list) {
    lua_newtable(L);
    for (int i = 0; list[i].name; i++) {
        lua_newtable(L);
        set_string(L, "name", list[i].name);
        set_integer(L, "weight", list[i].weight);
        if (list[i].about)
            set_string(L, "about", list[i].about);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, key);
}

int open_signal(lua_State *L) {
    static const luaL_Reg functions[] = {{"row", signal_row},
                                         {"restore", signal_restore},
                                         {"modes", signal_modes_of},
                                         {"energies", signal_energies_of},
                                         {"resample", signal_resample_of},
                                         {NULL, NULL}};
    luaL_newlib(L, functions);
    lua_newtable(L);
    for (int i = 0; series_sets[i].fields[0].name; i++) {
        lua_newtable(L);
        set_integer(L, "lambda_sign", series_sets[i].lambda_sign);
        set_series(L, "numbers", series_sets[i].numbers);
        set_series(L, "fields", series_sets[i].fields);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "series");
    return 1;
}
