/* The geometry of a cut of scri at one of its points, for lambda = 0. Vectors have the frame
 * components 0 ... 3, and the metric is diag(-1, 1, 1, 1). */
#ifndef GCFE_PHYSICS_SCRI_H
#define GCFE_PHYSICS_SCRI_H

#include "physics/fields.h"

/* A null tetrad: N generates scri, M is tangent to the cut and of spin weight 1, and g(L, N) = -1.
 * Along the cut, M(f) = M_theta df/dtheta + M_phi df/dphi / sin theta. */
typedef struct {
    double complex N[4], L[4], M[4];
    double complex M_theta, M_phi;
    double area; /* the cut's area element, over sin theta */
} CutFrame;

CutFrame cut_frame(const Point *x);

/* The same for any surface in a slice, from one of its null normals. */
CutFrame null_frame(const Geometry *u, const double N[4]);

double complex frame_metric(const double complex X[4], const double complex Y[4]);

/* Adds the connection's part of nabla_M X to `out`, less the Weyl connection's own f(M) X. */
void frame_turn(const Geometry *u, double cot, const double complex M[4], const double complex X[4],
                double complex out[4]);

/* N(s), the rate of s along a generator. */
double scri_s_rate(const Point *x);

/* The generators' velocity across the coordinate sphere: dtheta/ds - i sin theta dphi/ds. */
double complex scri_drift(const Point *x);

/* Omega^2 is the cut's metric over the unit sphere's. Slopes are M(...) along the cut. */
typedef struct {
    double cot;
    double Omega;
    double complex M_slope[4];
    double complex bend, bend_slope;
} CutSlopes;

/* -M(log Omega) - f(M): how the Bondi conformal factor bends along the cut. */
double complex cut_bend(const Point *x, const CutFrame *frame, double complex log_Omega_slope);

typedef struct {
    double aspect;        /* its mean over the unit sphere is the Bondi energy */
    double complex shear; /* conj(Omega sigma), which has the weight of psi4 */
    double complex news;  /* d news/du = Omega^3 d(N, M, N, M) */
    double complex psi4;  /* Omega^3 d(N, conj M, N, conj M) */
} Radiation;

Radiation cut_radiation(const Point *x, const CutFrame *frame, const CutSlopes *slopes);

/* conj(Psi_1) = Omega^3 d(L, N, L, conj M) */
double complex cut_psi1(const Point *x, const CutFrame *frame, double Omega);

#endif
