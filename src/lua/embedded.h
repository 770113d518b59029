/* The modules under src/lua/gcfe, built into the binary by embed.c. */
#ifndef GCFE_LUA_EMBEDDED_H
#define GCFE_LUA_EMBEDDED_H

#include <stddef.h>

/* Starts the chunk name of all built-in code, which tells its frames from the user's. */
#define EMBEDDED_CHUNK_PREFIX "=[gcfe] "

typedef struct {
    const char *name; /* as `require` takes it */
    const char *text; /* source or bytecode */
    size_t length;
} EmbeddedModule;

/* Ends with a NULL name. */
extern const EmbeddedModule embedded_modules[];

#endif
