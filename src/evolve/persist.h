/* Everything that a simulation must store to go on bit for bit, in a form free of its layout.
 *
 * To save: the options, both sides' sim_boundary, the items, and every shell.
 * To load: sim_new_blank, sim_set_boundary, fill the items, sim_items_restored,
 * sim_write_shell, then sim_restored. */
#ifndef GCFE_EVOLVE_PERSIST_H
#define GCFE_EVOLVE_PERSIST_H

#include "state/sim.h"
#include "state/system.h"

/* How many reals are stored at each point: the evolved fields, then the fixed ones. */
int stored_fields(const Sim *sim);

/* Its name is such as "n1", "chi12", "psi0_re", "gauge_Theta0" or "M2_chi1". */
StoredField stored_field(const Sim *sim, int field);

/* Collective. Checks the items, and derives what follows from them. */
bool sim_items_restored(Sim *sim, Error *error);

/* Collective. Rank 0 gets shell i, as values[field][theta][phi]; the others' is scratch space. */
void sim_read_shell(const Sim *sim, int i, double *values);

/* Whether this rank needs shell i. */
bool sim_holds_shell(const Sim *sim, int i);

/* Not collective. Sets a shell that this rank holds, from values[field][theta][phi]. */
void sim_write_shell(Sim *sim, int i, const double *values);

/* Collective. Checks what was filled in, and derives the rest of the state from it. */
bool sim_restored(Sim *sim, Error *error);

#endif
