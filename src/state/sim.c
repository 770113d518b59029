#include "state/sim.h"

#include "grid/series.h"
#include "state/state.h"

const SimOptions *sim_options(const Sim *sim) {
    return &sim->options;
}

double sim_time(const Sim *sim) {
    return sim->s;
}

int64_t sim_steps(const Sim *sim) {
    return sim->steps;
}

bool sim_is_following(const Sim *sim) {
    return sim->following.active;
}

double sim_rho(const Sim *sim, int i) {
    if (i == sim->options.nrho - 1 && !sim_end(sim, SIDE_RIGHT)->on_scri)
        return sim->options.rho[SIDE_RIGHT];
    return sim->radial.left + radial_offset(&sim->radial, i);
}

double sim_theta(const Sim *sim, int j) {
    return series_theta(sim->options.ntheta, j);
}

double sim_phi(const Sim *sim, int k) {
    return series_phi(sim->options.nphi, k);
}

BoundarySettings sim_boundary(const Sim *sim, Side side) {
    return sim->boundary[side].settings;
}
