/* The moving, stretched grid that follows scri toward timelike infinity, for Schwarzschild data.
 *
 * All the rest of scri lies before a finite s, where one curve, close to the horizon, reaches
 * timelike infinity. The right end rides on scri and the left end stays just inside the horizon,
 * so nothing enters at either, and the grid closes in on that curve.
 *
 * A wave moves that curve by an amount that depends on theta, and the grid soon is finer than
 * that. So the coordinates are relabelled as the run goes: the curve at the grid's rho has the
 * true label rho + shift(theta), and the slice at s has the true time at which scri passes
 * rho_scri(s) + shift(theta). The state is at all times a solution in the conformal Gauss gauge. */
#ifndef GCFE_SOLVER_FOLLOW_H
#define GCFE_SOLVER_FOLLOW_H

#include "solver/state.h"

/* Where a shell is, and how it moves. */
typedef struct {
    double offset, spacing, velocity;
} Track;

enum { MOMENTS = 3, TRACK_DOUBLES = MOMENTS * sizeof(Track) / sizeof(double) };

/* The grid's motion over one step. Any motion is a mere choice of coordinates and gauge, so it is
 * steered once a step, and the Runge-Kutta stages take it as given. */
typedef struct {
    Slide slide;
    long double start_time[MAX_NTHETA], end_time[MAX_NTHETA]; /* the true s */
    Radial radial[MOMENTS]; /* at the start, the middle and the end */
    Track *tracks[MOMENTS]; /* by shell */
    double s, dt;
    double overhang; /* at the end */
} Motion;

/* False, with the reason, if these data cannot be followed. Else the s at which scri comes in. */
bool sim_can_follow(const Sim *sim, double *s, Error *error);

/* Collective. Sets the grid moving; Bondi time is zero on the current cut. */
bool sim_start_following(Sim *sim, Error *error);

/* Collective. The largest |G| / (|psi_2| |t|) from the probe outwards, which has no units: how far
 * the solution outside the hole is from satisfying the Weyl constraint. */
bool sim_follow_violation(const Sim *sim, double *violation, Error *error);

/* Collective, for the solver. */
bool follow_step_length(const Sim *sim, double *dt, Error *error);
bool follow_plan(const Sim *sim, double s, Motion *motion, Error *error);

/* Turns a stage of shell i into one of the moving grid; `gauge` is space for six layers. */
void follow_prepare_stage(const Sim *sim, const Motion *motion, int moment, int i, double *gauge,
                          Drift *drift, Stage *stage);

/* Moves the grid to the end of the step. */
void follow_accept(Sim *sim, const Motion *motion);

#endif
