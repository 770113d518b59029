#include "base/width.h"

#include "config.h"

#include <stdlib.h>
#include <string.h>

const char *const width_names[WIDTHS] = {"scalar", "avx2", "avx512"};

bool width_available(Width width) {
#ifdef HAVE_X86_KERNELS
    if (width == WIDTH_AVX2)
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (width == WIDTH_AVX512)
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("fma");
#endif
    return width == WIDTH_SCALAR;
}

bool width_choose(Width *width, Error *error) {
    const char *wanted = getenv("GCFE_KERNEL");
    const bool forced = wanted && *wanted;
    for (int candidate = WIDTHS - 1; candidate >= 0; candidate--) {
        *width = (Width)candidate;
        if (forced ? strcmp(wanted, width_names[candidate]) == 0 : width_available(*width))
            return width_available(*width) ||
                   FAIL(error, "GCFE_KERNEL is %s, which this CPU cannot run", wanted);
    }
    return FAIL(error, "GCFE_KERNEL must be scalar, avx2 or avx512, got \"%.40s\"", wanted);
}
