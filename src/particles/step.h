/* One particle's step to a later slice, and the ways in which its world line can end. */
#ifndef GCFE_PARTICLES_STEP_H
#define GCFE_PARTICLES_STEP_H

#include "particles/particle.h"

enum { BISECTIONS = 52 };

/* A particle on its way to the node `end`. */
typedef struct {
    Particle *particle;
    Polynomial past;
    Course course;
    double correction;
    Node end;
} Step;

/* Predicts the step to the present slice. False if the world line has ended on the way. */
bool step_begin(const Sim *sim, Particle *particle, Step *step);

/* With the fields at the step's present end. Returns the relative change that it made, or NaN if
 * the particle cannot go on. */
double step_correct(const Sim *sim, Step *step, const Place *place, const Surroundings *here);

/* After the last correction, which made that change. False if the world line has ended instead. */
bool step_accept(const Sim *sim, Step *step, const Place *place, const Surroundings *here,
                 double change);

/* Whether there are enough nodes for a high order. */
bool step_has_started(const Step *step);

/* Takes a particle on to s by prediction alone, for fields that are gone. */
void step_blindly(Particle *particle, double s);

#endif
