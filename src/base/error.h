/* How code below the Lua layer reports a failure: it returns false or NULL, with an Error. */
#ifndef GCFE_BASE_ERROR_H
#define GCFE_BASE_ERROR_H

#include <stdbool.h>

/* What a caller may want to tell apart, without reading the message. */
typedef enum {
    ERROR_OTHER,
    ERROR_NOT_FINITE,   /* a field has overflowed */
    ERROR_NULL_SLICE,   /* the slice has stopped being spacelike */
    ERROR_CRITICAL_SET, /* it has done so where scri meets the cylinder at spacelike infinity */
    ERROR_FOCUSING,     /* the step has collapsed, at a caustic or a singularity */
    ERROR_NO_CUT,       /* the slice does not meet scri in every direction */
    ERROR_NO_FRAME,     /* the cut is too distorted for a Bondi frame */
    ERROR_HANDOVER,     /* the slice cannot be handed over to the anchored gauge */
    ERROR_CODES
} ErrorCode;

extern const char *const error_code_names[ERROR_CODES];

typedef struct {
    char message[1024];
    ErrorCode code;
    double s, rho, theta, phi; /* where a step failed; NaN for any other error */
} Error;

/* With the code ERROR_OTHER, and no place. */
__attribute__((format(printf, 2, 3))) void error_set(Error *error, const char *format, ...);

/* These set the error and are false, for `return FAIL(error, ...)`. */
#define FAIL(error, ...) (error_set(error, __VA_ARGS__), false)
#define FAIL_AS(error, kind, ...) (error_set(error, __VA_ARGS__), (error)->code = (kind), false)

#endif
