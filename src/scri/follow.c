#include "scri/follow.h"

#include "grid/ranks.h"
#include "grid/series.h"
#include "scri/bondi.h"
#include "scri/rays.h"

/* The hand-over is due at this multiple of the s at which scri arrives. On the first cut itself,
 * under a very strong wave, the left end is still on the throat. */
static const double DELAY = 1.1;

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

static int default_nrho(const Sim *sim) {
    return int_max(sim->options.nrho, options_least_nrho(ANCHORED_ORDER));
}

static bool check_nrho(const Sim *sim, int nrho, Error *error) {
    SimOptions options = sim->options;
    options.nrho = nrho;
    options.order = ANCHORED_ORDER;
    if (sim->anchor.active && nrho != sim->options.nrho)
        return FAIL(error,
                    "nrho cannot change from %d to %d after the hand-over, which was at s = %.6g; "
                    "sim:rewind goes back to before it",
                    sim->options.nrho, nrho, sim->anchor.start);
    return options_check(&options, error);
}

bool sim_can_follow(const Sim *sim, int nrho, double *s, Error *error) {
    *s = 0;
    if (nrho && !check_nrho(sim, nrho, error))
        return false;
    if (sim->following.active)
        return true;
    if (!sim_has_bondi(sim, error))
        return false;
    if (sim->options.spherical)
        return FAIL(error,
                    "a spherical run has no radiation to follow; leave out spherical = true");
    if (sim->options.cylinder)
        return FAIL(error,
                    "with cylinder = true the slices turn null where scri begins, so it cannot be "
                    "followed; leave that option out");
    *s = arrival_time(sim);
    return isfinite(*s) ||
           FAIL(error,
                "there is no scri to follow: Theta never reaches zero at the right end. It takes a "
                "black hole, and for gcfe.slice, Theta = \"auto\"");
}

static bool open_books(Sim *sim, Error *error) {
    const bool ok = sim_bondi(sim, &sim->following.cut, error);
    sim->following.balance = sim->following.cut.energy;
    return ok;
}

bool sim_start_following(Sim *sim, int nrho, Error *error) {
    double arrival = 0;
    if (!sim_can_follow(sim, nrho, &arrival, error))
        return false;
    if (nrho || !sim->following.active)
        sim->following.nrho = nrho ? nrho : default_nrho(sim);
    if (sim->following.active)
        return true;
    if (sim->s < arrival)
        return FAIL(error, "scri comes in only at s = %.17g", arrival);
    sim->following.active = true;
    sim->following.due = DELAY * arrival;
    if (bondi_carry_frame(sim, 0, error) && open_books(sim, error))
        return true;
    sim->following.active = false;
    return false;
}

/* If the cut cannot be read, the file still opens, and the first step says so. */
void follow_resume(Sim *sim) {
    Error ignored;
    sim->following.active = true;
    sim->following.nrho = default_nrho(sim);
    sim->bondi.started = sim->bondi.started && open_books(sim, &ignored);
}

void follow_step(Sim *sim, double dt) {
    Following *following = &sim->following;
    const double flux = following->cut.flux;
    Error reason; /* follow_check and sim_bondi find it again */
    if (!sim->anchor.active && !bondi_carry_frame(sim, dt, &reason))
        return;
    if (following->active && sim_bondi(sim, &following->cut, &reason))
        following->balance -= dt * (flux + following->cut.flux) / 2;
}

bool follow_check(const Sim *sim, Error *error) {
    if (!sim->following.active || sim->bondi.started)
        return true;
    Bondi bondi;
    Error reason = {.message = "there was no memory for it"};
    sim_bondi(sim, &bondi, &reason);
    return FAIL(error, "the cut of scri is lost at s = %.9g, and Bondi time with it: %.800s",
                sim->s, reason.message);
}

bool sim_before_handover(const Sim *sim, double x, double theta, double phi, double *s, double *rho,
                         Error *error) {
    if (!(x >= 0 && x <= 1))
        return FAIL(error, "x must be from 0 to 1, got %g", x);
    const Anchor *anchor = &sim->anchor;
    const int ntheta = sim->options.ntheta, nphi = sim->options.nphi;
    double by_theta[2 * MAX_NTHETA], by_phi[2 * MAX_NPHI], end = 0;
    series_weights(ntheta, theta, by_theta);
    series_phi_weights(nphi, phi, by_phi);
    for (int odd_m = 0; odd_m < 2; odd_m++)
        for (int p = 0; p < ntheta * nphi; p++)
            end += by_theta[odd_m * ntheta + p % ntheta] * by_phi[odd_m * nphi + p / ntheta] *
                   anchor->old_ends[p];
    const double index =
        anchor->old_left + rays_part(anchor->squeeze, x) * (end - anchor->old_left);
    *s = anchor->start;
    *rho = anchor->old_radial.left +
           radial_at(&anchor->old_radial, index / (sim->options.first_nrho - 1));
    return true;
}
