/* The observer who stays at one radius, and the circular orbits that pass by. Both follow from the
 * fields at one point, in any gauge. */
#ifndef GCFE_PARTICLES_OBSERVER_H
#define GCFE_PARTICLES_OBSERVER_H

#include "particles/geodesic.h"

/* Whether the circle along phi shrinks along both of the light rays that leave its sphere. */
bool is_trapped(const Place *place, const Surroundings *here);

/* The observer who is normal to the sphere, and for whom that circle keeps its length; the axes
 * are along r, theta and phi. False on a horizon and behind one, where there is none. */
bool observer_at_rest(const Place *place, const Surroundings *here, Tetrad *observer);

/* The velocity along phi, against that observer, of the circular orbit; the lower of the two if
 * `clockwise`. It may be faster than light, and is NaN if nothing attracts. */
double circular_velocity(const Place *place, const Surroundings *here, const Tetrad *observer,
                         double lambda, bool clockwise);

#endif
