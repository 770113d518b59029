#include "particles/step.h"

#include "particles/observer.h"
#include "state/state.h"

#include <string.h>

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

static Step predicted(Particle *particle, double s) {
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

double step_correct(const Sim *sim, Step *step, const Place *place, const Surroundings *here) {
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

bool step_has_started(const Step *step) {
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
    const bool leaves = step_has_started(step) && fate != FATE_SCRI && fate != FATE_LOST &&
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

/* In axisymmetry the angular momentum is a constant. The grid's errors exert a small torque, which
 * would add up over many orbits, so each step undoes a part of what it has done. Not so at a
 * centre, where the lever is too short. */
static void keep_angular_momentum(const Sim *sim, Step *step, const Place *place,
                                  const Surroundings *here) {
    Particle *particle = step->particle;
    if (particle->light != 0 || place->rho < sim_rho(sim, 2))
        return;
    const double lack = particle->angular_momentum - axial_momentum(&step->course.y, place, here);
    if (sim->options.nphi > 1)
        particle->angular_momentum -= lack;
    else if (particle->node_count == ADAMS_NODES)
        add_angular_momentum(&step->course.y, place, here, RESTORED_PART * lack);
}

bool step_begin(const Sim *sim, Particle *particle, Step *step) {
    *step = predicted(particle, sim->s);
    const Fate fate = fate_ahead(sim, step);
    if (fate)
        finish(sim, step, fate);
    return !fate;
}

bool step_accept(const Sim *sim, Step *step, const Place *place, const Surroundings *here,
                 double change) {
    step->particle->fate = fate_found(sim, step, change);
    if (step->particle->fate != FATE_NONE)
        return false;
    step->particle->trapped = is_trapped(place, here);
    keep_angular_momentum(sim, step, place, here);
    accept(step);
    return true;
}

void step_blindly(Particle *particle, double s) {
    Step step = predicted(particle, s);
    if (step.course.y.Theta < LAST_PART * particle->now.y.Theta)
        particle->fate = FATE_SCRI;
    else
        accept_prediction(&step);
}
