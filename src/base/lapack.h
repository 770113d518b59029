/* LAPACK, through its C interface. LAPACK(zgeev, ...) is LAPACKE_zgeev(...).
 *
 * The library is loaded at its first use, since the system may have put OpenBLAS in its place.
 * That reserves 128 MB for each thread as it loads, and waits for ever if a limit forbids it. */
#ifndef GCFE_BASE_LAPACK_H
#define GCFE_BASE_LAPACK_H

#include "base/error.h"
#include "config.h"

#include <complex.h>
#include <lapacke.h>

/* What a routine returns if the library cannot be used. */
enum { LAPACK_MISSING = -2000 };

#ifdef LAPACKE_LIBRARY
#define LAPACK_ROUTINE(name) ((__typeof__(&LAPACKE_##name))lapack_find("LAPACKE_" #name))
#else
#define LAPACK_ROUTINE(name) LAPACKE_##name
#endif

#define LAPACK(name, ...) (lapack_ready() ? LAPACK_ROUTINE(name)(__VA_ARGS__) : LAPACK_MISSING)

/* Loads the library and keeps it to one thread, on which its rounding would otherwise depend. */
bool lapack_ready(void);

void *lapack_find(const char *name);

/* Whether a routine's result is 0. If not, the error says that `task` has failed, and why. */
bool lapack_ok(lapack_int info, const char *task, Error *error);

#endif
