/* The present cut of a run in the anchored gauge. Every call is collective. */
#ifndef GCFE_SYSTEMS_ANCHORED_NULL_SCRI_CUT_H
#define GCFE_SYSTEMS_ANCHORED_NULL_SCRI_CUT_H

#include "scri/bondi.h"
#include "systems/anchored/null_scri/first_cut.h"

/* Its fields last until the next call on this simulation or a copy. */
CutReading cut_read(const Sim *sim);

/* The constraint damping, which draws the cut's constraint back to zero, as rates: the layers of a
 * CutChange, and those of the damped fields of psi. Without it every l >= 1 has a mode that grows
 * at 0.14/m to 0.24/m. */
void cut_constraint_damping(const Sim *sim, double *change_rate, double *weyl_rate);

#endif
