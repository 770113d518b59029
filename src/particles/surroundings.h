/* The fields that a test particle feels, between the grid's points. */
#ifndef GCFE_PARTICLES_SURROUNDINGS_H
#define GCFE_PARTICLES_SURROUNDINGS_H

#include "physics/fields.h"
#include "state/sim.h"

/* A particle's coordinates are Cartesian, so that they are regular on the axis and at a centre.
 * They are R = rho - origin times the unit vector of (theta, phi). */
typedef struct {
    double rho, R, theta, phi;
    double axes[3][3]; /* the unit vectors along R, theta and phi */
} Place;

/* Below the grid's left end, or its centre. */
double place_origin(const Sim *sim);

Place place_from_angles(double origin, double rho, double theta, double phi);

/* The angles are those of `near` where X leaves them open; phi is within pi of its phi. */
Place place_from_cartesian(double origin, const double X[3], double near_theta, double near_phi);

enum { SURROUNDING_FIELDS = 60 };

/* The slice as conformal Gauss data. So that all stays finite at a centre, t and v are multiplied
 * by R, and W is less the turning of the Place's axes. */
typedef union {
    struct {
        double n[3], c[3], t[3], v[3], f[3], chi[3][3], W[3][3];
        Weyl psi;
        Gauge gauge;
        struct {
            double theta0, theta[3], f, chi[3], W[3];
        } time; /* the connection along d/ds */
    };
    double all[SURROUNDING_FIELDS];
} Surroundings;

/* Whether the fields are known at rho: not where the curves of a spherical run have stopped. */
bool surroundings_known(const Sim *sim, double rho);

/* Collective. Gives NaN where they are not known. */
bool surroundings_at(const Sim *sim, const Place *places, int count, Surroundings *found,
                     Error *error);

#endif
