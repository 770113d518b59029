#include "scri/follow.h"

#include "grid/ranks.h"
#include "scri/bondi.h"
#include "state/state.h"

/* The first s after which Theta + z s + H s^2 / 4 is no longer positive, or infinity. */
static double first_zero(const Gauge *g) {
    if (!(g->Theta > 0))
        return 0;
    const double root = sqrt(g->z * g->z - g->H * g->Theta) - g->z;
    double s = root > 0 ? 2 * g->Theta / root : INFINITY;
    for (int nudge = 0; nudge < 64 && gauge_after(g, s).Theta > 0; nudge++)
        s = nextafter(s, INFINITY);
    return s;
}

static double arrival_time(const Sim *sim) {
    const int last = sim_end_shell(sim, SIDE_RIGHT);
    double arrival = 0;
    for (size_t point = 0; point < sim->sphere->points && range_has(sim->owned, last); point++) {
        Gauge first;
        for (int field = 0; field < GAUGE_FIELDS; field++)
            first.all[field] = *sim_field(sim, last, EVOLVED_FIELDS + field, point);
        arrival = fmax(arrival, first_zero(&first));
    }
    ranks_max(&arrival, 1);
    return arrival;
}

bool follow_arrival(const Sim *sim, double *s, Error *error) {
    if (sim->following.active)
        return true;
    if (!sim_has_bondi(sim, error))
        return false;
    *s = arrival_time(sim);
    return isfinite(*s) ||
           FAIL(error,
                "there is no scri to follow: Theta never reaches zero at the right end. It takes a "
                "black hole, and for gcfe.slice, Theta = \"auto\"");
}

bool sim_can_follow(const Sim *sim, int nrho, double *s, Error *error) {
    *s = 0;
    return sim->system->scri->can_follow(sim, nrho, s, error);
}

bool follow_open_books(Sim *sim, Error *error) {
    const bool ok = sim_bondi(sim, &sim->following.cut, error);
    sim->following.first_energy = sim->following.balance = sim->following.cut.energy;
    return ok;
}

bool sim_start_following(Sim *sim, int nrho, Error *error) {
    double arrival = 0;
    if (!sim_can_follow(sim, nrho, &arrival, error))
        return false;
    if (sim->s < arrival)
        return FAIL(error, "scri comes in only at s = %.17g", arrival);
    if (sim->system->scri->follow)
        sim->system->scri->follow(sim, nrho, arrival);
    if (sim->following.active)
        return true;
    sim->following.active = true;
    if (bondi_carry_frame(sim, 0, error) && follow_open_books(sim, error))
        return true;
    sim->following.active = false;
    return false;
}

void follow_step(Sim *sim, double dt) {
    Following *following = &sim->following;
    const double flux = following->cut.flux;
    Error reason; /* follow_check and sim_bondi find it again */
    if (sim->system->scri->timelike)
        return;
    if (!sim->system->scri->charges && !bondi_carry_frame(sim, dt, &reason))
        return;
    if (following->active && sim_bondi(sim, &following->cut, &reason))
        following->balance -= dt * (flux + following->cut.flux) / 2;
}

bool follow_check(const Sim *sim, Error *error) {
    if (!sim->following.active || sim->bondi.started || sim->system->scri->timelike)
        return true;
    Bondi bondi;
    Error reason = {.message = "there was no memory for it"};
    sim_bondi(sim, &bondi, &reason);
    return FAIL_AS(error, ERROR_NO_FRAME,
                   "the cut of scri is lost at s = %.9g, and Bondi time with it: %.800s", sim->s,
                   reason.message);
}
