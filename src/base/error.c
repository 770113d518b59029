#include "base/error.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

const char *const error_code_names[ERROR_CODES] = {"other",        "not finite", "null slice",
                                                   "critical set", "focusing",   "no cut",
                                                   "no frame",     "hand-over"};

void error_set(Error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->code = ERROR_OTHER;
    error->s = error->rho = error->theta = error->phi = NAN;
}
