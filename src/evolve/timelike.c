#include "evolve/timelike.h"

#include "evolve/boundary.h"
#include "grid/ranks.h"
#include "grid/series.h"
#include "physics/stress.h"
#include "state/symmetry.h"

#include <stdlib.h>
#include <string.h>

/* The samples of the wave are half a step apart, which resolves it far better than the step does.
 * But their third difference divides rounding by the spacing cubed, so in units of L it has a
 * floor. */
static const double LEAST_SPACING = 1e-3;

/* Where a plan notes its symmetry, after all else. */
static size_t symmetry_place(const Sim *sim) {
    return ((MOMENTS + STAGES) * SCRI_FIELDS + WAVE_SAMPLES * SAMPLE_LAYERS) * sim->sphere->layer +
           deformation_work(sim->sphere);
}

size_t timelike_plan_size(const Sim *sim) {
    return symmetry_place(sim) + LINE_DOUBLES;
}

Symmetry timelike_symmetry(const Sim *sim, const void *plan) {
    return (Symmetry)((const double *)plan)[symmetry_place(sim)];
}

/* Collective. Takes from `symmetry` what the wave breaks. `work` is scratch space. */
static bool sample_wave(const Sim *sim, const WaveSource *source, const WaveSamples *samples,
                        Symmetry *symmetry, double *work, Error *error) {
    const Sphere *sphere = sim->sphere;
    for (size_t n = 0; n < WAVE_SAMPLES; n++) {
        double *layers = samples->layers + n * SAMPLE_LAYERS * sphere->layer;
        if (!boundary_wave(sim, SIDE_RIGHT, samples->first + (double)n * samples->spacing, source,
                           work, error))
            return false;
        complex_field_pad(sphere, work, layers);
        *symmetry &= field_symmetry(sphere, 2, layers);
        if (sim->boundary[SIDE_RIGHT].settings.external_wave)
            sphere->kernel->project(sphere, 1, 2, layers, work);
    }
    ranks_broadcast(samples->layers, sphere->layer * WAVE_SAMPLES * SAMPLE_LAYERS * sizeof(double),
                    sim_owner(sim, sim_end_shell(sim, SIDE_RIGHT)));
    return true;
}

static bool is_silent(const Sphere *sphere, const WaveSamples *samples) {
    for (size_t layer = 0; layer < (size_t)WAVE_SAMPLES * SAMPLE_LAYERS; layer++)
        for (size_t point = 0; point < sphere->points && layer % SAMPLE_LAYERS < 2; point++)
            if (samples->layers[layer * sphere->layer + point] != 0)
                return false;
    return true;
}

static void add_noise(const Sim *sim, int moment, double *layers, double *work) {
    const Sphere *sphere = sim->sphere;
    double *odd = layers + GEOMETRY_FIELDS * sphere->layer;
    complex_field_unpad(sphere, odd, work);
    boundary_noise(sim, SIDE_RIGHT, moment, work);
    complex_field_pad(sphere, work, odd);
    for (size_t point = 0; point < sphere->points; point++) {
        odd[8 * sphere->layer + point] = -odd[point];
        odd[9 * sphere->layer + point] = odd[sphere->layer + point];
    }
}

/* The first stage's place holds the data after a quarter of the step, which with the moments fix a
 * cubic. These are the stages of that cubic. */
static void fill_stages(const Sphere *sphere, double *plan) {
    const size_t size = SCRI_FIELDS * sphere->layer;
    double *stages = plan + MOMENTS * size;
    for (size_t at = 0; at < size; at++) {
        const double start = plan[at], quarter = stages[at] - start;
        const double half = plan[size + at] - start, whole = plan[2 * size + at] - start;
        const double linear = (32 * quarter - 12 * half + whole) / 3;
        const double square = 20 * half - 32 * quarter - 2 * whole;
        stages[at] = start;
        stages[size + at] = start + linear / 2;
        stages[2 * size + at] = start + (linear + square) / 2;
        stages[3 * size + at] = start + whole + (whole - linear - square) / 2;
    }
}

bool timelike_plan(const Sim *sim, double s, const WaveSource *waves, double *plan, Error *error) {
    const Sphere *sphere = sim->sphere;
    const double L = curvature_radius(&sim->options), middle = (sim->s + s) / 2;
    WaveSamples samples = {.spacing = fmax(sim->system->step_length(sim) / 2, LEAST_SPACING * L),
                           .layers = (double *)timelike_stage(sphere, plan, STAGES)};
    samples.first = middle - (WAVE_SAMPLES - 1) / 2.0 * samples.spacing;
    if (sim->boundary[SIDE_RIGHT].settings.external_wave) /* which need have no past */
        samples.first = fmax(samples.first, 0);
    double *work = samples.layers + sphere->layer * WAVE_SAMPLES * SAMPLE_LAYERS;
    Symmetry symmetry = sim->noise_amplitude > 0 ? 0 : ALL_SYMMETRIES;
    if (!sample_wave(sim, waves, &samples, &symmetry, work, error))
        return false;
    plan[symmetry_place(sim)] = symmetry;
    const bool silent = is_silent(sphere, &samples);
    if (!silent)
        deformation_exponentiate(sphere, &samples);
    for (int i = 0; i <= MOMENTS; i++) {
        double *layers = (double *)timelike_moment(sphere, plan, i);
        const double part = i < MOMENTS ? i / 2.0 : 0.25;
        if (silent)
            deformation_none(sphere, L, layers);
        else
            deformation_geometry(sphere, &samples, L, sim->s + part * (s - sim->s), layers, work);
    }
    fill_stages(sphere, plan);
    for (int i = 0; i < MOMENTS + STAGES && sim->noise_amplitude > 0; i++)
        add_noise(sim, i < MOMENTS ? i : stage_moment(i - MOMENTS),
                  (double *)timelike_moment(sphere, plan, i), work);
    return true;
}

typedef struct {
    double weight;           /* the solid angle */
    double complex slope[3]; /* of the sphere's Cartesian coordinates, as d_2 + i d_3 */
} Direction;

struct ScriReader {
    int references;
    RowPlan *rows;
    Direction *directions;
    Weyl *psi;
    double complex *fields; /* those of a row */
};

static void fill_directions(const Sim *sim, Direction *directions) {
    const int ntheta = sim->options.ntheta, nphi = sim->options.nphi;
    double quadrature[MAX_NTHETA];
    series_quadrature(ntheta, quadrature);
    for (int p = 0; p < ntheta * nphi; p++) {
        const double theta = sim_theta(sim, p % ntheta), phi = sim_phi(sim, p / ntheta);
        const double across = nphi > 1; /* in axisymmetry only z survives the sum */
        directions[p] = (Direction){2 * M_PI * quadrature[p % ntheta] / nphi,
                                    {across * (cos(theta) * cos(phi) + I * (-sin(phi))),
                                     across * (cos(theta) * sin(phi) + I * cos(phi)), -sin(theta)}};
    }
}

ScriReader *reader_new(const Sim *sim, Error *error) {
    const size_t points = (size_t)sim_sphere_points(sim);
    ScriReader *reader = memory_zeros(1, sizeof *reader, error);
    if (!reader)
        return NULL;
    *reader = (ScriReader){1, row_plan_new(series_for(-1), sim->sphere, NULL, error),
                           memory_blank(points, sizeof(Direction), error),
                           memory_blank(points, sizeof(Weyl), error),
                           memory_blank(3 * points, sizeof(double complex), error)};
    if (!reader->rows || !reader->directions || !reader->psi || !reader->fields) {
        reader_release(reader);
        return NULL;
    }
    fill_directions(sim, reader->directions);
    return reader;
}

void reader_share(ScriReader *reader) {
    if (reader)
        reader->references++;
}

void reader_release(ScriReader *reader) {
    if (!reader || --reader->references > 0)
        return;
    row_plan_free(reader->rows);
    free(reader->directions);
    free(reader->psi);
    free(reader->fields);
    free(reader);
}

const Weyl *timelike_psi(const Sim *sim, ScriReader *reader) {
    const int last = sim_end_shell(sim, SIDE_RIGHT);
    sim_gather(sim, (Range){last, last + 1}, (Range){GEOMETRY_FIELDS, EVOLVED_FIELDS},
               (Range){0, sim_sphere_points(sim)}, reader->psi->all);
    return reader->psi;
}

/* Collective. The energy, and the flow's integrals along the gradients of x, y and z and at right
 * angles to them, as the real and imaginary parts of `moments`. */
static double integrate(const Sim *sim, ScriReader *reader, double complex moments[3]) {
    const Weyl *psi = timelike_psi(sim, reader);
    double energy = 0;
    for (int p = 0; p < sim_sphere_points(sim); p++) {
        const Direction *at = &reader->directions[p];
        const StressTensor T = stress_tensor(&psi[p]);
        energy += at->weight * T.density;
        for (int a = 0; a < 3; a++)
            moments[a] += at->weight * at->slope[a] * c_value(T.flow);
    }
    return energy;
}

Bondi timelike_charges(const Sim *sim) {
    ScriReader *reader = sim->system->scri->reader(sim);
    double complex moments[3] = {0};
    const double energy = integrate(sim, reader, moments);
    return (Bondi){
        energy, {creal(moments[0]), creal(moments[1]), creal(moments[2])}, sim->following.cut.flux};
}

/* The rotation about the axis a is grad nu_a x nu. */
void timelike_angular_momentum(const Sim *sim, double J[3]) {
    ScriReader *reader = sim->system->scri->reader(sim);
    double complex moments[3] = {0};
    integrate(sim, reader, moments);
    for (int a = 0; a < 3; a++)
        J[a] = curvature_radius(&sim->options) * cimag(moments[a]);
}

void timelike_row(const Sim *sim, double *row) {
    ScriReader *reader = sim->system->scri->reader(sim);
    const Bondi totals = timelike_charges(sim);
    const size_t points = (size_t)sim_sphere_points(sim);
    double complex *density = reader->fields, *flow = density + points, *stress = flow + points;
    for (size_t p = 0; p < points; p++) {
        const StressTensor T = stress_tensor(&reader->psi[p]);
        density[p] = T.density;
        flow[p] = c_value(T.flow);
        stress[p] = c_value(T.stress);
    }
    CutSignal signal = {.head = {sim->s, sim->s, totals.energy, {0}},
                        .numbers = {sim->following.balance - sim->options.m},
                        .fields = {density, flow, stress}};
    memcpy(signal.head.momentum, totals.momentum, sizeof totals.momentum);
    row_make(reader->rows, &signal, row);
}

bool timelike_can_follow(const Sim *sim, int nrho, double *s, Error *error) {
    *s = 0;
    return !nrho || nrho == sim->options.nrho ||
           FAIL(error,
                "in anti-de Sitter space there is no hand-over at which nrho could change from %d "
                "to %d; sim:copy{ nrho = %d } gives a twin on that grid",
                sim->options.nrho, nrho, nrho);
}

bool timelike_start(Sim *sim, Error *error) {
    for (Side side = 0; side < SIDES; side++)
        sim->boundary[side].settings.mode = boundary_mode_named(sim_end(sim, side)->first_mode);
    sim->following.active = true;
    sim->following.balance = sim->options.m;
    return sim_bondi(sim, &sim->following.cut, error);
}

void timelike_account(Sim *sim, ScriReader *reader, const double *plan, const double *work) {
    const Sphere *sphere = sim->sphere;
    const double *layers = timelike_moment(sphere, plan, MOMENTS - 1);
    Following *books = &sim->following;
    books->cut = timelike_charges(sim);
    books->cut.flux = 0;
    double done = 0;
    for (int p = 0; p < sim_sphere_points(sim); p++) {
        const size_t point = sphere_point(sphere, p % sphere->ntheta, p / sphere->ntheta);
        Connection scri;
        for (size_t field = 0; field < GEOMETRY_FIELDS; field++)
            scri.all[field] = layers[field * sphere->layer + point];
        const StressTensor T = stress_tensor(&reader->psi[p]);
        books->cut.flux -= reader->directions[p].weight * stress_power(&T, &scri);
        done += reader->directions[p].weight * work[p];
    }
    books->balance = sim->options.m + done;
}
