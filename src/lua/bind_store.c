/* gcfe.c.store: checkpoints here, and the other files in bind_output.c. */
#include "lua/bind_store.h"

#include "grid/ranks.h"
#include "lua/core.h"
#include "store/checkpoint.h"
#include "store/rescue.h"

#include <string.h>

static size_t row_length(lua_State *L) {
    return lua_rawlen(L, -1) / (lua_type(L, -1) == LUA_TSTRING ? sizeof(double) : 1);
}

double *push_rows(lua_State *L, int index, size_t *rows, size_t *columns) {
    index = lua_absindex(L, index);
    luaL_checktype(L, index, LUA_TTABLE);
    *rows = lua_rawlen(L, index);
    lua_rawgeti(L, index, 1);
    *columns = row_length(L);
    lua_pop(L, 1);
    double *values = lua_newuserdatauv(L, *rows * *columns * sizeof(double), 0);
    for (size_t row = 0; row < *rows; row++) {
        const int type = lua_rawgeti(L, index, (lua_Integer)row + 1);
        if ((type != LUA_TTABLE && type != LUA_TSTRING) || row_length(L) != *columns)
            luaL_error(L, "the rows must be lists of one length");
        if (type == LUA_TSTRING)
            memcpy(values + row * *columns, lua_tostring(L, -1), *columns * sizeof(double));
        else
            copy_numbers(L, -1, *columns, values + row * *columns, 1);
        lua_pop(L, 1);
    }
    return values;
}

void push_packed_rows(lua_State *L, const double *values, size_t rows, size_t columns) {
    lua_newtable(L);
    for (size_t row = 0; row < rows; row++) {
        lua_pushlstring(L, (const char *)(values + row * columns), columns * sizeof *values);
        lua_rawseti(L, -2, (lua_Integer)row + 1);
    }
}

void copy_numbers(lua_State *L, int index, size_t count, double *values, size_t stride) {
    for (size_t i = 0; i < count; i++) {
        if (lua_rawgeti(L, index, (lua_Integer)i + 1) != LUA_TNUMBER)
            luaL_error(L, "a list of numbers holds a %s", luaL_typename(L, -1));
        values[i * stride] = lua_tonumber(L, -1);
        lua_pop(L, 1);
    }
}

/* Pushes a userdata that holds the list of strings at `index`. */
static Lines push_lines(lua_State *L, int index) {
    luaL_checktype(L, index, LUA_TTABLE);
    Lines lines = {.count = lua_rawlen(L, index), .width = 1};
    for (size_t i = 0; i < lines.count; i++) {
        luaL_argcheck(L, lua_rawgeti(L, index, (lua_Integer)i + 1) == LUA_TSTRING, index,
                      "strings expected");
        if (lua_rawlen(L, -1) >= lines.width)
            lines.width = lua_rawlen(L, -1) + 1;
        lua_pop(L, 1);
    }
    lines.text = lua_newuserdatauv(L, lines.count * lines.width, 0);
    for (size_t i = 0; i < lines.count; i++) {
        lua_rawgeti(L, index, (lua_Integer)i + 1);
        strncpy(lines.text + i * lines.width, lua_tostring(L, -1), lines.width);
        lua_pop(L, 1);
    }
    return lines;
}

/* save(core, path, log, signal, monitors, events) */
static int store_save(lua_State *L) {
    lua_settop(L, 6);
    const char *path = luaL_checkstring(L, 2);
    CheckpointNotes notes = {.log = push_lines(L, 3)};
    notes.monitors = push_lines(L, 5);
    if (!lua_isnil(L, 4))
        notes.signal = push_rows(L, 4, &notes.signal_rows, &notes.signal_columns);
    if (notes.signal_rows * notes.signal_columns == 0)
        notes.signal = NULL;
    notes.events = (Event *)luaL_optlstring(L, 6, "", &notes.event_count);
    notes.event_count /= sizeof(Event);
    Error error;
    return checkpoint_save(core_sim(L, 1), &notes, path, &error) ? 0
                                                                 : raise_at_user(L, error.message);
}

static int release_notes(lua_State *L) {
    checkpoint_notes_release(lua_touserdata(L, 1));
    return 0;
}

static void push_log(lua_State *L, const Lines *log) {
    lua_newtable(L);
    for (size_t i = 0; i < log->count; i++) {
        const char *line = log->text + i * log->width;
        lua_pushlstring(L, line, strnlen(line, log->width));
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
}

/* load(path) returns core, log, signal, monitors, events */
static int store_load(lua_State *L) {
    static const luaL_Reg no_methods[] = {{NULL, NULL}};
    const char *path = luaL_checkstring(L, 1);
    CheckpointNotes *notes = push_owner(L, sizeof *notes, "gcfe.notes", release_notes, no_methods);
    lua_toclose(L, -1);
    Core *core = core_push(L);
    Error error;
    core->sim = checkpoint_load(path, notes, &error);
    if (!core->sim)
        return raise_at_user(L, error.message);
    core_charge(L, core->sim);
    push_log(L, &notes->log);
    if (notes->signal)
        push_packed_rows(L, notes->signal, notes->signal_rows, notes->signal_columns);
    else
        lua_pushnil(L);
    push_log(L, &notes->monitors);
    lua_pushlstring(L, (const char *)notes->events, notes->event_count * sizeof(Event));
    return 5;
}

void *push_owner(lua_State *L, size_t size, const char *type, lua_CFunction release,
                 const luaL_Reg *methods) {
    void *data = memset(lua_newuserdatauv(L, size, 0), 0, size);
    if (luaL_newmetatable(L, type)) {
        const luaL_Reg finalizers[] = {{"__gc", release}, {"__close", release}, {NULL, NULL}};
        luaL_setfuncs(L, finalizers, 0);
        lua_newtable(L);
        luaL_setfuncs(L, methods, 0);
        lua_setfield(L, -2, "__index");
    }
    lua_setmetatable(L, -2);
    return data;
}

/* rescue(path) */
static int store_rescue(lua_State *L) {
    const char *path = luaL_checkstring(L, 1);
    char kept[PATH_MAX] = "";
    lua_pushstring(L, ranks_index() == 0 ? rescue_file(path, kept) : NULL);
    lua_pushstring(L, kept[0] ? kept : NULL);
    return 2;
}

int open_store(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"save", store_save},
        {"load", store_load},
        {"recording", store_recording},
        {"rescue", store_rescue},
        {"text", store_text},
        {"save_waveform", store_save_waveform},
        {NULL, NULL},
    };
    luaL_newlib(L, functions);
    return 1;
}
