#include "particles/release.h"

#include "particles/observer.h"
#include "state/state.h"

static const double SLOWEST_LIGHT = 1 - 1e-9;

enum { PROBES = 33, MOST_ITERATIONS = 40 };

/* A place on a ray, with its r as radius / Theta. */
typedef struct {
    double rho, radius, Theta;
} Probe;

static bool probe(const Sim *sim, const double angles[2], Probe *probes, int count, Error *error) {
    Place places[PROBES] = {0};
    Surroundings found[PROBES];
    for (int i = 0; i < count; i++)
        places[i] = place_from_angles(place_origin(sim), probes[i].rho, angles[0], angles[1]);
    if (!surroundings_at(sim, places, count, found, error))
        return false;
    for (int i = 0; i < count; i++) {
        probes[i].radius = sphere_radius(&places[i], &found[i]);
        probes[i].Theta = found[i].gauge.Theta;
    }
    return true;
}

/* Positive further out than r, and smooth through scri. */
static double excess(const Probe *at, double r) {
    const double difference = at->radius - r * at->Theta;
    return fabs(difference) < 1e-13 * at->radius ? 0 : difference;
}

/* False position, in the Illinois form. The two probes lie on either side of r. */
static bool refine(const Sim *sim, const double angles[2], const Probe pair[2], double r,
                   double *rho, Error *error) {
    double a = pair[0].rho, b = pair[1].rho, at_a = excess(pair, r), at_b = excess(pair + 1, r);
    for (int i = 0; i < MOST_ITERATIONS && at_b != 0; i++) {
        Probe next = {.rho = (a * at_b - b * at_a) / (at_b - at_a)};
        if (!probe(sim, angles, &next, 1, error))
            return false;
        if (excess(&next, r) * at_b < 0) {
            a = b;
            at_a = at_b;
        } else {
            at_a /= 2;
        }
        b = next.rho;
        at_b = excess(&next, r);
    }
    *rho = b;
    return true;
}

bool find_radius(const Sim *sim, double r, double theta, double phi, RadiusSearch *search,
                 Error *error) {
    const double angles[] = {theta, phi};
    const int last = sim_end_shell(sim, SIDE_RIGHT), count = int_min(PROBES, last + 1);
    Probe probes[PROBES] = {0};
    const double ends[SIDES] = {sim_end_rho(sim, SIDE_LEFT), sim_end_rho(sim, SIDE_RIGHT)};
    for (int i = 0; i < count; i++)
        probes[i].rho = i ? sim_rho(sim, i * last / (count - 1)) : ends[SIDE_LEFT];
    if (!probe(sim, angles, probes, count, error))
        return false;
    *search = (RadiusSearch){NAN, INFINITY, 0};
    const Probe *pair = NULL;
    for (int i = 0; i < count; i++) {
        const bool past_scri =
            probes[i].Theta <= 0 || (i == count - 1 && sim_end(sim, SIDE_RIGHT)->on_scri);
        const double here = past_scri ? INFINITY : probes[i].radius / probes[i].Theta;
        search->least = fmin(search->least, here);
        search->most = fmax(search->most, here);
        if (i && excess(&probes[i - 1], r) * excess(&probes[i], r) <= 0)
            pair = &probes[i - 1];
    }
    return !pair || refine(sim, angles, pair, r, &search->rho, error);
}

static Vector combine(const Tetrad *frame, double time, const double space[3]) {
    Vector sum = vector_times(time, &frame->at[0]);
    for (int a = 0; a < 3; a++)
        sum = vector_add(&sum, space[a], &frame->at[a + 1]);
    return sum;
}

static Tetrad boosted(const Tetrad *observer, const double v[3]) {
    const double gamma = 1 / sqrt(1 - dot(v, v));
    const double u[3] = {gamma * v[0], gamma * v[1], gamma * v[2]};
    Tetrad tetrad = {{combine(observer, gamma, u)}};
    for (int a = 0; a < 3; a++) {
        double axis[3];
        EACH (b, 3)
            axis[b] = (a == b) + u[a] * u[b] / (1 + gamma);
        tetrad.at[a + 1] = combine(observer, u[a], axis);
    }
    return tetrad;
}

/* The observer sees a frequency of 1. The screen's first axis is the one nearest to theta, or to r
 * for light that moves along theta. */
static Tetrad light_ray(const Tetrad *observer, const double v[3], double Theta) {
    const double speed = sqrt(dot(v, v)), k[3] = {v[0] / speed, v[1] / speed, v[2] / speed};
    const int nearest = fabs(k[1]) < 0.999;
    double screen[2][3];
    EACH (a, 3)
        screen[0][a] = ((a == nearest) - k[nearest] * k[a]) / sqrt(1 - k[nearest] * k[nearest]);
    EACH (a, 3)
        screen[1][a] = cross(k, screen[0], a);
    const Vector wave = combine(observer, 1, k);
    return (Tetrad){{vector_times(1 / Theta, &wave),
                     {.time = 0},
                     combine(observer, 0, screen[0]),
                     combine(observer, 0, screen[1])}};
}

static bool check_orbit(double v, double r, Error *error) {
    if (isnan(v))
        return FAIL(error, "there is no circular orbit at r = %.6g, since nothing pulls inward", r);
    return fabs(v) < SLOWEST_LIGHT ||
           FAIL(error,
                "a circular orbit at r = %.6g would take %.4g times the speed of light; choose an "
                "r outside the orbit of light, which is at 3 m for a hole without spin",
                r, fabs(v));
}

bool particle_release(const Sim *sim, Release *release, Particle *particle, Error *error) {
    const Place place =
        place_from_angles(place_origin(sim), release->rho, release->theta, release->phi);
    Surroundings here;
    if (!surroundings_at(sim, &place, 1, &here, error))
        return false;
    const int last = sim_end_shell(sim, SIDE_RIGHT);
    const double Theta = here.gauge.Theta, r = sphere_radius(&place, &here) / Theta;
    if (!(Theta > 0) || (sim_end(sim, SIDE_RIGHT)->on_scri && place.rho >= sim_rho(sim, last)))
        return FAIL(error, "rho = %g is on scri or past it, and so outside the space-time",
                    place.rho);
    Tetrad observer;
    const bool stays = observer_at_rest(&place, &here, &observer);
    if (!stays && sim_end(sim, SIDE_RIGHT)->on_scri && place.rho > sim_rho(sim, last - 1))
        return FAIL(error, "r = %.6g is too close to scri for nrho = %d; choose a smaller r", r,
                    sim->options.nrho);
    if (!stays)
        return FAIL(error,
                    "r = %.6g is on a horizon or behind one, so no observer stays there to measure "
                    "a velocity against; let the particle go before the horizon, and it will fall "
                    "through",
                    r);
    double *v = release->velocity;
    if (release->circular) {
        v[0] = v[1] = 0;
        v[2] = circular_velocity(&place, &here, &observer, sim->options.lambda, release->clockwise);
        if (!check_orbit(v[2], r, error))
            return false;
    }
    const bool light = sqrt(dot(v, v)) >= SLOWEST_LIGHT;
    const Tetrad tetrad = light ? light_ray(&observer, v, Theta) : boosted(&observer, v);
    *particle = (Particle){.light = light, .origin = place_origin(sim)};
    particle_start(particle, sim->s, &place, &here, &tetrad);
    particle->angular_momentum = axial_momentum(&particle->now.y, &place, &here);
    return true;
}
