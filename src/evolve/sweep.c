#include "evolve/sweep.h"

#include "base/parallel.h"
#include "grid/ranks.h"
#include "state/neighbours.h"
#include "state/symmetry.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* The stages of the boundary fields that a worker keeps: the three inner ones, then a rate. */
enum { BOUNDARY_RATE = LAST_STAGE, BOUNDARY_SLOTS };

enum { AWAY = -1 }; /* of a worker that has not begun, or has left */

/* Even workers sweep to the right, and odd ones to the left, toward their partners. */
typedef struct {
    _Alignas(CACHE_LINE) atomic_int unclaimed; /* shells left to the pair that this worker leads */
    atomic_int finished; /* the stages that it has taken to their end, or AWAY */
    int direction;
    double *rings[LAST_STAGE];
    double *boundaries; /* [side][slot] */
    double *work, *ghosts;
    int due[STAGES], stop[STAGES]; /* each stage's next shell, and the first that is not its own */
    Summary summary;
} Worker;

struct Sweep {
    int ring_size[LAST_STAGE];
    size_t shell_size;
    size_t slot_size; /* of a ring, whose shells overlap by what the system does not keep */
    void *plan;
    double *boundaries; /* [side][old or new] */

    int worker_count;
    Worker workers[];
};

typedef struct {
    const Sim *sim;
    const Scheme *scheme;
    double dt;
    Symmetry symmetry;
    BoundaryFields boundaries[SIDES];
} Job;

static size_t boundary_size(const Sim *sim) {
    return 2 * sim->sphere->layer * MOST_BOUNDARY_FIELDS;
}

/* A stage's result stays until the next stage has passed it, and until the last has blended it. */
static void size_rings(const Sim *sim, int ring_size[LAST_STAGE]) {
    for (int i = sim->owned.first; i < sim->owned.end; i++) {
        Range ahead = {i, i + 1};
        for (int stage = LAST_STAGE - 1; stage >= 0; stage--) {
            ahead = stencils_reach(sim->stencils, ahead);
            ring_size[stage] =
                int_max(ring_size[stage], int_max(ahead.end - i, i + 1 - ahead.first));
        }
    }
    for (int i = sim->held.first; i < sim->held.end; i++) {
        const Range behind = stencils_reach(sim->stencils, (Range){i, sim->options.nrho});
        const Range ahead = stencils_reach(sim->stencils, (Range){0, i + 1});
        for (int stage = 0; stage < LAST_STAGE; stage++)
            ring_size[stage] = int_max(ring_size[stage], ahead.end - behind.first);
    }
}

static bool equip(const Sim *sim, const Scheme *scheme, const Sweep *sweep, Worker *worker,
                  Error *error) {
    const size_t overlap = sweep->shell_size - sweep->slot_size;
    const size_t boundaries = boundary_size(sim) * SIDES * BOUNDARY_SLOTS;
    size_t rings = overlap;
    for (int stage = 0; stage < LAST_STAGE; stage++)
        rings += (size_t)sweep->ring_size[stage] * sweep->slot_size;
    double *memory = memory_zeros(rings + boundaries + sim_ghost_size(sim) + scheme->work_size(sim),
                                  sizeof *memory, error);
    if (!memory)
        return false;
    for (int stage = 0; stage < LAST_STAGE; stage++) {
        worker->rings[stage] = memory;
        memory += (size_t)sweep->ring_size[stage] * sweep->slot_size;
    }
    worker->boundaries = memory + overlap;
    worker->ghosts = worker->boundaries + boundaries;
    worker->work = worker->ghosts + sim_ghost_size(sim);
    return true;
}

void sweep_release(Sweep *sweep) {
    if (!sweep)
        return;
    for (int i = 0; i < sweep->worker_count; i++)
        free(sweep->workers[i].rings[0]);
    free(sweep->plan);
    free(sweep->boundaries);

    free(sweep);
}

static Sweep *sweep_new(const Sim *sim, const Scheme *scheme, Error *error) {
    const int workers = sim_threads_for(sim, range_size(sim->owned));
    Sweep *sweep = memory_zeros(1, sizeof *sweep + (size_t)workers * sizeof(Worker), error);
    if (!sweep)
        return NULL;
    sweep->worker_count = workers;
    sweep->shell_size = sim_shell_size(sim);
    const bool redoes = scheme->redoes_geometry && scheme->redoes_geometry(sim->sphere);
    sweep->slot_size = odd_lines(sweep->shell_size - (redoes ? shell_psi(sim->sphere) : 0));
    size_rings(sim, sweep->ring_size);
    sweep->plan = memory_zeros(1, scheme->plan_bytes(sim), error);
    sweep->boundaries = memory_zeros(boundary_size(sim) * SIDES * 2, sizeof(double), error);
    bool ok = sweep->plan && sweep->boundaries;
    for (int i = 0; ok && i < workers; i++)
        ok = equip(sim, scheme, sweep, &sweep->workers[i], error);
    if (ok)
        return sweep;
    sweep_release(sweep);
    return NULL;
}

/* Shell i after `done` stages: the old state, a ring, or the new state. */
static double *staged_shell(const Sim *sim, const Worker *worker, int done, int i) {
    const Sweep *sweep = sim->sweep;
    if (done == 0 || done == STAGES)
        return (done ? sim->next : sim->shells) + (size_t)(i - sim->held.first) * sweep->shell_size;
    return worker->rings[done - 1] + (size_t)(i % sweep->ring_size[done - 1]) * sweep->slot_size;
}

typedef struct {
    const Sim *sim;
    const Worker *worker;
    int stage;
    const double *own; /* the last shell, in the worker's own ring */
} Reader;

/* A shell that the stage reads. Those past the worker's own are its partner's. */
static inline const double *read_shell(void *context, int i) {
    Reader *reader = context;
    const Worker *worker = reader->worker;
    const Sweep *sweep = reader->sim->sweep;
    const int before = reader->stage - 1;
    if (before < 0 || !reader->own)
        reader->own = staged_shell(reader->sim, worker, reader->stage, i);
    else if ((reader->own += sweep->slot_size) == /* NOLINT(bugprone-assignment-in-if-condition) */
             worker->rings[before] + (size_t)sweep->ring_size[before] * sweep->slot_size)
        reader->own = worker->rings[before];
    const bool partners = before >= 0 && (i - worker->stop[before]) * worker->direction >= 0;
    return partners ? staged_shell(reader->sim, worker + worker->direction, reader->stage, i)
                    : reader->own;
}

static double *worker_boundary(const Sim *sim, const Worker *worker, Side side, int slot) {
    return worker->boundaries + (size_t)((int)side * BOUNDARY_SLOTS + slot) * boundary_size(sim);
}

static double *staged_boundary(const Sim *sim, const Worker *worker, Side side, int done) {
    if (done == 0 || done == STAGES)
        return sim->sweep->boundaries +
               (size_t)(2 * (int)side + done / STAGES) * boundary_size(sim);
    return worker_boundary(sim, worker, side, done - 1);
}

static void advance_boundary(const Job *job, const Worker *worker, Side side, int stage) {
    const Sim *sim = job->sim;
    const double *y[STAGES], *rate = worker_boundary(sim, worker, side, BOUNDARY_RATE);
    for (int done = 0; done < STAGES; done++)
        y[done] = staged_boundary(sim, worker, side, done);
    double *out = staged_boundary(sim, worker, side, stage + 1);
    const double step = stage_step(stage) * job->dt;
    for (size_t p = 0; p < 2 * sim->sphere->layer * job->boundaries[side].fields; p++)
        out[p] = (stage == LAST_STAGE ? RK4_BLEND(y[0][p], y[1][p], y[2][p], y[3][p]) : y[0][p]) +
                 step * rate[p];
    symmetrise_layers(sim->sphere, job->symmetry, job->boundaries[side].parity,
                      2 * (int)job->boundaries[side].fields, out);
}

/* Whole shells are read by the boundary conditions, and by the ghosts past a centre. */
static bool is_read_whole(const Sim *sim, int i) {
    const int last = sim_end_shell(sim, SIDE_RIGHT);
    return !sphere_needs_north_only(sim->sphere) || i < stencil_at(sim->stencils, 0)->width ||
           i > last - stencil_at(sim->stencils, last)->width;
}

static void run_stage(const Job *job, Worker *worker, int stage, int i) {
    const Sim *sim = job->sim;
    const Side side = i == 0 ? SIDE_LEFT : SIDE_RIGHT;
    const bool has_boundary = i == sim_end_shell(sim, side) && job->boundaries[side].fields > 0;
    Reader reader = {sim, worker, stage, NULL};
    Stage work = {
        .here = sim_neighbourhood(sim, i, (ShellSource){read_shell, &reader, worker->ghosts}),
        .shell = i,
        .index = stage,
        .s = sim->s,
        .dt = job->dt,
        .output = staged_shell(sim, worker, stage + 1, i),
        .symmetry = job->symmetry,
        .north_only = job->symmetry & EQUATORIAL && stage < LAST_STAGE && !is_read_whole(sim, i),
        .boundary = has_boundary ? staged_boundary(sim, worker, side, stage) : NULL,
        .boundary_rate = has_boundary ? worker_boundary(sim, worker, side, BOUNDARY_RATE) : NULL,
        .summary = stage == LAST_STAGE ? &worker->summary : NULL,
        .work = worker->work,
    };
    for (int done = 0; done <= stage; done++)
        work.states[done] = staged_shell(sim, worker, done, i);
    job->scheme->stage(sim, sim->sweep->plan, &work);
    if (has_boundary)
        advance_boundary(job, worker, side, stage);
}

/* The shells of the pair of workers that `part` belongs to. */
static Range pair_shells(const Sim *sim, int part) {
    const int count = sim->sweep->worker_count, leader = part - part % 2;
    return (Range){range_part(sim->owned, leader, count).first,
                   range_part(sim->owned, int_min(leader + 1, count - 1), count).end};
}

static bool has_partner(const Sim *sim, int part) {
    return part % 2 || part + 1 < sim->sweep->worker_count;
}

/* A worker starts with the stages outside its pair's shells that those depend on. One without a
 * partner has the rest as well. */
static void start_worker(const Sim *sim, int part) {
    Worker *worker = &sim->sweep->workers[part];
    const bool alone = !has_partner(sim, part);
    Range shells = pair_shells(sim, part);
    worker->direction = part % 2 ? -1 : 1;
    worker->summary = (Summary){0};
    atomic_store(&worker->finished, AWAY);
    atomic_store(&worker->unclaimed, alone ? 0 : range_size(shells));
    for (int stage = LAST_STAGE; stage >= 0; stage--) {
        worker->due[stage] = part % 2 ? shells.end - 1 : shells.first;
        worker->stop[stage] = alone ? shells.end : worker->due[LAST_STAGE];
        shells = stencils_reach(sim->stencils, shells);
    }
}

/* Whether the worker has a shell left for this stage, and all of its input is there. Both of the
 * pair have `finished` the first stages. */
static bool is_ready(const Job *job, const Worker *worker, int stage, int finished) {
    const int i = worker->due[stage];
    if (i == worker->stop[stage] || stage <= finished)
        return i != worker->stop[stage];
    const Stencil *stencil = stencil_at(job->sim->stencils, i);
    const int first = i - stencil->behind, before = worker->due[stage - 1];
    return worker->direction > 0 ? before >= first + stencil->width : before < int_max(first, 0);
}

static bool claim_shell(Worker *worker) {
    Worker *leader = worker->direction > 0 ? worker : worker - 1;
    if (atomic_fetch_sub_explicit(&leader->unclaimed, 1, memory_order_relaxed) <= 0)
        return false;
    for (int stage = 0; stage < STAGES; stage++)
        worker->stop[stage] += worker->direction;
    return true;
}

/* Runs the latest stage that is ready, which keeps the rings short, until none is. */
static void run_ready(const Job *job, Worker *worker, int finished) {
    for (int stage = LAST_STAGE; stage >= 0; stage--)
        if (is_ready(job, worker, stage, finished)) {
            run_stage(job, worker, stage, worker->due[stage]);
            worker->due[stage] += worker->direction;
            stage = STAGES;
        }
}

/* A partner that is away is not waited for, since it may need this very thread to run. */
static bool await_partner(const Worker *partner, int stages) {
    for (long turn = 0;; turn++) {
        const int finished = atomic_load(&partner->finished);
        if (finished == AWAY || finished >= stages)
            return finished != AWAY;
        parallel_pause(turn);
    }
}

static void run_part(void *context, int part) {
    const Job *job = context;
    Worker *worker = &job->sim->sweep->workers[part];
    atomic_store(&worker->finished, 0);
    do
        run_ready(job, worker, 0);
    while (claim_shell(worker));
    for (int stage = 1; stage < STAGES && has_partner(job->sim, part); stage++) {
        atomic_store(&worker->finished, stage);
        if (!await_partner(worker + worker->direction, stage)) {
            atomic_store(&worker->finished, AWAY);
            return;
        }
        run_ready(job, worker, stage);
    }
}

static void run_workers(Job *job) {
    Sweep *sweep = job->sim->sweep;
    for (int part = 0; part < sweep->worker_count; part++)
        start_worker(job->sim, part);
    parallel_run(sweep->worker_count, run_part, job);

    /* What is left of the pairs that missed each other. */
    for (int stage = 1; stage < STAGES; stage++)
        for (int part = 0; part < sweep->worker_count; part++)
            run_ready(job, &sweep->workers[part], stage);
}

/* Fills sim->next, and sums it up. The simulation itself is not changed. */
static Summary sweep_run(Job *job) {
    const Sim *sim = job->sim;
    for (Side side = 0; side < SIDES; side++) {
        const BoundaryFields boundary = job->boundaries[side] =
            job->scheme->boundary_fields(sim, side);
        for (size_t i = 0; i < boundary.fields; i++)
            complex_field_pad(sim->sphere, boundary.values + 2 * i * sim_sphere_points(sim),
                              staged_boundary(sim, NULL, side, 0) + 2 * i * sim->sphere->layer);
    }
    run_workers(job);
    Summary summary = {0};
    for (int i = 0; i < sim->sweep->worker_count; i++)
        summary_merge(&summary, &sim->sweep->workers[i].summary);
    ranks_max(summary.all, SUMMARY_FIELDS);
    return summary;
}

static void accept_boundary(const Sim *sim, Side side, BoundaryFields boundary) {
    const size_t size = 2 * (size_t)sim_sphere_points(sim);
    for (size_t i = 0; i < boundary.fields; i++)
        complex_field_unpad(sim->sphere,
                            staged_boundary(sim, NULL, side, STAGES) + 2 * i * sim->sphere->layer,
                            boundary.values + i * size);
    if (boundary.fields > 0)
        ranks_broadcast(boundary.values, boundary.fields * size * sizeof(double),
                        sim_owner(sim, sim_end_shell(sim, side)));
}

/* Stages without twist leave its fields alone, so those must be zeros wherever they write. */
static void clear_outputs(const Sim *sim) {
    const Sweep *sweep = sim->sweep;
    memset(sim->next, 0, sizeof(double) * sweep->shell_size * range_size(sim->held));
    for (const Worker *worker = sweep->workers; worker < sweep->workers + sweep->worker_count;
         worker++)
        memset(worker->rings[0], 0,
               sizeof(double) * (size_t)(worker->boundaries - worker->rings[0]));
}

bool sweep_step(Sim *sim, double s, const WaveSource *waves, Error *error) {
    const Scheme *scheme = sim->system->scheme;
    const bool twist_cleared = sim->twist_cleared && sim->next && sim->sweep;
    if (!sim_need_next(sim, error))
        return false;
    if (!sim->sweep)
        sim->sweep = sweep_new(sim, scheme, error);
    if (!ranks_all_ok(sim->sweep != NULL, error) || !sim->sweep ||
        !scheme->plan(sim, s, waves, sim->sweep->plan, error))
        return false;

    Job job = {.sim = sim, .scheme = scheme, .dt = s - sim->s, .symmetry = sim_symmetry(sim)};
    if (job.symmetry)
        job.symmetry &= symmetry_of_all_ranks(scheme->plan_symmetry(sim, sim->sweep->plan));
    if (job.symmetry & NO_TWIST && !twist_cleared)
        clear_outputs(sim);
    const Summary summary = sweep_run(&job);
    if (!scheme->check(sim, &summary, s, error))
        return false;

    /* The old state becomes `next`. Unless a step cleared it, some of its zeros may be -0. */
    sim->twist_cleared = job.symmetry & sim->symmetry & NO_TWIST;
    sim_accept_next(sim, &summary);
    sim->symmetry = job.symmetry;
    for (Side side = 0; side < SIDES; side++)
        accept_boundary(sim, side, job.boundaries[side]);
    if (scheme->accept)
        scheme->accept(sim, sim->sweep->plan);
    return true;
}
