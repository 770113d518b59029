/* How code below the Lua layer reports a failure: it returns false or NULL, with a message. */
#ifndef GCFE_BASE_ERROR_H
#define GCFE_BASE_ERROR_H

#include <stdbool.h>

typedef struct {
    char message[1024];
} Error;

__attribute__((format(printf, 2, 3))) void error_set(Error *error, const char *format, ...);

/* Sets the message and is false, for `return FAIL(error, ...)`. */
#define FAIL(error, ...) (error_set(error, __VA_ARGS__), false)

#endif
