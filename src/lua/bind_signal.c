/* gcfe.c.signal: the rows of the signal on scri, as packed strings, and the modes that they give.
 */
#include "lua/bind_store.h"
#include "lua/core.h"
#include "lua/tables.h"
#include "scri/bondi.h"
#include "signal/signal.h"

#define MODES "gcfe.modes"

/* One field against Bondi time. */
typedef struct {
    ModeSet set;
    int cuts, count;
    double complex values[]; /* [cut][mode] */
} Modes;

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

static int mode_index(lua_State *L, const Modes *modes) {
    const lua_Integer l = luaL_checkinteger(L, 2), m = luaL_checkinteger(L, 3);
    luaL_argcheck(L, l >= 0 && l <= MAX_NTHETA && m >= -l && m <= l, 2, "no such harmonic");
    return modes_index(modes->set, (int)l, (int)m);
}

/* modes:get(l, m) */
static int modes_get(lua_State *L) {
    const Modes *modes = luaL_checkudata(L, 1, MODES);
    const int index = mode_index(L, modes);
    for (int part = 0; part < 2; part++) {
        lua_createtable(L, modes->cuts, 0);
        for (int i = 0; i < modes->cuts; i++) {
            const double complex z =
                index < 0 ? 0 : modes->values[(size_t)i * modes->count + index];
            lua_pushnumber(L, part ? cimag(z) : creal(z));
            lua_rawseti(L, -2, i + 1);
        }
    }
    return 2;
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

static Modes *push_modes(lua_State *L, ModeSet set, int cuts) {
    static const luaL_Reg methods[] = {
        {"get", modes_get}, {"peak", modes_peak}, {"power", modes_power}, {NULL, NULL}};
    const int count = modes_count(set);
    Modes *modes =
        lua_newuserdatauv(L, sizeof *modes + (size_t)cuts * count * sizeof *modes->values, 0);
    *modes = (Modes){set, cuts, count};
    if (luaL_newmetatable(L, MODES)) {
        luaL_newlib(L, methods);
        lua_setfield(L, -2, "__index");
    }
    lua_setmetatable(L, -2);
    return modes;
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
    lua_createtable(L, signal.count, 0);
    for (int i = 0; i < signal.count; i++) {
        lua_pushnumber(L, energies[i]);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

/* modes(rows, options, field) */
static int signal_modes_of(lua_State *L) {
    const char *name = luaL_checkstring(L, 3);
    const Signal signal = push_signal(L);
    const int field = series_find(signal.layout.series->fields, name);
    luaL_argcheck(L, field < signal.layout.count, 3, "no such field");
    Modes *modes = push_modes(L, signal.layout.fields[field], signal.count);
    Error error;
    return signal_modes(&signal, field, modes->values, &error) ? 1
                                                               : raise_at_user(L, error.message);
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
