/* How far a run that follows scri can be trusted. */
#ifndef GCFE_SCRI_ACCURACY_H
#define GCFE_SCRI_ACCURACY_H

#include "state/sim.h"

/* None of these has units. */
typedef struct {
    /* The `relative` one of measure/violation.h. It is 0 with a centre, where the wave leaves no
     * curvature behind, and G must be held against the run's past. */
    double violation;
    double drift; /* of the energy plus the radiated energy, over the energy */
} Accuracy;

/* That one alone, at no cost. */
double sim_energy_drift(const Sim *sim);

/* Collective. */
bool sim_accuracy(const Sim *sim, Accuracy *accuracy, Error *error);

#endif
