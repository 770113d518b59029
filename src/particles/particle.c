#include "particles/particle.h"

#include "particles/observer.h"

#include <string.h>

const char *const fate_names[FATES] = {NULL, "hole", "scri", "left", "right", "lost"};

static bool is_whole(double x, int least, int most) {
    return x >= least && x <= most && x == floor(x);
}

bool particle_is_sound(const Particle *particle) {
    return is_whole(particle->fate, 0, FATES - 1) && is_whole(particle->node_count, 1, ADAMS_NODES);
}

Place particle_place(const Particle *particle, const Phase *y) {
    return place_from_cartesian(particle->origin, y->X, particle->theta, particle->phi);
}

Event particle_event(const Particle *particle, int number) {
    const Reading *reading = &particle->nodes->reading;
    Event event = {.number = number,
                   .s = particle->nodes->s,
                   .tau = particle->now.tau,
                   .rho = particle->origin + sqrt(dot(particle->now.y.X, particle->now.y.X)),
                   .r = reading->radius / reading->Theta,
                   .theta = particle->theta,
                   .phi = particle->phi};
    memcpy(event.tide, reading->tide, sizeof event.tide);
    memcpy(event.X, particle->now.y.X, sizeof event.X);
    memcpy(event.ruler, reading->ruler, sizeof event.ruler);
    return event;
}

void particle_start(Particle *particle, double s, const Place *place, const Surroundings *here,
                    const Tetrad *tetrad) {
    particle->theta = place->theta;
    particle->phi = place->phi;
    particle->trapped = is_trapped(place, here);
    phase_set(&particle->now.y, place, tetrad);
    particle->now.y.Theta = here->gauge.Theta;
    particle->nodes[0] =
        (Node){s, geodesic_read(&particle->now.y, particle->light != 0, place, here)};
    particle->node_count = 1;
    particle->start = particle->now;
}
