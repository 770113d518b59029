/* A conformal Gauss slice as the anchored gauge will see it, one direction at a time: trimmed to
 * end on scri, in a standard frame, and with the stationary M_t, whose lapse and shift would
 * leave the slice as it is. */
#ifndef GCFE_SYSTEMS_ANCHORED_HANDOVER_RAYS_H
#define GCFE_SYSTEMS_ANCHORED_HANDOVER_RAYS_H

#include "grid/spin.h"
#include "systems/anchored/handover/regauge.h"
#include "systems/anchored/null_scri/state.h"

typedef struct {
    const Sim *sim;
    int count; /* of the points on a ray; it may be lowered */

    /* The new x runs from the old shell `left` to the old shell `ends`, both fractional. */
    double left;
    double compression;
    Field ends[3]; /* by direction: that, and its two derivatives */

    /* Changes the gauge of a point at the part x of that way. May be NULL. */
    void (*regauge)(const void *context, double x, ConnectionPoint *point);
    const void *context;
    double rapidity; /* the context of the usual change, which is a boost */

    double *weights; /* of the directions, in a mean over the coordinate sphere */
    Spin spin;

    ConnectionPoint *old, *points; /* of the last ray */
    So42 *stationary;              /* likewise */
} Rays;

/* Collective. Starts with the whole grid up to scri. Close it even if this fails. */
bool rays_open(Rays *rays, const Sim *sim, int count, Error *error);
void rays_close(const Rays *rays);

/* Collective. Fills `points` along direction p. */
void rays_trace(Rays *rays, int p);

/* Fills `stationary`, B, from its value on scri, by dB/dx = [M_x, B] + K(M_x, B). */
void rays_stationary(const Rays *rays, const So42 *on_scri);

#endif
