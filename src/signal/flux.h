/* What the radiation carries through null scri. */
#ifndef GCFE_SIGNAL_FLUX_H
#define GCFE_SIGNAL_FLUX_H

#include "signal/modes.h"

typedef struct {
    double energy, momentum[3], angular_momentum[3];
} Radiated;

/* Between two times within the signal. `by_mode` gets the energy in each mode of the strain. */
bool flux_integrate(const Modes *strain, const Modes *news, double from, double to,
                    Radiated *radiated, double *by_mode, Error *error);

#endif
