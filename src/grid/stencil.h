/* The rows of the radial derivative and of the dissipation, for unit spacing. */
#ifndef GCFE_GRID_STENCIL_H
#define GCFE_GRID_STENCIL_H

#include "grid/range.h"
#include "grid/sbp.h"

#include <stdbool.h>

enum {
    STENCIL_WIDTH = 16,
    STENCIL_FLUXES = SBP_MAX_DIFFERENCE + 1,
    STENCIL_EDGE = 12, /* rows further than this from both ends are all alike */
};

/* One row. Its columns j count from `behind` shells before its own.
 *
 * The dissipation is N^-1 Dp^T diag(alpha) Dp / 4^p, with N the norm and Dp the undivided p-th
 * difference. Its weight for column j is the sum over m of damping[j][m] alpha[flux_first + m]. */
typedef struct {
    int behind, width;
    bool central; /* neither the closure nor an end reaches into it */
    int slope_count;
    int slope_column[STENCIL_WIDTH]; /* the columns in which the derivative is not zero */
    double slope[STENCIL_WIDTH];
    int flux_first, flux_count;
    double damping[STENCIL_WIDTH][STENCIL_FLUXES];
} Stencil;

typedef struct {
    int count; /* of shells, with those below */
    int open;  /* shells that stand for ghosts, so that no closure reaches the left end */
    double corner_weight;
    Stencil rows[2 * STENCIL_EDGE + 1];
} Stencils;

/* `count` is at least twice the operator's closure rows. With `ghosts`, the rows at the left end
 * are the central ones, and read shells below 0. */
void stencils_build(Stencils *stencils, const SbpOperator *sbp, int count, bool ghosts);

const Stencil *stencil_at(const Stencils *stencils, int i);

/* The shells that the rows of `shells` read, ghosts apart. */
Range stencils_reach(const Stencils *stencils, Range shells);

#endif
