/* The boundary condition on timelike scri, which is built once for each vector width. The stage's
 * one boundary field has the work done per solid angle as its real part. */
#ifndef GCFE_SYSTEMS_ANCHORED_TIMELIKE_SCRI_EDGE_KERNEL_H
#define GCFE_SYSTEMS_ANCHORED_TIMELIKE_SCRI_EDGE_KERNEL_H

#include "systems/anchored/kernel.h"

/* The gauge and the boundary data in one stage. */
typedef struct {
    double speed, driver_rate;
    double *shells;     /* a ShellGauge for each */
    const double *scri; /* the layers of a ScriPoint */
} StageGauge;

typedef struct {
    double L;
    double mass; /* of the gauge, after the step */
    StageGauge stages[STAGES];
    _Alignas(CACHE_LINE) double memory[];
} TimelikePlan;

DECLARE_WIDTHS(extern const EdgeKernel, timelike_scri_kernel)

#endif
