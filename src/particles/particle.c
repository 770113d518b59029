#include "particles/particle.h"

#include "grid/ranks.h"
#include "particles/observer.h"
#include "scri/bondi.h"
#include "state/state.h"

#include <stdlib.h>
#include <string.h>

const char *const fate_names[FATES] = {NULL, "hole", "scri", "left", "right", "lost"};

/* After a larger correction the fields are read again, at the corrected place. */
static const double LARGEST_CORRECTION = 4e-7;
enum { MOST_PASSES = 4 };

/* The corrector's error, as a part of the correction: the ratio of their error constants. */
static const double CORRECTOR_ERROR = 0.05;

/* A particle has reached scri once a step would take Theta below this part of itself. */
static const double LAST_PART = 0.5;

/* Within this many steps of scri, the error of Theta is not held against its small size. */
static const double NEAR_SCRI = 20;

/* The relative error of one step that ends a world line, in the hole or near scri. */
static const double LARGEST_LAST_ERROR = 2e-6;

/* With a larger drift, it is not known where a particle is bound for. */
static const double ASTRAY = 1e-3;

/* Of the lost angular momentum, in one step. */
static const double RESTORED_PART = 0.02;

enum { BISECTIONS = 52 };

static bool is_whole(double x, int least, int most) {
    return x >= least && x <= most && x == floor(x);
}

bool particle_is_sound(const Particle *particle) {
    return is_whole(particle->fate, 0, FATES - 1) && is_whole(particle->node_count, 1, ADAMS_NODES);
}

static Place particle_place(const Particle *particle, const Phase *y) {
    return place_from_cartesian(particle->origin, y->X, particle->theta, particle->phi);
}

Event particle_event(const Particle *particle, int number) {
    const Reading *reading = &particle->nodes->reading;
    Event event = {.number = number,
                   .s = particle->nodes->s,
                   .tau = particle->now.tau,
                   .rho = particle->origin + sqrt(dot(particle->now.y.X, particle->now.y.X)),
                   .r = reading->radius / reading->Theta,
                   .theta = particle->theta,
                   .phi = particle->phi};
    memcpy(event.tide, reading->tide, sizeof event.tide);
    memcpy(event.X, particle->now.y.X, sizeof event.X);
    memcpy(event.ruler, reading->ruler, sizeof event.ruler);
    return event;
}

void particle_start(Particle *particle, double s, const Place *place, const Surroundings *here,
                    const Tetrad *tetrad) {
    particle->theta = place->theta;
    particle->phi = place->phi;
    particle->trapped = is_trapped(place, here);
    phase_set(&particle->now.y, place, tetrad);
    particle->now.y.Theta = here->gauge.Theta;
    particle->nodes[0] =
        (Node){s, geodesic_read(&particle->now.y, particle->light != 0, place, here)};
    particle->node_count = 1;
    particle->start = particle->now;
}

/* A particle on its way to the node `end`. */
typedef struct {
    Particle *particle;
    Polynomial past;
    Course course;
    double correction;
    Node end;
} Step;

static void integrate(Step *step, const Polynomial *polynomial, const Course *course, double from) {
    step->course = *course;
    step->course.tau += polynomial_advance(polynomial, from, step->end.s,
                                           step->particle->light != 0, &step->course.y);
}

/* By the past nodes alone. */
static void predict(Step *step, double s) {
    step->end.s = s;
    integrate(step, &step->past, &step->particle->now, step->particle->nodes->s);
}

/* With the end's node too. The first steps have a low order, for lack of nodes, so each new node
 * serves to take them again. */
static void integrate_to_end(Step *step) {
    const Particle *particle = step->particle;
    const int count = (int)particle->node_count;
    const double began = particle->nodes[count - 1].s, last = particle->nodes->s;
    Polynomial whole = step->past;
    whole.nodes[whole.count++] = &step->end;
    if (count < ADAMS_NODES && 2 * count * (step->end.s - last) > last - began)
        integrate(step, &whole, &particle->start, began);
    else
        integrate(step, &whole, &particle->now, last);
}

static Step begin_step(Particle *particle, double s) {
    Step step = {.particle = particle,
                 .past = polynomial_before(particle->nodes, (int)particle->node_count, s)};
    predict(&step, s);
    return step;
}

static bool all_finite(const double *values, int count) {
    double zero = 0;
    for (int i = 0; i < count; i++)
        zero += 0 * values[i];
    return zero == 0;
}

/* Returns the relative change that it made, or NaN if the particle cannot go on. */
static double correct(const Sim *sim, Step *step, const Place *place, const Surroundings *here) {
    const Particle *particle = step->particle;
    const bool light = particle->light != 0;
    const Phase guess = step->course.y;
    step->end.reading = geodesic_read(&guess, light, place, here);
    if (!all_finite(step->end.reading.all, READING_FIELDS) || !(step->end.reading.clock > 0))
        return NAN;
    integrate_to_end(step);
    double moved = 0, turned = 0;
    EACH (a, 3) {
        moved += fabs(step->course.y.X[a] - guess.X[a]);
        turned += fabs(step->course.y.tetrad[0][a] - guess.tetrad[0][a]);
    }
    return moved / (place->R + radial_spacing(&sim->radial, 0)) +
           turned / sqrt(!light + dot(guess.tetrad[0], guess.tetrad[0]));
}

static bool nears_scri(const Step *step) {
    const double Theta = step->end.reading.Theta;
    return NEAR_SCRI * (step->particle->now.y.Theta - Theta) > Theta;
}

static double step_drift(const Step *step) {
    const double Theta = step->end.reading.Theta;
    return (step->course.y.Theta - Theta) /
           fmax(Theta, NEAR_SCRI * (step->particle->now.y.Theta - Theta));
}

static void accept(const Step *step) {
    Particle *particle = step->particle;
    const Place place = particle_place(particle, &step->course.y);
    Course *now = &particle->now;
    const double drift = step_drift(step);
    *now = step->course;
    now->drift += drift;
    now->largest_drift = fmax(now->largest_drift, fabs(now->drift));
    now->step_error += CORRECTOR_ERROR * step->correction;
    now->y.Theta = step->end.reading.Theta;
    particle->theta = place.theta;
    particle->phi = place.phi;
    memmove(particle->nodes + 1, particle->nodes, (ADAMS_NODES - 1) * sizeof(Node));
    particle->nodes[0] = step->end;
    particle->node_count = fmin(particle->node_count + 1, ADAMS_NODES);
}

static void accept_prediction(Step *step) {
    step->end.reading = polynomial_at(&step->past, step->end.s);
    accept(step);
}

static Fate lost(const Particle *particle) {
    return particle->trapped != 0 ? FATE_HOLE : FATE_LOST;
}

/* Theta also falls where the slices crowd toward timelike infinity, and a particle's errors then
 * grow first. In anti-de Sitter space only light gets to scri. */
static Fate at_scri(const Sim *sim, const Particle *particle) {
    const bool astray = sim->options.lambda < 0 || particle->now.largest_drift > ASTRAY;
    return astray && particle->light == 0 ? FATE_LOST : FATE_SCRI;
}

static bool has_started(const Step *step) {
    return step->past.count >= ADAMS_NODES - 2;
}

/* What the fields at the step's end say, if anything. The last stretch before a singularity, or
 * before scri, is left out where it cannot be followed well. */
static Fate fate_found(const Sim *sim, const Step *step, double change) {
    const Particle *particle = step->particle;
    if (!isfinite(change))
        return lost(particle);
    if (!(step->end.reading.Theta > 0))
        return at_scri(sim, particle);
    if (particle->node_count < ADAMS_NODES ||
        CORRECTOR_ERROR * step->correction + fabs(step_drift(step)) < LARGEST_LAST_ERROR)
        return FATE_NONE;
    if (particle->trapped != 0)
        return sim_end(sim, SIDE_LEFT)->excised ? FATE_NONE : FATE_HOLE;
    return nears_scri(step) && at_scri(sim, particle) == FATE_SCRI ? FATE_SCRI : FATE_NONE;
}

/* What the prediction has run into, if anything. */
static Fate fate_ahead(const Sim *sim, const Step *step) {
    const Particle *particle = step->particle;
    const double rho = particle->origin + sqrt(dot(step->course.y.X, step->course.y.X));
    const double ends[SIDES] = {sim_end_rho(sim, SIDE_LEFT), sim_end_rho(sim, SIDE_RIGHT)};
    const double slack = 1e-13 * (ends[SIDE_RIGHT] - particle->origin);
    if (!all_finite(step->course.y.all, PHASE_FIELDS))
        return lost(particle);
    if (rho < ends[SIDE_LEFT] - slack)
        return sim_end(sim, SIDE_LEFT)->excised || particle->trapped != 0 ? FATE_HOLE : FATE_LEFT;
    if (rho > ends[SIDE_RIGHT] + slack)
        return sim_end(sim, SIDE_RIGHT)->on_scri ? at_scri(sim, particle) : FATE_RIGHT;
    if (step->course.y.Theta < LAST_PART * particle->now.y.Theta)
        return at_scri(sim, particle);
    return surroundings_known(sim, rho) ? FATE_NONE : lost(particle);
}

/* A world line that leaves the grid is drawn up to the end. One that reaches scri, where r and tau
 * are infinite, or that is lost, ends on its last slice; so does one with too few nodes to go by.
 */
static void finish(const Sim *sim, Step *step, Fate fate) {
    Particle *particle = step->particle;
    double inside = particle->nodes->s, outside = step->end.s;
    const bool leaves = has_started(step) && fate != FATE_SCRI && fate != FATE_LOST &&
                        all_finite(step->course.y.all, PHASE_FIELDS) &&
                        surroundings_known(sim, particle_place(particle, &step->course.y).rho);
    for (int i = 0; leaves && i < BISECTIONS; i++) {
        predict(step, (inside + outside) / 2);
        *(fate_ahead(sim, step) ? &outside : &inside) = step->end.s;
    }
    if (inside - particle->nodes->s > 1e-6 * (sim->s - particle->nodes->s)) {
        predict(step, inside);
        accept_prediction(step);
    }
    particle->fate = fate;
}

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

/* In axisymmetry the angular momentum is a constant. The grid's errors exert a small torque, which
 * would add up over many orbits, so each step undoes a part of what it has done. Not so at a
 * centre, where the lever is too short. */
static void keep_angular_momentum(const Sim *sim, Step *step, const Place *place,
                                  const Surroundings *here) {
    Particle *particle = step->particle;
    if (particle->light != 0 || place->rho < sim_rho(sim, 2))
        return;
    const double lack = particle->angular_momentum - angular_momentum(&step->course.y, place, here);
    if (sim->options.nphi > 1)
        particle->angular_momentum -= lack;
    else if (particle->node_count == ADAMS_NODES)
        add_angular_momentum(&step->course.y, place, here, RESTORED_PART * lack);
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
        const double change = correct(sim, step, &batch->places[i], &batch->found[i]);
        step->correction = fmax(step->correction, change);
        if (change > LARGEST_CORRECTION && isfinite(change) && pass < MOST_PASSES) {
            batch->steps[batch->count++] = *step;
            continue;
        }
        step->particle->fate = fate_found(sim, step, change);
        if (step->particle->fate == FATE_NONE) {
            progress->correction =
                fmax(progress->correction, has_started(step) ? step->correction : INFINITY);
            step->particle->trapped = is_trapped(&batch->places[i], &batch->found[i]);
            keep_angular_momentum(sim, step, &batch->places[i], &batch->found[i]);
            accept(step);
        }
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

bool particles_advance(const Sim *sim, Particle *particles, int count, Progress *progress,
                       Error *error) {
    Batch batch;
    bool ok = batch_open(&batch, count, error);
    note_starts(particles, count, progress);
    for (int i = 0; ok && i < count; i++) {
        if (particles[i].fate != FATE_NONE || !(particles[i].nodes->s < sim->s))
            continue;
        Step step = begin_step(&particles[i], sim->s);
        const Fate fate = fate_ahead(sim, &step);
        if (fate)
            finish(sim, &step, fate);
        else
            batch.steps[batch.count++] = step;
    }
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

/* Where a particle lags behind, the old fields are gone, and the prediction must do. */
static void catch_up(Particle *particle, double s) {
    Step step = begin_step(particle, s);
    if (step.course.y.Theta < LAST_PART * particle->now.y.Theta)
        particle->fate = FATE_SCRI;
    else
        accept_prediction(&step);
}

bool particles_hand_over(const Sim *sim, Particle *particles, int count, Progress *progress,
                         Error *error) {
    note_starts(particles, count, progress);
    for (int i = 0; i < count; i++)
        if (particles[i].fate == FATE_NONE && particles[i].nodes->s < sim->s)
            catch_up(&particles[i], sim->s);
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
