/* The kinds of end that a grid can have. */
#ifndef GCFE_STATE_ENDS_H
#define GCFE_STATE_ENDS_H

#include "grid/sphere.h"
#include "state/options.h"

typedef struct {
    const char *name;
    const char *first_mode; /* the boundary mode that it starts with */
    const char *uncrossed;  /* if no curve crosses it, what it is; it then has no normal */
    bool on_scri;
    bool excised; /* it lies inside a black hole, where no light enters the grid */

    /* NULL if the stencils close at this end. Else it is a left end past which they go on into
     * ghost shells, and this makes the shell -1 - i from the shell i. */
    void (*fill_ghost)(const Sphere *sphere, const double *image, double *ghost);
} End;

extern const End boundary_end, mirror_end, cylinder_end, excised_end, null_scri_end;

/* The kind that the options ask for. */
const End *options_end(const SimOptions *options, Side side);

#endif
