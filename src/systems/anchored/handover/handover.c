#include "systems/anchored/handover/handover.h"

#include "evolve/life.h"
#include "grid/ranks.h"
#include "scri/bondi.h"
#include "state/neighbours.h"
#include "state/symmetry.h"
#include "systems/anchored/null_scri/null_scri.h"

/* The hand-over is due at this multiple of the s at which scri arrives. On the first cut itself,
 * under a very strong wave, the left end is still on the throat. */
static const double DELAY = 1.1;

/* While the left end is outside the hole, the s of each try is this multiple of the last one's. */
static const double RETRY = 1.02;

/* Light's largest angular speed, in units of 1/m, until the first step has measured it. With less,
 * that step would be unstable on a grid that is fine in theta. */
static const double ANGULAR_SPEED = 0.5;

const Item handover_schedule_items[] = {
    {"following/due", ITEM_NUMBER(HandoverSchedule, due), .present = sim_is_following, .since = 2},
    {"following/nrho", ITEM_INTEGER(HandoverSchedule, nrho), .present = sim_is_following,
     .since = 2},
    {0},
};

static SimOptions anchored_options(const Sim *sim, int nrho) {
    SimOptions options = sim->options;
    options.nrho = nrho;
    options.order = ANCHORED_ORDER;
    return options;
}

bool handover_takes(const Sim *sim, int nrho, Error *error) {
    const SimOptions options = anchored_options(sim, nrho);
    return !nrho || options_check(&options, error);
}

void handover_schedule(const Sim *sim, HandoverSchedule *schedule, int nrho, double arrival) {
    if (!sim->following.active)
        *schedule = (HandoverSchedule){
            DELAY * arrival, int_max(sim->options.nrho, options_least_nrho(ANCHORED_ORDER))};
    if (nrho)
        schedule->nrho = nrho;
}

void handover_rescale(HandoverSchedule *schedule, int from, int to) {
    schedule->nrho = int_max((int)((schedule->nrho - 1) * (to - 1) / (from - 1)) + 1,
                             options_least_nrho(ANCHORED_ORDER));
}

static bool finish(Sim *sim, Error *error) {
    Anchor *anchor = sim_anchor(sim);
    anchored_differentiate_source(sim);
    anchor->rate = SBP_LARGEST_EIGENVALUE * anchor->light_speed * (sim->options.nrho - 1) +
                   ANGULAR_SPEED * sim->options.ntheta / anchor->mass;
    anchor->driver = driver_new(sim->sphere, error);
    if (!ranks_all_ok(anchor->driver != NULL, error))
        return false;
    sim->summary = sim_measure(sim, sim->shells);
    sim_share_halo(sim, sim->shells);
    for (int g = 0; g < sim_generators(sim); g++)
        sim->bondi.ds_du[g] = 1;
    if (sim->summary.bad || !(sim->summary.tilt < 1) || !isfinite(sim->summary.rate))
        return FAIL_AS(error, ERROR_HANDOVER,
                       "the slice at s = %.6g is too rough to be handed over to the anchored gauge",
                       sim->s);
    return sim_bondi(sim, &sim->following.cut, error);
}

/* Once it is done, `sim` is the anchored simulation. */
static Handover hand_over(Sim *sim, int nrho, const StandardForm *standard, Error *error) {
    const double mass = bondi_mass(&sim->following.cut);
    if (!(mass > 0)) {
        (void)FAIL_AS(error, ERROR_HANDOVER,
                      "scri cannot be followed on from s = %.6g: the Bondi mass is %.3g, so there "
                      "is no black hole, or the run has lost its accuracy",
                      sim->s, mass);
        return HANDOVER_FAILED;
    }
    const SimOptions options = anchored_options(sim, nrho);
    Sim *anchored = sim_new_successor(sim, &null_scri_system, &options, error);
    if (!anchored)
        return HANDOVER_FAILED;
    sim_anchor(anchored)->start = sim->s;
    sim_anchor(anchored)->mass = mass;
    Handover outcome = first_slice_fill(sim, anchored, standard, error);
    if (outcome == HANDOVER_DONE)
        sim_symmetrise(anchored, sim_symmetry(sim), FIELDS_DERIVED);
    if (outcome == HANDOVER_DONE && !finish(anchored, error))
        outcome = HANDOVER_FAILED;
    if (outcome == HANDOVER_DONE)
        sim_swap(sim, anchored);
    sim_release(anchored);
    return outcome;
}

bool handover_when_due(Sim *sim, HandoverSchedule *schedule, const StandardForm *standard,
                       double *limit, Error *error) {
    if (!sim->following.active)
        return true;
    if (sim->s >= schedule->due) {
        const Handover outcome = hand_over(sim, (int)schedule->nrho, standard, error);
        if (outcome == HANDOVER_TOO_LATE)
            return FAIL_AS(
                error, ERROR_HANDOVER,
                "scri cannot be followed on from s = %.6g: it has reached the left end, which "
                "stayed outside the horizon",
                sim->s);
        if (outcome != HANDOVER_TOO_EARLY)
            return outcome == HANDOVER_DONE;
        schedule->due = RETRY * sim->s;
    }
    *limit = fmin(*limit, schedule->due);
    return true;
}
