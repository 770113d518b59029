#include "kernel/twistless.h"

#include "kernel/kernel_parts.h"

#if HAS_TWISTLESS
#include "systems/gauss/stage.h"

void FOR_WIDTH(gauss_twistless_stage)(const Stage *stage) {
    run_stage(stage);
}
#endif
