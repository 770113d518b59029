/* From a vacuum slice's metric and extrinsic curvature to all the fields, at one point.
 *
 * Three passes, with the fields differentiated between them. Each of the last two reads its
 * unknowns off the constraints in which they stand undifferentiated. */
#ifndef GCFE_PHYSICS_SLICE_H
#define GCFE_PHYSICS_SLICE_H

#include "physics/constraints.h"

#include <stdbool.h>

/* Components along (d/drho, d/dtheta, d/dphi / sin theta). The curvature is half the Lie
 * derivative of the physical metric along the future normal; Z is dTheta/ds. */
typedef struct {
    double metric[3][3], curvature[3][3];
    double Theta, Z;
} SliceValues;

/* Sets c, t, v, chi, Theta and z, and zeros the rest. False unless the metric is positive
 * definite. */
bool slice_frame(const SliceValues *slice, Point *x);

/* Adds W, h and H. */
Point slice_connection(const PointJet *jet, double lambda);

/* Adds p, P and psi. */
Point slice_curvature(const PointJet *jet);

#endif
