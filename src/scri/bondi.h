/* What scri knows: Bondi energy and momentum, and the radiation. Every call is collective.
 *
 * The Bondi frame is chosen on the first cut, where the coordinate equator becomes that of the unit
 * sphere, and is then carried along the generators. */
#ifndef GCFE_SCRI_BONDI_H
#define GCFE_SCRI_BONDI_H

#include "signal/row.h"
#include "state/sim.h"

#include <math.h>

/* What a system does about scri. Only the first may not be NULL. */
typedef struct Scri {
    /* As sim_can_follow; and what it must do itself before following begins, or to change nrho. */
    bool (*can_follow)(const Sim *sim, int nrho, double *s, Error *error);
    void (*follow)(Sim *sim, int nrho, double arrival);

    /* For one that keeps the cut and its frame itself. Else they are found where Theta = 0. */
    Bondi (*charges)(const Sim *sim);
    void (*row)(const Sim *sim, double *row);

    /* The s of the hand-over, and the rho that the place x had before it. */
    void (*before_handover)(const Sim *sim, double x, double theta, double phi, double *s,
                            double *rho);

    /* Then u is s, and the system keeps the books of the energy; see evolve/timelike.h. */
    bool timelike;
    void (*angular_momentum)(const Sim *sim, double J[3]);
    struct ScriReader *(*reader)(const Sim *sim);
} Scri;

/* The radiation on a cut, in the frame of row.h. */
typedef struct {
    Bondi totals;
    const double complex *shear, *news, *psi4;
} CutReading;

void bondi_make_row(const Sim *sim, const RowPlan *plan, const CutReading *reading, double *row);

static inline double bondi_mass(const Bondi *bondi) {
    const double *p = bondi->momentum, energy = bondi->energy;
    return copysign(sqrt(fmax(energy * energy - (p[0] * p[0] + p[1] * p[1] + p[2] * p[2]), 0)),
                    energy);
}

/* False, with the reason, for data whose scri cannot be read. */
bool sim_has_bondi(const Sim *sim, Error *error);

bool sim_bondi(const Sim *sim, Bondi *bondi, Error *error);

/* About the origin of the cuts of constant u; before Bondi time has begun, of the present cut. */
bool sim_angular_momentum(const Sim *sim, double J[3], Error *error);

/* The current cut as a row of row.h, and the mean of ds/du over its generators. Both need Bondi
 * time to have begun. */
bool sim_signal_row(const Sim *sim, double *row, Error *error);
double sim_ds_du(const Sim *sim);

/* The mean of u over the generators. */
double sim_bondi_time(const Sim *sim);

/* The s at which a cut was last lost, so that a later one has a new Bondi frame; or 0. */
double sim_frame_lost_at(const Sim *sim);

/* After a step of dt in the conformal Gauss gauge: carries the frame along, and Bondi time if that
 * has begun. False, with the reason, if there is no cut to carry them to. */
bool bondi_carry_frame(Sim *sim, double dt, Error *error);

#endif
