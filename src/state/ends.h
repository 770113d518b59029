/* The kinds of end that a grid can have. */
#ifndef GCFE_STATE_ENDS_H
#define GCFE_STATE_ENDS_H

#include "state/options.h"

typedef struct {
    const char *name;
    const char *first_mode; /* the boundary mode that it starts with */
    const char *uncrossed;  /* if no curve crosses it, what it is; it then has no normal */
    bool on_scri;
    bool excised; /* it lies inside a black hole, where no light enters the grid */
    bool open;    /* the stencils do not close, and the end lies half a spacing past its shell */
} End;

extern const End boundary_end, mirror_end, cylinder_end, excised_end, null_scri_end, centre_end,
    timelike_scri_end;

/* The kind that the options ask for. */
const End *options_end(const SimOptions *options, Side side);

#endif
