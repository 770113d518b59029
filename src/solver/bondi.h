/* What scri knows: Bondi energy and momentum, and the radiation. Every call is collective.
 *
 * The cut's metric is Omega^2 times that of a unit sphere with the polar angle theta'. In
 * axisymmetry that fixes theta' up to a boost, and so the Bondi frame is the choice of one circle:
 * theta' = pi/2 is the equator of the first cut, carried along the generators. */
#ifndef GCFE_SOLVER_BONDI_H
#define GCFE_SOLVER_BONDI_H

#include "solver/sim.h"

typedef struct {
    double energy, momentum, mass; /* the momentum is along the axis */
    double flux;                   /* -d energy/ds */
} Bondi;

/* The generators of scri lie at theta' = series_theta(2 ntheta, g). */
typedef struct {
    double u, ds_du; /* u is kept on the moving grid alone */
    double complex news, psi4;
} Generator;

/* False, with the reason, for data whose scri cannot be read. */
bool sim_has_bondi(const Sim *sim, Error *error);

/* `generators` is NULL, or has room for 2 ntheta. */
bool sim_bondi(const Sim *sim, Bondi *bondi, Generator *generators, Error *error);

/* For the solver, after a step of dt: carries the frame along, and on the moving grid, whose
 * `lapse` is a row, Bondi time too. */
void bondi_carry_frame(Sim *sim, double dt, const double *lapse);

#endif
