/* A geodesic of the physical metric, at one point. docs/reference/particles.md has the equations.
 */
#ifndef GCFE_PARTICLES_GEODESIC_H
#define GCFE_PARTICLES_GEODESIC_H

#include "particles/surroundings.h"

/* In the physical orthonormal frame Theta e_A; the signature is (-, +, +, +). */
typedef struct {
    double time, space[3];
} Vector;

static inline double vector_dot(const Vector *a, const Vector *b) {
    return dot(a->space, b->space) - a->time * b->time;
}

/* a + x b */
static inline Vector vector_add(const Vector *a, double x, const Vector *b) {
    Vector sum = {.time = a->time + x * b->time};
    EACH (i, 3)
        sum.space[i] = a->space[i] + x * b->space[i];
    return sum;
}

static inline Vector vector_times(double x, const Vector *a) {
    return vector_add(&(Vector){0}, x, a);
}

/* The four-velocity, then the three axes that are carried along. Light has the wave vector over
 * Theta, which is finite on scri, and its first axis is zero. */
typedef struct {
    Vector at[4];
} Tetrad;

enum { PHASE_FIELDS = 16 };

/* What is integrated. The vectors have their spatial parts alone, turned to Cartesian axes. */
typedef union {
    struct {
        double X[3], tetrad[4][3];
        double Theta; /* as the connection carries it, which is a check */
    };
    double all[PHASE_FIELDS];
} Phase;

Tetrad phase_tetrad(const Phase *y, bool light, const Place *place);
void phase_set(Phase *y, const Place *place, const Tetrad *tetrad);

enum { TIDE_FIELDS = 5, READING_FIELDS = PHASE_FIELDS + 4 + TIDE_FIELDS + 9 };

/* What one slice says of a particle. */
typedef union {
    struct {
        Phase rate;   /* d/ds */
        double clock; /* dtau/ds times Theta, or for light times Theta^2 */
        double Theta, radius /* r Theta */, tilt /* n_1 */;
        double tide[TIDE_FIELDS]; /* E_11, E_12, E_13, E_22 and E_23 */
        double ruler[3][3];       /* takes a small change of X to lengths along the three axes */
    };
    double all[READING_FIELDS];
} Reading;

Reading geodesic_read(const Phase *y, bool light, const Place *place, const Surroundings *here);

/* The vectors along the slice that change rho, R theta and R phi sin theta at the rate 1, in the
 * frame e_A. */
void slice_tangents(const Surroundings *here, Vector tangents[3]);

/* U . d/dphi of a massive particle. */
double axial_momentum(const Phase *y, const Place *place, const Surroundings *here);

/* Boosts it slightly along phi, to add that much; next to the axis it adds less. */
void add_angular_momentum(Phase *y, const Place *place, const Surroundings *here, double amount);

/* The radius of the rescaled sphere, which is the quantity r times Theta. */
double sphere_radius(const Place *place, const Surroundings *here);

/* The physical Weyl tensor's C(a, u, b, u). */
double weyl_tide(const Surroundings *here, const Vector *a, const Vector *u, const Vector *b);

/* A generator of Lorentz transformations. */
typedef struct {
    double chi[3], W[3];
} Lorentz;

/* The physical metric's connection along a vector w, given in the frame e_A, from the rescaled
 * metric's. */
Lorentz physical_connection(const Lorentz *rescaled, const Vector *w, const Gauge *gauge);

/* The covariant derivative of a vector whose components are constant. */
Vector lorentz_apply(const Lorentz *u, const Vector *a);

#endif
