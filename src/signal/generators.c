#include "signal/generators.h"

#include "base/memory.h"
#include "grid/series.h"
#include "grid/unit_sphere.h"

#include <stdlib.h>

enum { MOST_PASSES = 200 };

/* The angle by which a generator may be missed, a little above the rounding of the map. */
static const double NEAR_ENOUGH = 1e-13;

typedef struct {
    double theta, phi;
} Place;

static Place generator_place(const Generators *generators, int g) {
    const int rings = 2 * generators->resampler.ntheta;
    return (Place){series_theta(rings, g % rings),
                   series_phi(generators->resampler.nphi, g / rings)};
}

static double complex *prepared(const Generators *generators, int i) {
    return generators->prepared + (size_t)i * resample_size(&generators->resampler);
}

static double complex value_at(const Generators *generators, int i, int g) {
    return resample_value(&generators->resampler, prepared(generators, i), &generators->patches[g]);
}

/* The place on the cut that goes to generator g. The map is close to the identity, so it is found
 * by stepping against the miss. X_r and X_theta + i X_phi have been prepared. */
static bool find_place(const Generators *generators, int g, Place *at) {
    static const double complex radial[3] = {1};
    *at = generator_place(generators, g);
    double complex target[3], got[3];
    to_cartesian(at->theta, at->phi, radial, target);
    double guess[3] = {creal(target[0]), creal(target[1]), creal(target[2])};
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        resample_aim(&generators->resampler, at->theta, at->phi, &generators->patches[g]);
        const double complex across = value_at(generators, 1, g);
        const double X[3] = {creal(value_at(generators, 0, g)), creal(across), cimag(across)};
        to_cartesian(at->theta, at->phi, (const double complex[]){X[0], X[1], X[2]}, got);
        const double length = sqrt(dot(X, X));
        double miss[3];
        for (int a = 0; a < 3; a++)
            miss[a] = creal(target[a]) - creal(got[a]) / length;
        if (!(dot(miss, miss) >= NEAR_ENOUGH * NEAR_ENOUGH))
            return isfinite(dot(miss, miss));
        const double size = sqrt(dot(guess, guess));
        for (int a = 0; a < 3; a++)
            guess[a] = guess[a] / size + miss[a];
        *at = (Place){atan2(hypot(guess[0], guess[1]), guess[2]), atan2(guess[1], guess[0])};
    }
    return false;
}

/* The cut's M is the coordinate sphere's, stretched by the symmetric root of the cut's metric. That
 * turns nothing, so the phase is that of the coordinate sphere's M(X), which has been prepared. */
static double complex find_phase(const Generators *generators, int g, Place at) {
    static const double complex null[3] = {0, 1, -I};
    const Place own = generator_place(generators, g);
    double complex local[3], got[3], wanted[3], phase = 0;
    for (int a = 0; a < 3; a++)
        local[a] = value_at(generators, a, g);
    to_cartesian(at.theta, at.phi, local, got);
    to_cartesian(own.theta, own.phi, null, wanted);
    for (int a = 0; a < 3; a++)
        phase += got[a] * conj(wanted[a]);
    return phase / cabs(phase);
}

static bool aim(const Generators *generators, const UnitSphere *map, Place *places, Error *error) {
    const Resampler *resampler = &generators->resampler;
    for (int p = 0; p < map->spin->points; p++)
        map->move[p] = map->X[1][p] + I * map->X[2][p];
    resample_prepare(resampler, false, map->X[0], prepared(generators, 0));
    resample_prepare(resampler, true, map->move, prepared(generators, 1));
    for (int g = 0; g < generators->count; g++)
        if (!find_place(generators, g, &places[g]))
            return FAIL_AS(error, ERROR_NO_FRAME,
                           "the generators of scri cannot be found on the cut, whose map onto "
                           "the unit sphere is too distorted");
    for (int a = 0; a < 3; a++)
        resample_prepare(resampler, a == 0, map->along_M[a], prepared(generators, a));
    for (int g = 0; g < generators->count; g++)
        generators->phases[g] = find_phase(generators, g, places[g]);
    return true;
}

bool generators_open(Generators *generators, Sphere *sphere, const double *X, Error *error) {
    const size_t count = 2 * (size_t)sphere->ntheta * sphere->nphi;
    *generators = (Generators){.count = (int)count};
    if (!resample_open(&generators->resampler, sphere->ntheta, sphere->nphi, error))
        return false;
    generators->prepared =
        memory_blank(3 * resample_size(&generators->resampler), sizeof(double complex), error);
    generators->patches = memory_blank(count, sizeof(Patch), error);
    generators->phases = memory_blank(count, sizeof(double complex), error);
    Place *places = memory_blank(count, sizeof *places, error);
    Spin spin;
    bool ok = spin_open(&spin, sphere, UNIT_SPHERE_FIELDS, error) && generators->prepared &&
              generators->patches && generators->phases && places;
    if (ok) {
        const UnitSphere map = unit_sphere_start(&spin, NULL, X);
        ok = aim(generators, &map, places, error);
    }
    spin_close(&spin);
    free(places);
    return ok;
}

void generators_close(const Generators *generators) {
    resample_close(&generators->resampler);
    free(generators->prepared);
    free(generators->patches);
    free(generators->phases);
}

void generators_read(const Generators *generators, int weight, const double complex *field,
                     double complex *values) {
    resample_prepare(&generators->resampler, weight % 2, field, generators->prepared);
    for (int g = 0; g < generators->count; g++) {
        const double complex turn =
            weight > 0 ? conj(generators->phases[g]) : generators->phases[g];
        values[g] = value_at(generators, 0, g);
        for (int i = 0; i < abs(weight); i++)
            values[g] *= turn;
    }
}
