/* The field equations in the conformal Gauss gauge, between two boundaries. These parts also serve
 * the other systems whose fields are the same. */
#ifndef GCFE_SYSTEMS_GAUSS_GAUSS_H
#define GCFE_SYSTEMS_GAUSS_GAUSS_H

#include "state/state.h"

extern const FieldTable gauss_fields;

/* Collective. All of System.start but sim->first_step. */
bool gauss_fill(Sim *sim, const UserData *user, Error *error);

void gauss_measure(const Sim *sim, int i, double *shell, Summary *summary);
GaugeLayers gauss_gauge(const Sim *sim, int i);

#endif
