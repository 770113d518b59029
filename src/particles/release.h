/* Letting a particle go. Both calls are collective. */
#ifndef GCFE_PARTICLES_RELEASE_H
#define GCFE_PARTICLES_RELEASE_H

#include "particles/particle.h"

typedef struct {
    double rho;         /* NaN if the slice does not hold that r */
    double least, most; /* the r that it holds; `most` is infinite if it reaches scri */
} RadiusSearch;

/* The outermost place, in one direction, where the quantity r has that value. */
bool find_radius(const Sim *sim, double r, double theta, double phi, RadiusSearch *search,
                 Error *error);

typedef struct {
    double rho, theta, phi;
    bool circular, clockwise;

    /* Along r, theta and phi, against observer_at_rest. It is filled in for a circular orbit. */
    double velocity[3];
} Release;

/* A speed within rounding of 1 makes light. */
bool particle_release(const Sim *sim, Release *release, Particle *particle, Error *error);

#endif
