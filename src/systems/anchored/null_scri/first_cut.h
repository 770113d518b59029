/* What the cut of the hand-over fixes for the rest of a run. Copies of a simulation share it. */
#ifndef GCFE_SYSTEMS_ANCHORED_NULL_SCRI_FIRST_CUT_H
#define GCFE_SYSTEMS_ANCHORED_NULL_SCRI_FIRST_CUT_H

#include "signal/row.h"
#include "systems/anchored/null_scri/cut_equations.h"
#include "systems/anchored/null_scri/state.h"

typedef struct {
    CutBasis basis;
    double Omega;
    double direction[3];  /* on the unit sphere; in axisymmetry only along the axis */
    double weight;        /* in a mean over the unit sphere */
    CutChange own;        /* the first cut's shear and rate */
    double damping[3][3]; /* the damped fields of psi, for a unit of each of cut.c's Cotton and
                             Ricci parts */
} CutPoint;

enum { FIRST_CUT_SCRATCH = 5, FIRST_CUT_ELEMENTS = 6 };

typedef struct FirstCut {
    int references;

    CutPoint *points; /* [phi][theta] */
    double *basis;    /* their bases again, as the kernel's vectors */
    RowPlan *rows;

    /* Scratch space. */
    Spin spin;
    Field fields[FIRST_CUT_SCRATCH];
    double *layers;
    So42 *elements; /* FIRST_CUT_ELEMENTS a point */
    Weyl *psi;      /* one a point */
} FirstCut;

/* Makes NullScri.first_cut from NullScri.cut and the Bondi frame's map. Not collective. */
bool first_cut_build(Sim *sim, Error *error);

/* Works it out again, after those have changed. With `solve` it makes the map conformal first, and
 * goes only as far as `points`, less the translations' derivatives. */
bool first_cut_update(Sim *sim, bool solve, Error *error);

void first_cut_share(FirstCut *cut);
void first_cut_release(FirstCut *cut);

/* d/dtheta and d/dphi / sin theta of `count` reals at each point, at most 2 SO42_FIELDS. */
void first_cut_slopes(const FirstCut *cut, int count, const bool *odd, const double *values,
                      double *by_theta, double *by_phi);

/* From the pairs M_2, M_3 at the start of `elements`, returns for each point
 * d_2 M_3 + cot M_3 - d_3 M_2 - J - [M_2, M_3], which on a true cut is K(M_2, M_3). */
const So42 *first_cut_curl(const FirstCut *cut);

typedef struct {
    Tractor gauge, L, V;
} Tractors;

/* M_i - d_i of those three, as [i][point], where d_3 includes -cot J. They lie in `elements`. */
const Tractors *first_cut_images(const FirstCut *cut);

#endif
