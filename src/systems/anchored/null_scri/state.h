/* The state of a run in the anchored gauge whose outer edge is null scri. Its time is Bondi time.
 */
#ifndef GCFE_SYSTEMS_ANCHORED_NULL_SCRI_STATE_H
#define GCFE_SYSTEMS_ANCHORED_NULL_SCRI_STATE_H

#include "systems/anchored/anchored.h"

enum { FIRST_CUT_FIELDS = 2 * SO42_FIELDS + GAUGE_FIELDS };

/* Where the grid came from: the one before the hand-over, and its fractional shells at x = 0 and,
 * by direction, at x = 1. */
typedef struct {
    Radial radial;
    double left, *ends;
    double compression; /* of the shells between; see compressed */
} HandoverRecord;

/* The part of the way from `left` to `ends` at which x lies. A compression above 0 moves points
 * toward scri. */
static inline double compressed(double compression, double x) {
    return (1 + compression) * x / (1 + compression * x);
}

typedef struct {
    Anchor anchor;
    double drift[3];            /* of the cuts' centre */
    double *cut;                /* [phi][theta][field]: M_2, M_3 and I on the first cut */
    double *change;             /* shear, rate and varpi, as complex fields */
    struct FirstCut *first_cut; /* derived from `cut`, and shared with copies */
    HandoverRecord before;
} NullScri;

static inline NullScri *sim_null_scri(const Sim *sim) {
    return sim->own;
}

#endif
