/* Taking all the particles of a simulation along. Both calls are collective. */
#ifndef GCFE_PARTICLES_SWARM_H
#define GCFE_PARTICLES_SWARM_H

#include "particles/particle.h"

typedef struct {
    Event *events; /* room for one a particle */
    int event_count;
    int flying;

    /* The most that the corrector changed a particle's prediction by, relatively. It grows as the
     * sixth power of the step, and is infinite until they all have enough nodes for that. */
    double correction;
} Progress;

/* Takes those that still fly on to the present slice, or to their ends. */
bool particles_advance(const Sim *sim, Particle *particles, int count, Progress *progress,
                       Error *error);

/* Brings them into the coordinates and the frame of a simulation that has just been handed over to
 * another gauge, and has taken no step in it. */
bool particles_hand_over(const Sim *sim, Particle *particles, int count, Progress *progress,
                         Error *error);

#endif
