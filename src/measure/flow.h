/* Moves a surface until its outgoing light neither spreads nor converges. */
#ifndef GCFE_MEASURE_FLOW_H
#define GCFE_MEASURE_FLOW_H

#include "grid/spin.h"
#include "measure/krylov.h"
#include "measure/surface.h"
#include "measure/trapping.h"

/* The arrays are [phi][theta]. */
typedef struct {
    const Band *band;
    int dropped; /* see band_sample */
    Spin spin;
    double *weights;      /* of an integral over the coordinate sphere */
    double *R;            /* the surface */
    SurfacePoint *points; /* its geometry, once it has settled */

    double *fields, *scratch; /* layers */
    double *pull, *trial, *trial_pull, *step, *krylov_work;
    Field spectrum;
    double drag;
} Flow;

/* Starts from the band's own sphere, and leaves `fields` more fields in the Spin's pool. Close it
 * even if this fails. */
bool flow_open(Flow *flow, const Band *band, int fields, Error *error);
void flow_close(const Flow *flow);

/* False if the surface does not come to rest. */
bool flow_converge(Flow *flow);

/* Puts the surface on that sphere, and returns the largest pull there, a length in rho. */
double flow_pull_on(Flow *flow, double rho);

#endif
