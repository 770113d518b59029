/* What a grid with a regular centre needs beyond its stencils. The shells lie at
 * rho = (i + 1/2) d rho on Einstein's cylinder, where their radius is R = sin rho. */
#ifndef GCFE_GRID_BALL_H
#define GCFE_GRID_BALL_H

#include "base/error.h"
#include "grid/radial.h"
#include "grid/sphere.h"
#include "grid/stencil.h"

#include <math.h>

/* One shell's stencil for a field u that is differenced as R u, by column. That makes the radial
 * derivative skew in the norm of R u, as it is in the continuum. */
typedef struct {
    double slope[STENCIL_WIDTH]; /* du/drho = (D(R u) - R' u) / R, with the spacing in it */
    double ratio[STENCIL_WIDTH]; /* R there over R here, a factor for the dissipation's weights */
} WeightedRow;

typedef struct {
    Sphere *sphere;
    WeightedRow *rows; /* by shell */
    double *half_turn; /* the weight of row k + d in row k turned by pi; NULL for an even nphi */
    int band_count;
    Sphere bands[]; /* for the first shells: `sphere`, but for its projectors */
} Ball;

static inline double ball_radius(double rho) {
    return sin(rho);
}

/* The largest l that shell i keeps. A regular Weyl field falls as rho^(l - 2) toward the centre, so
 * the others hold nothing there, and would only shorten the step. */
static inline int ball_top_l(int ntheta, int i) {
    return int_min(ntheta - 1, 4 + 4 * i);
}

/* Times the larger of |t| and |v|, a bound on the eigenvalues of shell i's angular terms. */
static inline double ball_angular_bound(int ntheta, int i) {
    return ball_top_l(ntheta, i) + 2.5;
}

/* The sphere whose `project` keeps l <= ball_top_l, for spin weights from -2 to 2. */
static inline const Sphere *ball_sphere(const Ball *ball, int i) {
    return i < ball->band_count ? &ball->bands[i] : ball->sphere;
}

/* `sphere` must outlive the ball. */
Ball *ball_new(Sphere *sphere, const Stencils *stencils, const Radial *radial, Error *error);
void ball_free(Ball *ball);

#endif
