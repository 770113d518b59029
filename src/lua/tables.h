/* Reading and filling Lua tables. */
#ifndef GCFE_LUA_TABLES_H
#define GCFE_LUA_TABLES_H

#include <lua.h>
#include <stdbool.h>

/* A missing field is 0. */
double field_number(lua_State *L, int table, const char *key);
int field_integer(lua_State *L, int table, const char *key);
bool field_boolean(lua_State *L, int table, const char *key);

/* The index among `names` of a field that must be one of them. */
int field_choice(lua_State *L, int table, const char *key, const char *const names[]);

/* A field that must be a list of that length. It leaves two values on the stack. */
const double *field_numbers(lua_State *L, int table, const char *key, int wanted);

/* A list as an array, which a new userdata on the stack owns. */
double *read_numbers(lua_State *L, int list, int *count);

void push_numbers(lua_State *L, const double *values, int count);

/* Into the table at the top of the stack. */
void set_number(lua_State *L, const char *key, double value);
void set_integer(lua_State *L, const char *key, lua_Integer value);
void set_boolean(lua_State *L, const char *key, bool value);
void set_string(lua_State *L, const char *key, const char *value);
void append_number(lua_State *L, double value);

#endif
