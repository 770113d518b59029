#include "measure/survey.h"

#include "base/parallel.h"
#include "grid/ranks.h"
#include "state/neighbours.h"

#include <stdlib.h>

static Needs needs_of(const bool wanted[VALUE_COUNT]) {
    Needs needs = {0};
    for (int i = 0; i < VALUE_COUNT; i++)
        if (wanted[i])
            needs.index[needs.count++] = i;
    return needs;
}

void needs_add(Needs *needs, const Quantity *const *list, int count) {
    bool wanted[VALUE_COUNT] = {false};
    for (int i = 0; i < needs->count; i++)
        wanted[needs->index[i]] = true;
    for (int q = 0; q < count; q++)
        for (int part = 0; part < 2; part++)
            for (int i = list[q]->needs[part].first; i < list[q]->needs[part].end; i++)
                wanted[i] = true;
    *needs = needs_of(wanted);
}

Needs needs_range(Range range) {
    Needs needs = {0};
    for (int i = range.first; i < range.end; i++)
        needs.index[needs.count++] = i;
    return needs;
}

static bool needs_any(const Needs *needs, Range range) {
    for (int i = 0; i < needs->count; i++)
        if (range_has(range, needs->index[i]))
            return true;
    return false;
}

bool survey_knows(const Sim *sim, const Needs *needs, int i) {
    if (!sim->system->stop_time)
        return true;
    Range used = {i, i + 1};
    if (needs_any(needs, (Range){FIRST_G, VALUE_COUNT}))
        used = stencils_reach(sim->stencils, used);
    for (int near = used.first; near < used.end; near++)
        if (sim_stopped(sim, near))
            return false;
    return true;
}

/* One thread's view of the slice, in the conformal Gauss gauge. Shells with a Cartan
 * connection are converted into a ring that is as wide as a stencil. */
typedef struct {
    const Sim *sim;
    double *ring;
    int in_ring[STENCIL_WIDTH]; /* one more than the shell's index */
    double *ghosts, *layers, *mirrored, *work;
} View;

static const double *view_shell(void *context, int i) {
    View *view = context;
    const Sim *sim = view->sim;
    if (!sim->system->fields->cartan_connection)
        return sim_shell(sim, i);
    double *shell = view->ring + (size_t)(i % STENCIL_WIDTH) * sim_shell_size(sim);
    if (view->in_ring[i % STENCIL_WIDTH] != i + 1)
        sim->kernel->to_gauss(sim->sphere, sim_shell(sim, i), shell);
    view->in_ring[i % STENCIL_WIDTH] = i + 1;
    return shell;
}

static const double *view_gauge(void *sim, int i) {
    return ((const Sim *)sim)->system->gauge(sim, i).layers;
}

static void fill_fields(View *view, const Needs *needs, int i) {
    const Sim *sim = view->sim;
    const Sphere *sphere = sim->sphere;
    const double *shell =
        needs_any(needs, (Range){0, GEOMETRY_FIELDS}) ? view_shell(view, i) : sim_shell(sim, i);
    for (int n = 0; n < needs->count && needs->index[n] < EVOLVED_FIELDS; n++)
        for (size_t point = 0; point < sphere->points; point++)
            view->layers[(size_t)needs->index[n] * sphere->layer + point] =
                shell[shell_index(sphere, needs->index[n], point)];
    if (!needs_any(needs, (Range){EVOLVED_FIELDS, POINT_FIELDS}))
        return;
    for (size_t point = 0; point < sphere->points; point++) {
        const Gauge gauge = sim_gauge_now(sim, i, point);
        for (size_t field = 0; field < GAUGE_FIELDS; field++)
            view->layers[(EVOLVED_FIELDS + field) * sphere->layer + point] = gauge.all[field];
    }
}

static void fill_time_vector(const View *view, int i) {
    const Sim *sim = view->sim;
    const size_t layer = sim->sphere->layer;
    double *layers = view->layers + FIRST_TIME_VECTOR * layer;
    if (sim->system->time_vector)
        sim->system->time_vector(sim, i, layers, view->work);
    for (size_t at = 0; !sim->system->time_vector && at < (FIRST_G - FIRST_TIME_VECTOR) * layer;
         at++)
        layers[at] = at < layer;
}

static void fill_layers(View *view, const Needs *needs, int i) {
    const Sim *sim = view->sim;
    const size_t layer = sim->sphere->layer;
    if (needs_any(needs, (Range){FIRST_TIME_VECTOR, FIRST_G}))
        fill_time_vector(view, i);
    if (needs_any(needs, (Range){FIRST_G, FIRST_CONSTRAINT})) {
        /* Of the neighbours G reads only psi, which needs no converting. */
        Neighbourhood here = neighbourhood_as(
            sim, GHOST_WEYL, i, (ShellSource){present_shell, (Sim *)sim, view->ghosts});
        here.shell = view_shell(view, i);
        sim->kernel->weyl_constraint(&here, view->layers + FIRST_G * layer, view->work);
    }
    if (!needs_any(needs, (Range){FIRST_CONSTRAINT, VALUE_COUNT})) {
        fill_fields(view, needs, i);
        return;
    }
    const Needs all = needs_range((Range){0, POINT_FIELDS});
    fill_fields(view, &all, i);
    const Neighbourhood here =
        neighbourhood_as(sim, GHOST_VIEW, i, (ShellSource){view_shell, view, view->ghosts});
    const double *gauges[STENCIL_WIDTH];
    gather_as(sim, GHOST_GAUGE, here.stencil, i,
              (ShellSource){view_gauge, (Sim *)sim, view->ghosts + sim_ghost_size(sim)}, gauges);
    sim->kernel->constraints(&here, gauges, sim->system->gauge(sim, i).time, view->layers,
                             view->layers + FIRST_CONSTRAINT * layer, view->work);
}

/* The layers of the ghost shell i < 0, from those of its image. */
static void mirror_layers(View *view, const Needs *needs, int i) {
    const Sphere *sphere = view->sim->sphere;
    const Component *at = components()->at;
    bool read[VALUE_COUNT] = {false};
    for (int n = 0; n < needs->count; n++)
        read[needs->index[n] + at[needs->index[n]].reflection.shift] = true;
    const Needs images = needs_of(read);
    fill_layers(view, &images, -1 - i);
    for (int n = 0; n < needs->count; n++) {
        const int index = needs->index[n];
        const Reflection reflection = at[index].reflection;
        sphere->kernel->antipode(sphere, view->sim->centre->ball->half_turn,
                                 reflection.negated ? -1 : 1, 1,
                                 view->layers + (size_t)(index + reflection.shift) * sphere->layer,
                                 view->mirrored + (size_t)index * sphere->layer);
    }
}

static size_t mirrored_size(const Sim *sim, const Survey *survey) {
    return survey->shells.first < 0 ? VALUE_COUNT * sim->sphere->layer : 0;
}

static size_t ring_size(const Sim *sim) {
    return sim->system->fields->cartan_connection ? STENCIL_WIDTH * sim_shell_size(sim) : 0;
}

typedef struct {
    const Sim *sim;
    const Survey *survey;
    Range mine;
    int parts;
    size_t part_size;
    double *memory, *items;
} Job;

static void run_part(void *context, int part) {
    const Job *job = context;
    const Survey *survey = job->survey;
    const Sphere *sphere = job->sim->sphere;
    View view = {.sim = job->sim, .ring = job->memory + (size_t)part * job->part_size};
    view.ghosts = view.ring + ring_size(job->sim);
    view.mirrored = view.ghosts + 2 * sim_ghost_size(job->sim);
    view.layers = view.mirrored + mirrored_size(job->sim, survey);
    view.work = view.layers + VALUE_COUNT * sphere->layer;
    const Range shells = range_part(job->mine, part, job->parts);
    for (int i = shells.first; i < shells.end; i++) {
        if (!survey_knows(job->sim, survey->needs, i))
            continue;
        if (i < 0)
            mirror_layers(&view, survey->needs, i);
        else
            fill_layers(&view, survey->needs, i);
        double *item = job->items + (size_t)(i - survey->shells.first) * survey->item_size;
        survey->visit(survey->context,
                      (Visit){i < 0 ? view.mirrored : view.layers, item, view.work});
    }
}

double *survey_run(const Sim *sim, const Survey *survey, Error *error) {
    const Sphere *sphere = sim->sphere;
    const size_t doubles = ring_size(sim) + 2 * sim_ghost_size(sim) + mirrored_size(sim, survey) +
                           (VALUE_COUNT + CONSTRAINT_LAYERS) * sphere->layer + sphere->work +
                           survey->scratch +
                           (sim->system->time_vector ? sim->system->scheme->work_size(sim) : 0);
    Job job = {.sim = sim, .survey = survey, .mine = range_overlap(survey->shells, sim->owned)};
    const Range ghosts = {survey->shells.first, int_min(survey->shells.end, 0)};
    if (sim->owned.first == 0)
        job.mine.first = survey->shells.first;
    job.parts = sim_threads_for(sim, range_size(job.mine));
    job.part_size = (doubles / LINE_DOUBLES + 1) * LINE_DOUBLES;
    job.memory = memory_blank((size_t)job.parts * job.part_size, sizeof(double), error);
    job.items =
        memory_zeros((size_t)range_size(survey->shells), survey->item_size * sizeof(double), error);
    ranks_expect_same(survey->needs, sizeof *survey->needs);
    ranks_expect_same(&survey->shells, sizeof survey->shells);
    ranks_expect_same(&survey->item_size, sizeof survey->item_size);
    const bool ok = job.memory && job.items;
    if (ranks_all_ok(ok, error) && ok) {
        parallel_run(job.parts, run_part, &job);
        const size_t ghost_items = (size_t)range_size(ghosts) * survey->item_size;
        if (ghost_items > 0)
            ranks_broadcast(job.items, ghost_items * sizeof(double), 0);
        ranks_gather(job.items + ghost_items, survey->item_size * sizeof(double),
                     range_overlap(survey->shells, sim_all_shells(sim)), sim->options.nrho);
    } else {
        free(job.items);
        job.items = NULL;
    }
    free(job.memory);
    return job.items;
}

typedef struct {
    const Sphere *sphere;
    int count;
} Collection;

static void collect(const void *context, Visit shell) {
    const Collection *collection = context;
    const Sphere *sphere = collection->sphere;
    for (int k = 0; k < sphere->nphi; k++)
        for (int j = 0; j < sphere->ntheta; j++, shell.item += VALUE_COUNT)
            for (int index = 0; index < collection->count; index++)
                shell.item[index] =
                    shell.layers[(size_t)index * sphere->layer + sphere_point(sphere, j, k)];
}

Values *survey_values(const Sim *sim, Range shells, int count, Error *error) {
    const Needs needs = needs_range((Range){0, count});
    const Survey survey = {.needs = &needs,
                           .shells = shells,
                           .item_size = (size_t)sim_sphere_points(sim) * VALUE_COUNT,
                           .visit = collect,
                           .context = &(Collection){sim->sphere, count}};
    return (Values *)survey_run(sim, &survey, error);
}
