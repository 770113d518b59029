/* The apparent horizon of a slice; docs/reference/horizons.md has the method. */
#ifndef GCFE_MEASURE_HORIZON_H
#define GCFE_MEASURE_HORIZON_H

#include "state/sim.h"

/* A surface, by its rho at a grid's angles. */
typedef struct {
    int ntheta, nphi;
    double *rho; /* [phi][theta] */
} Shape;

double shape_rho(const Shape *shape, double theta, double phi);

typedef struct {
    bool found;
    Error reason; /* why not */

    Shape shape;
    double rho_min, rho_max;
    double area, irreducible;
    double doubt; /* an estimate of the irreducible mass's relative error from the grid's spacing */
    bool doubt_is_radial; /* whether most of it comes from rho, not the angles */

    double spin[3], J, mass; /* if asked for; J is the size of the spin */
} Horizon;

/* Collective. The caller gives shape.rho its room. False only if memory runs out. */
bool sim_horizon(const Sim *sim, bool with_spin, Horizon *horizon, Error *error);

#endif
