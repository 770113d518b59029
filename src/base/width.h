/* The vector widths that the kernels are built for, and the choice among them. */
#ifndef GCFE_BASE_WIDTH_H
#define GCFE_BASE_WIDTH_H

#include "base/error.h"

typedef enum { WIDTH_SCALAR, WIDTH_AVX2, WIDTH_AVX512, WIDTHS } Width;

extern const char *const width_names[WIDTHS];

/* Whether this build and this CPU can run it. */
bool width_available(Width width);

/* The one that GCFE_KERNEL names, or else the widest available. */
bool width_choose(Width *width, Error *error);

#endif
