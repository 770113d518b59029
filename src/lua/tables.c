#include "lua/tables.h"

#include <lauxlib.h>
#include <limits.h>
#include <math.h>

double field_number(lua_State *L, int table, const char *key) {
    lua_getfield(L, table, key);
    const double value = lua_tonumber(L, -1);
    lua_pop(L, 1);
    return value;
}

int field_integer(lua_State *L, int table, const char *key) {
    return (int)fmax(fmin(field_number(L, table, key), INT_MAX), -INT_MAX);
}

int field_choice(lua_State *L, int table, const char *key, const char *const names[]) {
    lua_getfield(L, table, key);
    const int choice = luaL_checkoption(L, lua_gettop(L), NULL, names);
    lua_pop(L, 1);
    return choice;
}

bool field_boolean(lua_State *L, int table, const char *key) {
    lua_getfield(L, table, key);
    const bool value = lua_toboolean(L, -1);
    lua_pop(L, 1);
    return value;
}

const double *field_numbers(lua_State *L, int table, const char *key, int wanted) {
    int count = 0;
    lua_getfield(L, table, key);
    const double *numbers = read_numbers(L, lua_gettop(L), &count);
    luaL_argcheck(L, count == wanted, table, key);
    return numbers;
}

void set_number(lua_State *L, const char *key, double value) {
    lua_pushnumber(L, value);
    lua_setfield(L, -2, key);
}

void set_integer(lua_State *L, const char *key, lua_Integer value) {
    lua_pushinteger(L, value);
    lua_setfield(L, -2, key);
}

void set_boolean(lua_State *L, const char *key, bool value) {
    lua_pushboolean(L, value);
    lua_setfield(L, -2, key);
}

void set_string(lua_State *L, const char *key, const char *value) {
    lua_pushstring(L, value);
    lua_setfield(L, -2, key);
}

void append_number(lua_State *L, double value) {
    lua_pushnumber(L, value);
    lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
}

double *read_numbers(lua_State *L, int list, int *count) {
    luaL_checktype(L, list, LUA_TTABLE);
    *count = (int)lua_rawlen(L, list);
    double *numbers = lua_newuserdatauv(L, sizeof *numbers * *count, 0);
    for (int i = 0; i < *count; i++) {
        numbers[i] = lua_rawgeti(L, list, i + 1) == LUA_TNUMBER ? lua_tonumber(L, -1) : NAN;
        lua_pop(L, 1);
    }
    return numbers;
}

void push_numbers(lua_State *L, const double *values, int count) {
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++)
        append_number(L, values[i]);
}
