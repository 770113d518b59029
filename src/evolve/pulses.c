#include "evolve/pulses.h"

#include "grid/harmonics.h"
#include "grid/ranks.h"
#include "grid/series.h"
#include "physics/characteristics.h"

#include <stdlib.h>

/* The type D value of psi_0 is about psi_1^2 / psi_2, and far out a packet's own psi_1 and psi_2
 * rival the hole's. Above this energy, over the mass, that does more harm than the false radiation
 * of a fixed background. */
static const double STRONG_PACKET = 1e-4;

/* Means over the sphere, of which the mass is that of -r^3 Psi_2. */
void pulses_start(Sim *sim) {
    const int last = sim_end_shell(sim, SIDE_RIGHT), ntheta = sim->options.ntheta;
    double weights[MAX_NTHETA], area = 0, expansion = 0, coulomb = 0;
    series_quadrature(ntheta, weights);
    for (int p = 0; p < sim_sphere_points(sim) && range_has(sim->owned, last); p++) {
        const Point x = sim_point(sim, last, sphere_point(sim->sphere, p % ntheta, p / ntheta));
        const double Theta = x.gauge.Theta;
        const double piece = weights[p % ntheta] / (2 * sim->options.nphi) /
                             fabs(Theta * Theta * cross(x.u.t, x.u.v, 0));
        area += piece;
        expansion += piece * (Theta * (x.u.chi[1][1] + x.u.chi[2][2]) / 2 - x.gauge.z);
        coulomb -= piece * pow(Theta, 3) * x.psi.k[2].re;
    }
    const double r = sqrt(area);
    const FarEnd end = {r, expansion / r, coulomb * r};
    if (isfinite(end.radius + end.rate + end.mass))
        sim->far_end = end;
    ranks_broadcast(&sim->far_end, sizeof sim->far_end, sim_owner(sim, last));
}

static Gauge end_gauge(const Sim *sim, size_t point) {
    Gauge gauge;
    for (int field = 0; field < GAUGE_FIELDS; field++)
        gauge.all[field] =
            *sim_field(sim, sim_end_shell(sim, SIDE_RIGHT), EVOLVED_FIELDS + field, point);
    return gauge;
}

FarPlace sim_far_place(const Sim *sim, double s) {
    const int last = sim_end_shell(sim, SIDE_RIGHT);
    FarPlace place = {.r = sim->far_end.radius};
    if (s > 0 && range_has(sim->owned, last)) {
        const Gauge gauge = end_gauge(sim, 0);
        place = far_end_at(&sim->far_end, &gauge, s);
    }
    ranks_broadcast(&place, sizeof place, sim_owner(sim, last));
    return place;
}

static bool packet_fits(const Sim *sim, Side side, Error *error) {
    if (side != SIDE_RIGHT)
        return FAIL(error, "a packet comes from far away, so it enters on the right only; for the "
                           "left end use gcfe.pulse");
    return sim->options.lambda == 0 ||
           FAIL(error, "a packet needs lambda = 0, and these data have lambda = %g; use gcfe.pulse",
                sim->options.lambda);
}

bool pulse_fits(const Sim *sim, Side side, const Pulse *pulse, Error *error) {
    const SimOptions *options = &sim->options;
    if (!pulse_check(pulse, error))
        return false;
    if (pulse->l >= options->ntheta)
        return FAIL(error, "a wave with l = %d needs ntheta > %d, and this grid has ntheta = %d",
                    pulse->l, pulse->l, options->ntheta);
    if (abs(pulse->m) > sphere_largest_m(options->nphi))
        return FAIL(error, "a wave with m = %d needs nphi > %d, and this grid has nphi = %d",
                    pulse->m, 2 * abs(pulse->m), options->nphi);
    return pulse->shape == WAVE_PULSE || packet_fits(sim, side, error);
}

bool pulses_keep_type_d(const Sim *sim, Side side) {
    const BoundarySettings *settings = &sim->boundary[side].settings;
    double energy = 0;
    for (int i = 0; i < settings->pulse_count; i++)
        if (settings->pulses[i].shape != WAVE_PULSE)
            energy += pow(cabs(settings->pulses[i].amplitude), 2);
    return sim->options.background == BACKGROUND_TYPE_D &&
           !(energy > 0 && energy > STRONG_PACKET * sim->far_end.mass);
}

/* Each curve of the end has its own gauge, but those on one ring, or all, often share it. */
typedef struct {
    Gauge gauge;
    double complex value;
} Memo;

static double complex packet_at(const Sim *sim, const Pulse *packet, double s, size_t point,
                                Memo *memo) {
    const Gauge gauge = end_gauge(sim, point);
    bool known = true;
    for (int field = 0; field < GAUGE_FIELDS; field++)
        known = known && gauge.all[field] == memo->gauge.all[field];
    if (!known) {
        const double a = pulses_keep_type_d(sim, SIDE_RIGHT) ? sim->options.a : 0;
        *memo = (Memo){
            gauge, packet_psi0(packet, sim->far_end.mass, a, far_end_at(&sim->far_end, &gauge, s))};
    }
    return memo->value;
}

void pulse_add(const Sim *sim, Side side, const Pulse *pulse, double s, double *wave) {
    const int ntheta = sim->options.ntheta, points = sim_sphere_points(sim);
    const int weight = 2 - incoming_modes(side == SIDE_RIGHT).light;
    Memo memo = {.gauge.Theta = NAN};
    for (int j = 0; j < ntheta && range_has(sim->held, sim_end_shell(sim, side)); j++) {
        double harmonics[MAX_NTHETA];
        harmonics_at(weight, pulse->m, sim_theta(sim, j), pulse->l + 1, harmonics);
        for (int k = 0; k < sim->options.nphi; k++) {
            const double complex size =
                pulse->shape == WAVE_PULSE
                    ? pulse_at(pulse, s)
                    : packet_at(sim, pulse, s, sphere_point(sim->sphere, j, k), &memo);
            const double complex turned = size * cexp(I * pulse->m * sim_phi(sim, k));
            wave[k * ntheta + j] += creal(turned) * harmonics[pulse->l];
            wave[points + k * ntheta + j] += cimag(turned) * harmonics[pulse->l];
        }
    }
}
