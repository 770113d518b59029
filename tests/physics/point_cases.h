/* The pointwise checks, which are built once for each vector width. */
#ifndef GCFE_TESTS_POINT_CASES_H
#define GCFE_TESTS_POINT_CASES_H

#include "base/width.h"

#define DECLARE_CHECK(suffix, unused) void check_point_##suffix(void);
EACH_WIDTH(DECLARE_CHECK, )

#endif
