#include "evolve/step.h"

#include "grid/ranks.h"
#include "scri/follow.h"

bool sim_prepare(Sim *sim, double *limit, Error *error) {
    return follow_check(sim, error) &&
           (!sim->system->prepare || sim->system->prepare(sim, limit, error));
}

bool sim_next_time(Sim *sim, double limit, double *s, Error *error) {
    if (!sim_prepare(sim, &limit, error))
        return false;
    const double dt = sim->system->step_length(sim);

    /* The slack keeps rounding from leaving a sliver of a step before the limit. */
    *s = limit - sim->s <= dt * (1 + 1e-6) ? limit : sim->s + dt;
    if (!(*s > sim->s && isfinite(*s)))
        return FAIL_AS(error, ERROR_FOCUSING,
                       "the step collapses at s = %.17g: a step of %.3g cannot advance it", sim->s,
                       dt);
    return true;
}

bool sim_step(Sim *sim, double s, const WaveSource *waves, Error *error) {
    const double dt = s - sim->s;
    if (!(s > sim->s && isfinite(s)))
        return FAIL(error, "a step must end after s = %.17g, got %.17g", sim->s, s);
    ranks_expect_same(&s, sizeof s);
    if (!sim_prepare(sim, &(double){s}, error) || !sim->system->step(sim, s, waves, error))
        return false;
    sim->s = s;
    sim->steps++;
    follow_step(sim, dt);
    return true;
}
