#include "scri/accuracy.h"

#include "grid/ranks.h"
#include "grid/spin.h"
#include "measure/violation.h"
#include "scri/bondi.h"
#include "state/state.h"

#include <stdlib.h>

/* In flat space an energy under this part of the scale is rounding. */
static const double NO_ENERGY = 1e-20;

/* With a centre all the energy leaves, so the first cut's is the measure. */
double sim_energy_drift(const Sim *sim) {
    const Following *following = &sim->following;
    const double energy = sim_end(sim, SIDE_LEFT)->open
                              ? fmax(fabs(following->first_energy), NO_ENERGY * sim->options.scale)
                              : fabs(following->balance);
    return (following->cut.energy - following->balance) / energy;
}

bool sim_accuracy(const Sim *sim, Accuracy *accuracy, Error *error) {
    Violation violation = {0};
    if (!sim_end(sim, SIDE_LEFT)->open && !sim_violation(sim, &violation, error))
        return false;
    *accuracy = (Accuracy){.violation = violation.relative, .drift = sim_energy_drift(sim)};
    return true;
}
