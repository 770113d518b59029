/* Timelike scri as the right end of a simulation, in any system: the boundary data of a step, and
 * the stress tensor and the work that are read off there. The system's frame on scri must be that
 * of scri/deformation.h, and s is scri's time. */
#ifndef GCFE_EVOLVE_TIMELIKE_H
#define GCFE_EVOLVE_TIMELIKE_H

#include "scri/bondi.h"
#include "scri/deformation.h"
#include "state/state.h"

static inline double curvature_radius(const SimOptions *options) {
    return sqrt(-3 / options->lambda);
}

/* The boundary data of a step: the layers of a ScriPoint at each moment and for each stage,
 * then scratch space. */
size_t timelike_plan_size(const Sim *sim);

static inline const double *timelike_moment(const Sphere *sphere, const double *plan, int moment) {
    return plan + (size_t)moment * SCRI_FIELDS * sphere->layer;
}

/* What a stage must be given. The fields in a stage of Runge and Kutta are only a guess at those of
 * its time. Held to the true data, they would get an error of order dt^2 on the boundary, and the
 * constraints one of order dt. So the data go through the same stages (Carpenter, Gottlieb,
 * Abarbanel and Don, "The theoretical accuracy of Runge-Kutta time discretizations for the initial
 * boundary value problem"). */
static inline const double *timelike_stage(const Sphere *sphere, const double *plan, int stage) {
    return timelike_moment(sphere, plan, MOMENTS + stage);
}

/* Collective. For the step to s. Noise goes into the incoming mode, not into the metric. */
bool timelike_plan(const Sim *sim, double s, const WaveSource *waves, double *plan, Error *error);

/* That which the boundary data of a plan have. */
Symmetry timelike_symmetry(const Sim *sim, const void *plan);

/* What reads scri. It is counted by reference, and the last two take NULL too. */
typedef struct ScriReader ScriReader;
ScriReader *reader_new(const Sim *sim, Error *error);
void reader_share(ScriReader *reader);
void reader_release(ScriReader *reader);

/* Collective. psi on scri now, as [phi][theta]. It lasts until the reader's next use. */
const Weyl *timelike_psi(const Sim *sim, ScriReader *reader);

/* Collective. For a system's Scri. The flux is the one that timelike_account last found. */
Bondi timelike_charges(const Sim *sim);
void timelike_angular_momentum(const Sim *sim, double J[3]);
void timelike_row(const Sim *sim, double *row);
bool timelike_can_follow(const Sim *sim, int nrho, double *s, Error *error);

/* Collective. For new data, once they are filled in: the clock on scri runs from the start. */
bool timelike_start(Sim *sim, Error *error);

/* Collective. Keeps the books, once the step of that plan is taken. `work` is the work per solid
 * angle that has been done since s = 0, as [phi][theta]: the time integral of stress_power. */
void timelike_account(Sim *sim, ScriReader *reader, const double *plan, const double *work);

#endif
