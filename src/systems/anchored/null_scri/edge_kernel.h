/* The boundary condition on null scri, which is built once for each vector width. The stage's
 * boundary fields are a CutChange. */
#ifndef GCFE_SYSTEMS_ANCHORED_NULL_SCRI_EDGE_KERNEL_H
#define GCFE_SYSTEMS_ANCHORED_NULL_SCRI_EDGE_KERNEL_H

#include "systems/anchored/kernel.h"

/* The constraint damping is of the size of the truncation error, so it is held through a step. That
 * keeps the shells independent of the cut's later stages, as the sweep needs. */
typedef struct {
    const double *basis; /* a CutBasis for each vector of points */
    double drift[MOMENTS][3], last_drift[3];
    _Alignas(CACHE_LINE) double damping[]; /* the layers of a CutChange */
} NullScriPlan;

DECLARE_WIDTHS(extern const EdgeKernel, null_scri_kernel)

#endif
