/* Test particles, which fall freely through a simulation and do not change it. They are no part of
 * a Sim: their owner takes them on to its present slice. */
#ifndef GCFE_PARTICLES_PARTICLE_H
#define GCFE_PARTICLES_PARTICLE_H

#include "particles/adams.h"

typedef enum { FATE_NONE, FATE_HOLE, FATE_SCRI, FATE_LEFT, FATE_RIGHT, FATE_LOST, FATES } Fate;

extern const char *const fate_names[FATES];

/* All that adds up along a world line. */
typedef struct {
    Phase y;
    double tau;

    /* Two estimates of the relative error: by how much the Theta that it carries has parted from
     * the slices' own, and what the length of its steps has cost. */
    double drift, largest_drift, step_error;
} Course;

/* Checkpoints hold it as it lies in memory, so it has only doubles. */
typedef struct {
    double light, trapped; /* 0 or 1 */
    double fate, node_count;
    double origin; /* of its coordinates; see Place */
    double theta, phi;
    double angular_momentum; /* what it should be; not kept for light */
    Node nodes[ADAMS_NODES]; /* the latest first */
    Course now, start;       /* at the latest node, and where the nodes began */
} Particle;

/* One point of a world line. */
typedef struct {
    double number; /* of the particle, from 1 */
    double s, tau, rho, r, theta, phi, tide[TIDE_FIELDS];
    double X[3], ruler[3][3];
} Event;

enum { EVENT_COLUMNS = sizeof(Event) / sizeof(double) };

/* Whether it can be used, for one that came from a file. */
bool particle_is_sound(const Particle *particle);

Place particle_place(const Particle *particle, const Phase *y);

/* Where the particle is now. */
Event particle_event(const Particle *particle, int number);

/* Begins its world line, or begins it anew, on the slice at s. */
void particle_start(Particle *particle, double s, const Place *place, const Surroundings *here,
                    const Tetrad *tetrad);

#endif
