/* The methods of a Core that make a twin on another grid. */
#include "evolve/regrid.h"
#include "lua/bindings.h"
#include "lua/core.h"
#include "lua/tables.h"
#include "signal/row.h"

#include <string.h>

static int core_regrid(lua_State *L) {
    const Sim *sim = core_sim(L, 1);
    SimOptions options = *sim_options(sim);
    luaL_checktype(L, 2, LUA_TTABLE);
    options.nrho = field_integer(L, 2, "nrho");
    options.ntheta = field_integer(L, 2, "ntheta");
    options.nphi = field_integer(L, 2, "nphi");
    options.order = field_integer(L, 2, "order");
    options.cfl = field_number(L, 2, "cfl");
    options.dt = field_number(L, 2, "dt");
    options.dissipation = field_number(L, 2, "dissipation");
    Core *twin = core_push(L);
    Error error;
    twin->sim = sim_regrid(sim, &options, &error);
    if (!twin->sim)
        return raise_at_user(L, error.message);
    core_charge(L, twin->sim);
    return 1;
}

static RowLayout layout_of(const Sim *sim) {
    const SimOptions *options = sim_options(sim);
    return row_layout(series_for(options->lambda), options->ntheta, options->nphi);
}

static void copy_modes(ModeSet from, const double *modes, ModeSet to, double *copy) {
    for (int l = 0; l < to.ntheta; l++)
        for (int m = -modes_largest_m(to); m <= modes_largest_m(to); m++) {
            const int old = modes_index(from, l, m), new = modes_index(to, l, m);
            if (old >= 0 && new >= 0)
                memcpy(copy + 2 * (size_t) new, modes + 2 * (size_t)old, 2 * sizeof *copy);
        }
}

/* twin:take_row(core, row): a row of the other's signal, with the modes that the twin has. */
static int core_take_row(lua_State *L) {
    const RowLayout to = layout_of(core_sim(L, 1)), from = layout_of(core_sim(L, 2));
    size_t bytes = 0;
    const char *packed = luaL_checklstring(L, 3, &bytes);
    luaL_argcheck(L, bytes == from.length * sizeof(double), 3, "not a row");
    double *old = lua_newuserdatauv(L, bytes + to.length * sizeof *old, 0),
           *row = old + from.length;
    memcpy(old, packed, bytes);
    memset(row, 0, to.length * sizeof *row);
    memcpy(row, old, to.times_at * sizeof *row);
    if (to.series->bondi)
        copy_modes(from.times, old + from.times_at, to.times, row + to.times_at);
    for (int i = 0; i < to.count; i++)
        copy_modes(from.fields[i], old + from.field_at[i], to.fields[i], row + to.field_at[i]);
    lua_pushlstring(L, (const char *)row, to.length * sizeof *row);
    return 1;
}

const luaL_Reg regrid_methods[] = {
    {"regrid", core_regrid}, {"take_row", core_take_row}, {NULL, NULL}};
