/* A simulation from outside: what can be read off it at no cost. Under MPI every call on a
 * simulation that can fail is collective. */
#ifndef GCFE_STATE_SIM_H
#define GCFE_STATE_SIM_H

#include "physics/wave.h"
#include "state/options.h"

#include <complex.h>
#include <stdint.h>

typedef struct Sim Sim;

typedef struct {
    int mode; /* a row of evolve/boundary_modes.h */
    double complex reflection[2][2];
    const Pulse *pulses;
    int pulse_count;
    bool external_wave; /* the WaveSource given to sim_step adds to the pulses */
} BoundarySettings;

typedef struct {
    double energy, momentum[3];
    double flux; /* -d energy/ds */
} Bondi;

const SimOptions *sim_options(const Sim *sim);
double sim_time(const Sim *sim);
int64_t sim_steps(const Sim *sim);
bool sim_is_following(const Sim *sim); /* whether Bondi time has begun */
double sim_rho(const Sim *sim, int i);
double sim_theta(const Sim *sim, int j);
double sim_phi(const Sim *sim, int k);

/* The pulses stay valid until the side's settings change. */
BoundarySettings sim_boundary(const Sim *sim, Side side);

#endif
