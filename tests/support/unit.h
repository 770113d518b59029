/* cmocka, and a comparison of doubles: its own works in single precision. */
#ifndef GCFE_TESTS_UNIT_H
#define GCFE_TESTS_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <complex.h>

#define assert_close(got, want, tolerance) check_close(got, want, tolerance, __FILE__, __LINE__)

static inline void check_close(double complex got, double complex want, double tolerance,
                               const char *file, int line) {
    if (!(cabs(got - want) <= tolerance))
        fail_msg("%s:%d: got %.17g%+.17gi, wanted %.17g%+.17gi within %g", file, line, creal(got),
                 cimag(got), creal(want), cimag(want), tolerance);
}

#endif
