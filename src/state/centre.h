/* The regular centre, as an end of the grid.
 *
 * Every stencil near it is the interior one, and reads ghost shells at negative rho. The point
 * (-rho, theta, phi) is the point (rho, pi - theta, phi + pi), with the triad turned half way round
 * e_2. So each field of a ghost is a field of its image at the antipode, perhaps negated. */
#ifndef GCFE_STATE_CENTRE_H
#define GCFE_STATE_CENTRE_H

#include "grid/ball.h"
#include "state/system.h"

/* Offsets in doubles. From one vector of points to the next is `stride` vectors. */
typedef struct {
    size_t image, ghost, stride;
    double sign;
} GhostField;

/* How to make the ghost of an array that each shell has. */
typedef struct {
    int count;
    GhostField *fields;
} GhostMap;

typedef enum {
    GHOST_STEP,  /* a shell of the system: the fields that Scheme.ghost_fields names */
    GHOST_VIEW,  /* a shell of conformal Gauss data: the geometry and psi */
    GHOST_WEYL,  /* a shell of any system: psi */
    GHOST_GAUGE, /* the six layers of the gauge */
    GHOST_KINDS
} GhostKind;

typedef struct Centre {
    int references;
    Ball *ball;
    GhostMap maps[GHOST_KINDS];
} Centre;

/* For a simulation that has its sphere, stencils and radial grid. */
Centre *centre_new(const Sim *sim, Error *error);

/* Both take NULL. */
Centre *centre_share(Centre *centre);
void centre_release(Centre *centre);

/* Makes the array of the shell -1 - i from that of the shell i. */
void centre_fill_ghost(const Centre *centre, GhostKind kind, const double *image, double *ghost);

/* Interpolation in rho, on any grid. At a centre an index runs down to -1/2, and nodes may be
 * ghosts. */
double sim_rho_index(const Sim *sim, double rho);
Range sim_shells_and_ghosts(const Sim *sim);

/* The weights for t, v and W, of which R times them is interpolated on a ball. At rho = 0 they are
 * those of a point next to it, and centre_limit takes what follows from them to 0 or infinity. */
Lagrange sim_polar_weights(const Sim *sim, const Lagrange *plain, double rho);
double centre_limit(double value);

#endif
