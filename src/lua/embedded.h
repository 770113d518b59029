/* The modules under src/lua/gcfe, built into the binary by embed.sh. */
#ifndef GCFE_LUA_EMBEDDED_H
#define GCFE_LUA_EMBEDDED_H

#include <stddef.h>

typedef struct {
    const char *name; /* as `require` takes it */
    const char *text;
    size_t length;
} EmbeddedModule;

/* Ends with a NULL name. */
extern const EmbeddedModule embedded_modules[];

#endif
