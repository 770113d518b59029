/* How fast the differences in rho falsify a wave that runs along the grid. The constraints do not
 * show this, since a wave that is damped or delayed as a whole still obeys them. */
#ifndef GCFE_MEASURE_TRUNCATION_H
#define GCFE_MEASURE_TRUNCATION_H

#include "state/sim.h"

/* Of the mode that enters at one side: psi_0 on the right, and psi_4 on the left. */
typedef struct {
    double size;     /* its largest modulus */
    double rate;     /* the largest error of its d/ds */
    double crossing; /* the time that light takes to cross the grid */
} Truncation;

/* Collective. */
bool sim_truncation(const Sim *sim, Side side, Truncation *truncation, Error *error);

#endif
