/* Each shell that is needed is laid out once, by points, and interpolated spectrally to the
 * directions that need it. Eight shells then make the value at a place. */
#include "particles/surroundings.h"

#include "base/parallel.h"
#include "grid/ranks.h"
#include "grid/series.h"
#include "physics/components.h"
#include "physics/so42.h"
#include "state/centre.h"
#include "state/state.h"

#include <stdlib.h>
#include <string.h>

double place_origin(const Sim *sim) {
    return sim->radial.left > 0 ? 0 : sim->radial.left - sim->radial.width;
}

Place place_from_angles(double origin, double rho, double theta, double phi) {
    const double st = sin(theta), ct = cos(theta), sp = sin(phi), cp = cos(phi);
    return (Place){rho,
                   rho - origin,
                   theta,
                   phi,
                   {{st * cp, st * sp, ct}, {ct * cp, ct * sp, -st}, {-sp, cp, 0}}};
}

Place place_from_cartesian(double origin, const double X[3], double near_theta, double near_phi) {
    const double across = sqrt(X[0] * X[0] + X[1] * X[1]), R = sqrt(dot(X, X));
    const double turn = across > 1e-12 * R ? remainder(atan2(X[1], X[0]) - near_phi, 2 * M_PI) : 0;
    return place_from_angles(origin, origin + R, R > 0 ? atan2(across, X[2]) : near_theta,
                             near_phi + turn);
}

/* With no nodes where the fields are not known. Inside the first shell of a ball it extrapolates.
 */
static Lagrange weigh_shells(const Sim *sim, double rho) {
    const double index = sim_rho_index(sim, rho);
    const int below = int_max((int)floor(index), 0), above = (int)ceil(index);
    if (sim_stopped(sim, below) || sim_stopped(sim, above))
        return (Lagrange){0};
    Range usable = {below, above + 1};
    while (usable.first > int_max(below - LAGRANGE_POINTS, 0) &&
           !sim_stopped(sim, usable.first - 1))
        usable.first--;
    while (usable.end < int_min(above + LAGRANGE_POINTS, sim->options.nrho) &&
           !sim_stopped(sim, usable.end))
        usable.end++;
    return lagrange_at(index, usable);
}

bool surroundings_known(const Sim *sim, double rho) {
    return !sim->system->stop_time || range_size(weigh_shells(sim, rho).nodes) > 0;
}

/* A point's fields, sorted: those that are even over the poles, then the odd ones. */
enum { HALF = 32, SORTED = 2 * HALF, BLOCK = 16 };

enum {
    FIRST_PSI = FIELD_INDEX(Surroundings, psi),
    FIRST_GAUGE = FIELD_INDEX(Surroundings, gauge),
    FIRST_TIME = FIELD_INDEX(Surroundings, time),
};

_Static_assert(FIRST_PSI == FIELD_INDEX(Geometry, p), "they begin as a Geometry does");

/* Which of a Point's fields this is; for those before FIRST_TIME. */
static int point_field(int field) {
    return field < FIRST_PSI ? field : field - FIRST_PSI + GEOMETRY_FIELDS;
}

typedef struct {
    const Sim *sim;
    int count;
    int slot[SURROUNDING_FIELDS]; /* where each field is sorted to */
    Lagrange *radial;             /* by place */
    double *angular;              /* [place][parity][direction] */
    double *values;               /* [place][node][slot] */
    int *shells, shell_count;     /* those of this rank that are needed */
    int parts;
    size_t part_size;
    double *memory;
} Job;

static void sort_fields(Job *job) {
    int next[2] = {0, HALF};
    for (int field = 0; field < SURROUNDING_FIELDS; field++)
        job->slot[field] = next[field < FIRST_TIME ? components()->odd[point_field(field)]
                                                   : so42_is_odd[field - FIRST_TIME]]++;
}

/* The Fourier modes of even m have a field's own parity in theta, and those of odd m the other. */
static void weigh_directions(const Sphere *sphere, const Place *place, double *weights) {
    const int ntheta = sphere->ntheta, nphi = sphere->nphi;
    double theta[2 * MAX_NTHETA], phi[2 * MAX_NPHI];
    series_weights(ntheta, place->theta, theta);
    series_phi_weights(nphi, place->phi, phi);
    for (int odd = 0; odd < 2; odd++)
        for (int k = 0; k < nphi; k++)
            for (int j = 0; j < ntheta; j++)
                *weights++ =
                    phi[k] * theta[odd * ntheta + j] + phi[nphi + k] * theta[!odd * ntheta + j];
}

static size_t table_size(const Sim *sim) {
    return (size_t)sim_sphere_points(sim) * SORTED;
}

/* table[direction][slot]. `work` holds a shell, the layers of an So42, and the scheme's work. */
static void lay_out_shell(const Job *job, int i, double *table, double *work) {
    const Sim *sim = job->sim;
    const Sphere *sphere = sim->sphere;
    const double *shell = sim_shell(sim, i), R = sim_rho(sim, i) - place_origin(sim);
    double *time = work + sim_shell_size(sim);
    if (sim->system->fields->cartan_connection) {
        sim->kernel->to_gauss(sphere, shell, work);
        shell = work;
    }
    if (sim->system->time_vector)
        sim->system->time_vector(sim, i, time, time + SO42_FIELDS * sphere->layer);
    for (int k = 0; k < sphere->nphi; k++)
        for (int j = 0; j < sphere->ntheta; j++, table += SORTED) {
            const size_t point = sphere_point(sphere, j, k);
            Surroundings x = {.gauge = sim_gauge_now(sim, i, point), .time.theta0 = 1};
            EACH (field, FIRST_GAUGE)
                x.all[field] = shell[shell_index(sphere, point_field(field), point)];
            for (int field = FIRST_TIME; sim->system->time_vector && field < SURROUNDING_FIELDS;
                 field++)
                x.all[field] = time[(size_t)(field - FIRST_TIME) * sphere->layer + point];
            EACH (a, 3) {
                x.W[a][1] += x.v[a];
                x.W[a][2] -= x.t[a];
                x.t[a] *= R;
                x.v[a] *= R;
            }
            EACH (field, SURROUNDING_FIELDS)
                table[job->slot[field]] = x.all[field];
        }
}

static void interpolate_directions(const double *table, const double *weights, size_t directions,
                                   double *values) {
    for (size_t first = 0; first < SORTED; first += BLOCK) {
        double sum[BLOCK] = {0};
        const double *weight = weights + first / HALF * directions;
        for (size_t p = 0; p < directions; p++)
            EACH (i, BLOCK)
                sum[i] += weight[p] * table[p * SORTED + first + (size_t)i];
        memcpy(values + first, sum, sizeof sum);
    }
}

static double *node_values(const Job *job, int place, int node) {
    return job->values + ((size_t)place * LAGRANGE_POINTS + (size_t)node) * SORTED;
}

static void run_part(void *context, int part) {
    const Job *job = context;
    const size_t directions = (size_t)sim_sphere_points(job->sim);
    double *table = job->memory + (size_t)part * job->part_size;
    memset(table, 0, table_size(job->sim) * sizeof *table);
    for (int n = part; n < job->shell_count; n += job->parts) {
        const int i = job->shells[n];
        lay_out_shell(job, i, table, table + table_size(job->sim));
        for (int place = 0; place < job->count; place++)
            if (range_has(job->radial[place].nodes, i))
                interpolate_directions(table, job->angular + 2 * directions * (size_t)place,
                                       directions,
                                       node_values(job, place, i - job->radial[place].nodes.first));
    }
}

/* Weighs the places, and lists the shells, which start as zeros. */
static void plan_job(Job *job, const Place *places) {
    const Sim *sim = job->sim;
    sort_fields(job);
    for (int place = 0; place < job->count; place++) {
        job->radial[place] = weigh_shells(sim, places[place].rho);
        weigh_directions(sim->sphere, &places[place],
                         job->angular + 2 * (size_t)sim_sphere_points(sim) * (size_t)place);
        for (int i = job->radial[place].nodes.first; i < job->radial[place].nodes.end; i++)
            job->shells[i] = 1;
    }
    for (int i = sim->owned.first; i < sim->owned.end; i++)
        if (job->shells[i])
            job->shells[job->shell_count++] = i;
}

static void interpolate_shells(const Job *job, int place, Surroundings *found) {
    const Lagrange *radial = &job->radial[place];
    double sum[SORTED] = {0};
    for (int node = 0; node < range_size(radial->nodes); node++) {
        const double *values = node_values(job, place, node);
        for (int slot = 0; slot < SORTED; slot++)
            sum[slot] += radial->weight[node] * values[slot];
    }
    for (int field = 0; field < SURROUNDING_FIELDS; field++)
        found->all[field] = range_size(radial->nodes) ? sum[job->slot[field]] : NAN;
}

/* Each value is worked out by one rank, and is minus infinity on the others until all have it. */
static void run_job(Job *job, const Place *places, Surroundings *found) {
    const int values = job->count * LAGRANGE_POINTS * SORTED;
    plan_job(job, places);
    for (int i = 0; i < values && ranks_count() > 1; i++)
        job->values[i] = -INFINITY;
    job->parts = int_min(job->parts, sim_threads_for(job->sim, job->shell_count));
    parallel_run(job->parts, run_part, job);
    ranks_max(job->values, values);
    for (int place = 0; place < job->count; place++)
        interpolate_shells(job, place, &found[place]);
}

bool surroundings_at(const Sim *sim, const Place *places, int count, Surroundings *found,
                     Error *error) {
    const size_t work = sim_shell_size(sim) + SO42_FIELDS * sim->sphere->layer +
                        (sim->system->time_vector ? sim->system->scheme->work_size(sim) : 0);
    const size_t size = (size_t)count;
    Job job = {.sim = sim, .count = count};
    job.parts = sim_threads_for(sim, int_min(range_size(sim->owned), count * LAGRANGE_POINTS));
    job.part_size = odd_lines(table_size(sim) + work);
    job.memory = memory_blank((size_t)job.parts, job.part_size * sizeof(double), error);
    job.radial = memory_blank(size, sizeof *job.radial, error);
    job.angular = memory_blank(2 * size, sizeof(double) * (size_t)sim_sphere_points(sim), error);
    job.values = memory_blank(size, sizeof(double) * LAGRANGE_POINTS * SORTED, error);
    job.shells = memory_zeros((size_t)sim->options.nrho, sizeof *job.shells, error);
    ranks_expect_same(places, size * sizeof *places);
    const bool held = job.memory && job.radial && job.angular && job.values && job.shells;
    const bool ok = ranks_all_ok(held, error) && held;
    if (ok)
        run_job(&job, places, found);
    free(job.memory);
    free(job.radial);
    free(job.angular);
    free(job.values);
    free(job.shells);
    return ok;
}
