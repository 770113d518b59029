/* When and how a run that follows scri changes from the conformal Gauss gauge to the anchored one.
 */
#ifndef GCFE_SYSTEMS_ANCHORED_HANDOVER_HANDOVER_H
#define GCFE_SYSTEMS_ANCHORED_HANDOVER_HANDOVER_H

#include "systems/anchored/handover/first_slice.h"

/* The state of a system that will hand over; such a system's own state begins with it. */
typedef struct {
    double due;   /* the s of the next try */
    int64_t nrho; /* from the hand-over on */
} HandoverSchedule;

extern const Item handover_schedule_items[];

/* Whether the anchored gauge can have `nrho` shells. Here and below, 0 stands for the default. */
bool handover_takes(const Sim *sim, int nrho, Error *error);

/* Call before following begins, with the s at which scri arrives; or later, to change nrho. */
void handover_schedule(const Sim *sim, HandoverSchedule *schedule, int nrho, double arrival);

/* Keeps its nrho in proportion, when that of the grid changes. */
void handover_rescale(HandoverSchedule *schedule, int from, int to);

/* Collective. If the hand-over is due, makes it, or puts it off until the left end is inside the
 * hole; `limit` is then no later than the next try. If it cannot be made, the error says why, and
 * the simulation is as it was. `standard` is as for first_slice_fill. */
bool handover_when_due(Sim *sim, HandoverSchedule *schedule, const StandardForm *standard,
                       double *limit, Error *error);

#endif
