/* The part of gcfe.c.store that writes files for other programs: recordings, text, waveforms. */
#include "grid/ranks.h"
#include "lua/bind_store.h"
#include "lua/core.h"
#include "lua/tables.h"
#include "store/dataset.h"
#include "store/recording.h"

#include <string.h>

#define RECORDING "gcfe.recording"
#define TEXT "gcfe.text"

static int close_recording(lua_State *L) {
    recording_close(luaL_checkudata(L, 1, RECORDING));
    return 0;
}

/* recording:write(name, first, re, im) */
static int write_shells(lua_State *L) {
    Recording *recording = luaL_checkudata(L, 1, RECORDING);
    const char *name = luaL_checkstring(L, 2);
    const int first = (int)luaL_checkinteger(L, 3);
    const size_t parts = lua_istable(L, 5) ? 2 : 1;
    luaL_checktype(L, 4, LUA_TTABLE);
    if (!archive_active(&recording->archive))
        return 0;
    const size_t count = lua_rawlen(L, 4);
    const size_t shells = count / (recording->slice.size[1] * recording->slice.size[2]);
    double *values = lua_newuserdatauv(L, parts * count * sizeof(double), 0);
    for (size_t part = 0; part < parts; part++)
        copy_numbers(L, 4 + (int)part, count, values + part, parts);
    recording_write(recording, name, parts == 2, first, (int)shells, values);
    return 0;
}

/* recording:commit(core, branch, anchored, rho) */
static int commit_row(lua_State *L) {
    Recording *recording = luaL_checkudata(L, 1, RECORDING);
    const Sim *sim = core_sim(L, 2);
    const Stamp stamp = {sim_time(sim), sim_steps(sim), (int)luaL_checkinteger(L, 3),
                         lua_toboolean(L, 4)};
    luaL_checktype(L, 5, LUA_TTABLE);
    double *rho = lua_newuserdatauv(L, recording->slice.size[0] * sizeof *rho, 0);
    copy_numbers(L, 5, recording->slice.size[0], rho, 1);
    Error error;
    return recording_commit(recording, &stamp, rho, &error) ? 0 : raise_at_user(L, error.message);
}

/* Pushes a userdata that holds the quantities which the list at `index` names. */
static QuantityList push_quantities(lua_State *L, int index) {
    luaL_checktype(L, index, LUA_TTABLE);
    const int count = (int)lua_rawlen(L, index);
    const Quantity **list = lua_newuserdatauv(L, (size_t)count * sizeof(void *), 0);
    for (int i = 0; i < count; i++, lua_pop(L, 1)) {
        lua_rawgeti(L, index, i + 1);
        list[i] = check_quantity(L, -1);
    }
    return (QuantityList){list, count};
}

/* recording(core, path, names, mode, anchored, fingerprint) returns a recording, and its layout */
int store_recording(lua_State *L) {
    enum { NEW, OVERWRITE, APPEND };
    static const char *const modes[] = {"new", "overwrite", "append", NULL};
    static const luaL_Reg methods[] = {
        {"write", write_shells}, {"commit", commit_row}, {"close", close_recording}, {NULL, NULL}};
    const Sim *sim = core_sim(L, 1);
    const char *path = luaL_checkstring(L, 2);
    const int mode = luaL_checkoption(L, 4, NULL, modes);
    const bool anchored = lua_toboolean(L, 5);
    const double fingerprint = luaL_checknumber(L, 6);
    const QuantityList fields = push_quantities(L, 3);
    Recording *recording = push_owner(L, sizeof *recording, RECORDING, close_recording, methods);
    Stamp last = {0};
    Error error;
    if (mode == APPEND
            ? !recording_resume(recording, sim, path, fields, anchored, &last, &error)
            : !recording_start(recording, sim, path, fields, mode == OVERWRITE, &error)) {
        recording_close(recording);
        return raise_at_user(L, error.message);
    }
    if (mode != APPEND)
        recording_label(recording, fingerprint);
    lua_newtable(L);
    set_number(L, "fingerprint", recording->fingerprint);
    set_integer(L, "nrho", (int)recording->slice.size[0]);
    set_integer(L, "shells", recording->shells);
    set_integer(L, "branch", last.branch);
    set_number(L, "s", last.s);
    set_number(L, "steps", (double)last.steps);
    return 2;
}

typedef struct {
    Disk *disk; /* on rank 0 */
} Text;

static int release_text(lua_State *L) {
    Text *text = luaL_checkudata(L, 1, TEXT);
    disk_release(text->disk);
    text->disk = NULL;
    return 0;
}

/* text:write(string) */
static int write_text(lua_State *L) {
    Disk *disk = ((Text *)luaL_checkudata(L, 1, TEXT))->disk;
    size_t size;
    const char *bytes = luaL_checklstring(L, 2, &size);
    if (disk)
        disk_write(disk, WRITE_DATA, disk_size(disk), size, bytes);
    Error error;
    return ranks_all_ok(!disk || disk_sound(disk, &error), &error)
               ? 0
               : raise_at_user(L, error.message);
}

static int commit_text(lua_State *L) {
    Disk *disk = ((Text *)luaL_checkudata(L, 1, TEXT))->disk;
    Error error;
    const bool ok = !disk || disk_commit(disk, &error);
    return ranks_all_ok(ok, &error) ? 0 : raise_at_user(L, error.message);
}

/* text(path) */
int store_text(lua_State *L) {
    static const luaL_Reg methods[] = {
        {"write", write_text}, {"commit", commit_text}, {NULL, NULL}};
    const char *path = luaL_checkstring(L, 1);
    Text *text = push_owner(L, sizeof *text, TEXT, release_text, methods);
    Error error;
    if (ranks_index() == 0)
        text->disk = disk_create(path, true, &error);
    const bool ok = ranks_index() > 0 || text->disk;
    return ranks_all_ok(ok, &error) ? 1 : raise_at_user(L, error.message);
}

static int release_archive(lua_State *L) {
    archive_release(lua_touserdata(L, 1));
    return 0;
}

/* The keys of the table at `index` in sorted order, since Lua's own differs from run to run. */
static const char *key_after(lua_State *L, int index, const char *last) {
    const char *least = NULL;
    for (lua_pushnil(L); lua_next(L, index); lua_pop(L, 1)) {
        luaL_checktype(L, -2, LUA_TSTRING);
        const char *key = lua_tostring(L, -2);
        if (strcmp(key, last) > 0 && (!least || strcmp(key, least) < 0))
            least = key;
    }
    return least;
}

/* Writes the table of attributes at `index`, if there is one. */
static void put_attributes(lua_State *L, int index, Archive *archive, const char *path) {
    index = lua_absindex(L, index);
    if (lua_isnil(L, index))
        return;
    luaL_checktype(L, index, LUA_TTABLE);
    for (const char *name = ""; (name = key_after(L, index, name)); lua_pop(L, 1)) {
        lua_getfield(L, index, name);
        if (lua_isinteger(L, -1))
            archive_put(archive, path, name, VALUE_INT64, &(int64_t){lua_tointeger(L, -1)});
        else if (lua_type(L, -1) == LUA_TNUMBER)
            archive_put(archive, path, name, VALUE_DOUBLE, &(double){lua_tonumber(L, -1)});
        else if (lua_istable(L, -1)) {
            lua_getfield(L, -1, "variable");
            archive_put_variable_text(archive, path, name, luaL_checkstring(L, -1));
            lua_pop(L, 1);
        } else
            archive_put_text(archive, path, name, luaL_checkstring(L, -1));
    }
}

/* Writes the dataset or the group that the table at the top describes, and pops it. */
static void put_table(lua_State *L, Archive *archive) {
    const int table = lua_gettop(L);
    luaL_checktype(L, table, LUA_TTABLE);
    lua_getfield(L, table, "group");
    lua_getfield(L, table, "name");
    const char *path = lua_pushfstring(L, "%s/%s", luaL_optstring(L, table + 1, ""),
                                       luaL_checkstring(L, table + 2));
    if (lua_getfield(L, table, "rows") == LUA_TFUNCTION)
        lua_call(L, 0, 1);
    const bool is_group = lua_isnil(L, -1);
    if (!is_group) {
        size_t rows, columns;
        const double *values = push_rows(L, -1, &rows, &columns);
        dataset_put(archive, path, VALUE_DOUBLE, (Shape){2, {rows, columns ? columns : 1}}, values);
    }
    lua_getfield(L, table, "attributes");
    put_attributes(L, -1, archive, path);
    lua_settop(L, table - 1);
}

/* save_waveform(path, datasets, attributes) */
int store_save_waveform(lua_State *L) {
    static const luaL_Reg no_methods[] = {{NULL, NULL}};
    lua_settop(L, 3);
    const char *path = luaL_checkstring(L, 1);
    luaL_checktype(L, 2, LUA_TTABLE);
    Archive *archive = push_owner(L, sizeof *archive, "gcfe.archive", release_archive, no_methods);
    lua_toclose(L, -1);
    if (ranks_index() == 0)
        archive_create(archive, path, ARCHIVE_WHOLE, true);
    put_attributes(L, 3, archive, "/");
    for (lua_Integer i = 1; lua_rawgeti(L, 2, i) != LUA_TNIL; i++)
        put_table(L, archive);
    archive_finish(archive, false);
    Error error;
    return archive_agree(archive, &error) ? 0 : raise_at_user(L, error.message);
}
