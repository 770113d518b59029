#include "evolve/boundary.h"

#include "base/random.h"
#include "evolve/pulses.h"
#include "grid/ranks.h"
#include "physics/characteristics.h"

#include <stdlib.h>
#include <string.h>

static bool is_finite(double complex z) {
    return isfinite(creal(z)) && isfinite(cimag(z));
}

void boundary_start(Sim *sim) {
    const size_t points = (size_t)sim_sphere_points(sim);
    for (Side side = 0; side < SIDES; side++) {
        Boundary *boundary = &sim->boundary[side];
        boundary->settings.mode = boundary_mode_named(sim_end(sim, side)->first_mode);
        if (sim_end(sim, side)->uncrossed)
            continue;
        const int i = sim_end_shell(sim, side), ntheta = sim->options.ntheta;
        const Incoming in = incoming_modes(side == SIDE_RIGHT);
        for (int p = 0; p < (int)points && range_has(sim->owned, i); p++) {
            const Point x = sim_point(sim, i, sphere_point(sim->sphere, p % ntheta, p / ntheta));
            const Rotation frame = adapted_frame(x.u.c);
            const Weyl modes = weyl_rotate(&frame, &x.psi);
            boundary->light_background[p] = modes.k[in.light].re;
            boundary->light_background[points + p] = modes.k[in.light].im;
            boundary->slow_background[p] = modes.k[in.slow].re;
            boundary->slow_background[points + p] = modes.k[in.slow].im;
        }
        ranks_broadcast(boundary->light_background, 2 * points * sizeof(double), sim_owner(sim, i));
        ranks_broadcast(boundary->slow_background, 2 * points * sizeof(double), sim_owner(sim, i));
    }
    if (!sim_end(sim, SIDE_RIGHT)->uncrossed)
        pulses_start(sim);
}

void boundary_restart(Sim *sim, Side side) {
    memset(sim->boundary[side].delta, 0, 2 * sizeof(double) * sim_sphere_points(sim));
}

static bool check_settings(const Sim *sim, Side side, const BoundarySettings *settings,
                           Error *error) {
    if (settings->mode < 0 || settings->pulse_count < 0)
        return FAIL(error, "unknown boundary mode");
    const char *uncrossed = sim_end(sim, side)->uncrossed;
    if (uncrossed && boundary_modes[settings->mode].targets != TARGETS_NONE)
        return FAIL(error,
                    "the %s end is %s, which nothing crosses, so its mode can only be \"none\"",
                    side_names[side], uncrossed);
    for (int i = 0; i < 4; i++)
        if (!is_finite(settings->reflection[i / 2][i % 2]))
            return FAIL(error, "the reflection matrix must be finite");
    if (sim_sphere_points(sim) == 1 && (settings->pulse_count || settings->external_wave))
        return FAIL(error, "a spherical run cannot take a wave; leave out spherical = true");
    for (int i = 0; i < settings->pulse_count; i++)
        if (!pulse_fits(sim, side, &settings->pulses[i], error))
            return false;
    return true;
}

bool sim_set_boundary(Sim *sim, Side side, const BoundarySettings *settings, Error *error) {
    if (!check_settings(sim, side, settings, error))
        return false;
    BoundarySettings own = *settings, *current = &sim->boundary[side].settings;
    own.pulses = NULL;
    if (own.pulse_count) {
        own.pulses = memory_copy(settings->pulses, (size_t)own.pulse_count, sizeof(Pulse), error);
        if (!own.pulses)
            return false;
    }
    if (own.mode != current->mode)
        boundary_restart(sim, side);
    free((Pulse *)current->pulses);
    *current = own;
    return true;
}

static bool add_external(const Sim *sim, Side side, const WaveSource *source, double s,
                         double *wave, Error *error) {
    if (!source)
        return FAIL(error, "the %s side needs its wave function", side_names[side]);
    const int ntheta = sim->options.ntheta, points = sim_sphere_points(sim);
    for (int p = 0; p < points; p++) {
        const double theta = sim_theta(sim, p % ntheta), phi = sim_phi(sim, p / ntheta);
        double complex value = 0;
        if (!source->at(source->context, side, s, theta, phi, &value, error))
            return false;
        if (!is_finite(value))
            return FAIL(error, "the %s wave is not finite at s = %.6g, theta = %.4g, phi = %.4g",
                        side_names[side], s, theta, phi);
        wave[p] += creal(value);
        wave[points + p] += cimag(value);
    }
    return true;
}

/* One value for each half step, so that a step ends with the noise that the next starts with. */
void boundary_noise(const Sim *sim, Side side, int moment, double *wave) {
    const uint64_t stream = random_key((uint64_t)sim->noise_seed, (uint64_t)side);
    const uint64_t key = random_key(stream, 2 * (uint64_t)sim->steps + (uint64_t)moment);
    for (int p = 0; p < 2 * sim_sphere_points(sim); p++)
        wave[p] += sim->noise_amplitude * random_uniform(key, (uint64_t)p);
}

bool boundary_wave(const Sim *sim, Side side, double s, const WaveSource *source, double *wave,
                   Error *error) {
    const BoundarySettings *settings = &sim->boundary[side].settings;
    memset(wave, 0, 2 * sizeof *wave * sim_sphere_points(sim));
    for (int i = 0; i < settings->pulse_count; i++)
        pulse_add(sim, side, &settings->pulses[i], s, wave);
    return !settings->external_wave || add_external(sim, side, source, s, wave, error);
}

bool boundary_waves(const Sim *sim, Side side, double s, const WaveSource *source, double *waves,
                    Error *error) {
    const size_t size = 2 * (size_t)sim_sphere_points(sim);
    const double times[] = {sim->s, (sim->s + s) / 2, s};
    memset(waves, 0, 3 * size * sizeof *waves);
    for (int moment = 0; moment < 3 && boundary_mode(sim, side)->takes_waves; moment++) {
        double *wave = waves + (size_t)moment * size;
        if (!boundary_wave(sim, side, times[moment], source, wave, error))
            return false;
        if (sim->noise_amplitude > 0)
            boundary_noise(sim, side, moment, wave);
    }
    return true;
}
