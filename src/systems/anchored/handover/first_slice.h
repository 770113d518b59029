/* The first slice of the anchored gauge, and its first source, from a conformal Gauss slice. */
#ifndef GCFE_SYSTEMS_ANCHORED_HANDOVER_FIRST_SLICE_H
#define GCFE_SYSTEMS_ANCHORED_HANDOVER_FIRST_SLICE_H

#include "systems/anchored/handover/rays.h"

typedef enum { HANDOVER_DONE, HANDOVER_TOO_EARLY, HANDOVER_TOO_LATE, HANDOVER_FAILED } Handover;

/* Collective. For a slice that already ends inside the hole, and keeps its left end: sets
 * rays->regauge, in place of the usual boost. */
typedef struct {
    void (*choose)(Rays *rays, void *context);
    void *context;
} StandardForm;

/* Collective. Fills the fields and the state of `anchored`, which has the new grid and its mass. It
 * is too early while the left end is not inside a black hole, and too late once scri has reached
 * it. Only a failure sets the error. `standard` may be NULL. */
Handover first_slice_fill(const Sim *gauss, Sim *anchored, const StandardForm *standard,
                          Error *error);

#endif
