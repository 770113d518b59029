#include "lua/callback.h"

#include "lua/bindings.h"
#include "lua/module.h"

#include <math.h>
#include <string.h>

bool callback_run(Callback *callback, int function, const double *arguments, int argument_count,
                  double *results, int result_count, Error *error) {
    lua_State *L = callback->L;
    if (module_pending_signal)
        return FAIL(error, "interrupted");
    lua_pushvalue(L, function);
    for (int i = 0; i < argument_count; i++)
        lua_pushnumber(L, arguments[i]);
    if (lua_pcall(L, argument_count, result_count, 0) != LUA_OK) {
        const bool text = lua_type(L, -1) == LUA_TSTRING;
        error_set(error, "%s", text ? lua_tostring(L, -1) : "a function raised an error");
        callback->failure = *error;
        lua_replace(L, callback->slot);
        return false;
    }
    for (int i = 0; i < result_count; i++)
        results[i] = lua_isnumber(L, i - result_count) ? lua_tonumber(L, i - result_count) : NAN;
    lua_pop(L, result_count);
    return true;
}

Callback callback_prepare(lua_State *L, int arguments) {
    lua_settop(L, arguments + 1);
    luaL_checkstack(L, 32, NULL);
    return (Callback){.L = L, .slot = arguments + 1};
}

int callback_raise(const Callback *callback, const Error *error) {
    if (!callback->failure.message[0] || strcmp(callback->failure.message, error->message) != 0)
        return raise_at_user(callback->L, error->message);
    lua_pushvalue(callback->L, callback->slot);
    return lua_error(callback->L);
}

bool callback_complex(Callback *callback, int function, const double arguments[3],
                      double complex *value, Error *error) {
    double parts[2];
    if (!callback_run(callback, function, arguments, 3, parts, 2, error))
        return false;
    *value = parts[0] + I * parts[1];
    return true;
}

bool callback_wave(void *context, Side side, double s, double theta, double phi,
                   double complex *value, Error *error) {
    return callback_complex(context, 3 + (int)side, (const double[]){s, theta, phi}, value, error);
}
