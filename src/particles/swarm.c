#include "particles/swarm.h"

#include "grid/ranks.h"
#include "particles/step.h"
#include "scri/bondi.h"
#include "state/state.h"

#include <stdlib.h>

/* After a larger correction the fields are read again, at the corrected place. */
static const double LARGEST_CORRECTION = 4e-7;
enum { MOST_PASSES = 4 };

/* The particles whose fields are still to be read. */
typedef struct {
    int count;
    Step *steps;
    Place *places;
    Surroundings *found;
} Batch;

static void batch_close(const Batch *batch) {
    free(batch->steps);
    free(batch->places);
    free(batch->found);
}

static bool batch_open(Batch *batch, int count, Error *error) {
    *batch = (Batch){.steps = memory_blank((size_t)count, sizeof *batch->steps, error),
                     .places = memory_blank((size_t)count, sizeof *batch->places, error),
                     .found = memory_blank((size_t)count, sizeof *batch->found, error)};
    const bool ok = batch->steps && batch->places && batch->found;
    return ranks_all_ok(ok, error) && ok;
}

/* Reads the fields and corrects; keeps those in the batch that need it again. */
static bool run_pass(const Sim *sim, Batch *batch, int pass, Progress *progress, Error *error) {
    const int count = batch->count;
    for (int i = 0; i < count; i++)
        batch->places[i] = particle_place(batch->steps[i].particle, &batch->steps[i].course.y);
    if (!surroundings_at(sim, batch->places, count, batch->found, error))
        return false;
    batch->count = 0;
    for (int i = 0; i < count; i++) {
        Step *step = &batch->steps[i];
        const double change = step_correct(sim, step, &batch->places[i], &batch->found[i]);
        step->correction = fmax(step->correction, change);
        if (change > LARGEST_CORRECTION && isfinite(change) && pass < MOST_PASSES)
            batch->steps[batch->count++] = *step;
        else if (step_accept(sim, step, &batch->places[i], &batch->found[i], change))
            progress->correction =
                fmax(progress->correction, step_has_started(step) ? step->correction : INFINITY);
    }
    return true;
}

/* Until `report`, the events keep the s that each particle started from. */
static void note_starts(const Particle *particles, int count, Progress *progress) {
    *progress = (Progress){.events = progress->events};
    for (int i = 0; i < count; i++)
        progress->events[i].s = particles[i].nodes->s;
}

static void report(const Particle *particles, int count, Progress *progress) {
    for (int i = 0; i < count; i++) {
        progress->flying += particles[i].fate == FATE_NONE;
        if (particles[i].nodes->s > progress->events[i].s)
            progress->events[progress->event_count++] = particle_event(&particles[i], i + 1);
    }
}

static bool lags(const Sim *sim, const Particle *particle) {
    return particle->fate == FATE_NONE && particle->nodes->s < sim->s;
}

bool particles_advance(const Sim *sim, Particle *particles, int count, Progress *progress,
                       Error *error) {
    Batch batch;
    bool ok = batch_open(&batch, count, error);
    note_starts(particles, count, progress);
    for (int i = 0; ok && i < count; i++)
        if (lags(sim, &particles[i]) && step_begin(sim, &particles[i], &batch.steps[batch.count]))
            batch.count++;
    for (int pass = 1; ok && batch.count; pass++)
        ok = run_pass(sim, &batch, pass, progress, error);
    report(particles, count, progress);
    batch_close(&batch);
    return ok;
}

static double rho_before_handover(const Sim *sim, double x, const Place *place) {
    double s = 0, rho = 0;
    sim->system->scri->before_handover(sim, x, place->theta, place->phi, &s, &rho);
    return rho;
}

/* Finds the new place of the particle, or else its fate. */
static Fate relocate(const Sim *sim, const Particle *particle, Place *place) {
    const Place old = particle_place(particle, &particle->now.y);
    double x[SIDES] = {sim_end_rho(sim, SIDE_LEFT), sim_end_rho(sim, SIDE_RIGHT)};
    if (old.rho < rho_before_handover(sim, x[SIDE_LEFT], &old))
        return FATE_HOLE;
    if (old.rho >= rho_before_handover(sim, x[SIDE_RIGHT], &old))
        return FATE_SCRI;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (x[SIDE_LEFT] + x[SIDE_RIGHT]) / 2;
        x[rho_before_handover(sim, middle, &old) > old.rho] = middle;
    }
    *place = place_from_angles(place_origin(sim), x[SIDE_LEFT], old.theta, old.phi);
    return FATE_NONE;
}

/* The slice is the same, and the new frame is the old one boosted along e_1. So the rapidity is the
 * change of artanh n_1. */
static void reframe(const Sim *sim, Particle *particle, const Place *place,
                    const Surroundings *here) {
    const Reading *old = &particle->nodes->reading;
    const double rapidity = atanh(here->n[0]) - atanh(old->tilt);
    Tetrad tetrad = phase_tetrad(&particle->now.y, particle->light != 0, place);
    for (int i = 0; i < 4; i++)
        tetrad.at[i].space[0] =
            cosh(rapidity) * tetrad.at[i].space[0] - sinh(rapidity) * tetrad.at[i].time;
    if (particle->light != 0)
        tetrad.at[0] = vector_times(old->Theta / here->gauge.Theta, &tetrad.at[0]);
    particle->origin = place_origin(sim);
    particle_start(particle, sim->s, place, here, &tetrad);
}

bool particles_hand_over(const Sim *sim, Particle *particles, int count, Progress *progress,
                         Error *error) {
    note_starts(particles, count, progress);
    for (int i = 0; i < count; i++)
        if (lags(sim, &particles[i]))
            step_blindly(&particles[i], sim->s);
    report(particles, count, progress);
    Batch batch;
    bool ok = batch_open(&batch, count, error);
    for (int i = 0; ok && i < count; i++) {
        if (particles[i].fate == FATE_NONE)
            particles[i].fate = relocate(sim, &particles[i], &batch.places[batch.count]);
        if (particles[i].fate == FATE_NONE)
            batch.steps[batch.count++].particle = &particles[i];
    }
    ok = ok && surroundings_at(sim, batch.places, batch.count, batch.found, error);
    for (int i = 0; ok && i < batch.count; i++)
        reframe(sim, batch.steps[i].particle, &batch.places[i], &batch.found[i]);
    progress->flying = batch.count;
    progress->correction = INFINITY;
    batch_close(&batch);
    return ok;
}
