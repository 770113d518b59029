/* Calling Lua functions from the solver. An error is caught, so that the solver can unwind and
 * keep its state, and is raised again afterwards. */
#ifndef GCFE_LUA_CALLBACK_H
#define GCFE_LUA_CALLBACK_H

#include "state/options.h"

#include <complex.h>
#include <lua.h>

typedef struct {
    lua_State *L;
    int slot;      /* the stack index that keeps the last Lua error */
    Error failure; /* the same, as the solver was told it */
} Callback;

/* Trims the stack to that many arguments. */
Callback callback_prepare(lua_State *L, int arguments);

/* Calls the function at a stack index, with numbers in and out. */
bool callback_run(Callback *callback, int function, const double *arguments, int argument_count,
                  double *results, int result_count, Error *error);

/* The same, for a function of three numbers that returns a real and an imaginary part. */
bool callback_complex(Callback *callback, int function, const double arguments[3],
                      double complex *value, Error *error);

/* A WaveSource's `at`, whose context is a Callback with the two functions at the indices 3 and 4.
 */
bool callback_wave(void *context, Side side, double s, double theta, double phi,
                   double complex *value, Error *error);

/* Raises the solver's error: as Lua first raised it, if that was its cause. */
int callback_raise(const Callback *callback, const Error *error);

#endif
