#include "evolve/life.h"

#include "data/kinds.h"
#include "evolve/sweep.h"
#include "grid/ranks.h"
#include "grid/sphere_setup.h"
#include "physics/components.h"

#include "state/centre.h"
#include "state/items.h"

#include <stdlib.h>

static const Kernel *const kernels[WIDTHS] = {WIDTH_ADDRESSES(kernel)};

/* The halo covers all four stages, so that a step needs one exchange. */
static void place_slab(Sim *sim) {
    sim->owned = sim->held = range_part(sim_all_shells(sim), ranks_index(), ranks_count());
    for (int stage = 0; stage < 4; stage++)
        sim->held = stencils_reach(sim->stencils, sim->held);
}

/* About the most shells that any rank holds. */
static double largest_slab(const SimOptions *options) {
    const double halo = 8 * options_operator(options)->difference;
    return fmin(ceil((double)options->nrho / ranks_count()) + halo, options->nrho);
}

static bool check_memory(const SimOptions *options, double needed, Error *error) {
    const double available = memory_available(ranks_on_this_machine());
    return needed <= available ||
           FAIL(
               error,
               "nrho = %d, ntheta = %d and nphi = %d need %s of memory, and %s is available; use a "
               "smaller grid",
               options->nrho, options->ntheta, options->nphi, memory_describe(needed).text,
               memory_describe(available).text);
}

/* Two states, the fixed fields, and at most the stages that one thread keeps. */
static double running_bytes(const Sim *sim) {
    const SimOptions *options = &sim->options;
    const double points = (options->ntheta + (options->ntheta == 1 ? 7.0 : 4.0)) * options->nphi;
    const double shells = largest_slab(options), staged = 3 * fmin(shells, 16);
    return sizeof(double) * points *
               ((sim_evolved_fields(sim) + 1) * (2 * shells + staged) +
                sim_fixed_fields(sim) * shells) +
           sphere_bytes(options->ntheta, options->nphi);
}

double sim_copy_bytes(const Sim *sim) {
    const size_t shell = sim_shell_size(sim) + sim_fixed_fields(sim) * sim->sphere->layer;
    return (double)(sizeof(double) * shell) * largest_slab(&sim->options) + sizeof(Stencils);
}

/* Gives `sim` fields of its own: copies of those of `source`, or zeros. */
static bool allocate(Sim *sim, const Sim *source, Error *error) {
    const size_t shells = (size_t)range_size(sim->held);
    const struct {
        double **array;
        const double *source;
        size_t count;
    } arrays[] = {
        {&sim->shells, source ? source->shells : NULL, shells * sim_shell_size(sim)},
        {&sim->fixed, source ? source->fixed : NULL,
         shells * sim_fixed_fields(sim) * sim->sphere->layer},
        {&sim->inverse_spacings, source ? source->inverse_spacings : NULL,
         (size_t)sim->options.nrho},
    };
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) {
        *arrays[i].array =
            source ? memory_copy(arrays[i].source, arrays[i].count, sizeof(double), error)
                   : memory_zeros(arrays[i].count, sizeof(double), error);
        if (!*arrays[i].array)
            return false;
    }
    return true;
}

void sim_space_shells(Sim *sim) {
    for (int i = 0; i < sim->options.nrho; i++)
        sim->inverse_spacings[i] = 1 / radial_spacing(&sim->radial, i);
}

/* Gives a simulation that has its system, options and sphere all the rest, as zeros. */
static bool lay_out(Sim *sim, Error *error) {
    const SimOptions *options = &sim->options;
    sim->own = memory_zeros(1, sim->system->state_size, error);
    sim->stencils = memory_zeros(1, sizeof *sim->stencils, error);
    if (!sim->own || !sim->stencils)
        return false;
    sim->symmetry = 0;
    sim->radial = sim->system->radial(options);
    stencils_build(sim->stencils, options_operator(options), options->nrho,
                   sim_end(sim, SIDE_LEFT)->open);
    if (sim_end(sim, SIDE_LEFT)->open) {
        centre_release(sim->centre);
        sim->centre = centre_new(sim, error);
        if (!sim->centre)
            return false;
    }
    place_slab(sim);
    if (!allocate(sim, NULL, error))
        return false;
    sim_space_shells(sim);
    return items_allocate(sim, error);
}

static bool check_grid(const Sim *sim, Error *error) {
    return options_check(&sim->options, error) &&
           check_memory(&sim->options, running_bytes(sim), error);
}

static bool build_blank(Sim *sim, const System *system, const SimOptions *options, Error *error) {
    *sim = (Sim){.system = system, .options = *options};
    Width width = WIDTH_SCALAR;
    if (!data_check(options, error) || !check_grid(sim, error) || !width_choose(&width, error))
        return false;
    components();
    sim->kernel = kernels[width];
    sim->sphere = sphere_new(options->ntheta, options->nphi, width, DENSE_THETA_LIMIT, error);
    return sim->sphere && lay_out(sim, error);
}

static Sim *keep_if_all_ok(Sim *sim, bool ok, Error *error) {
    if (ranks_all_ok(ok, error))
        return sim;
    sim_release(sim);
    return NULL;
}

Sim *sim_new_blank(const System *system, const SimOptions *options, Error *error) {
    Sim *sim = memory_zeros(1, sizeof *sim, error);
    return keep_if_all_ok(sim, sim && build_blank(sim, system, options, error), error);
}

/* The items and the boundaries' settings. With `own`, the system's state too. */
static bool copy_items(Sim *copy, const Sim *sim, bool own, Error *error) {
    *copy = *sim;
    copy->sphere = sphere_share(sim->sphere);
    copy->centre = centre_share(sim->centre);
    copy->shells = copy->fixed = copy->inverse_spacings = copy->next = NULL;
    copy->sweep = NULL;
    copy->stencils = NULL;
    copy->own = own ? memory_copy(sim->own, 1, sim->system->state_size, error) : NULL;
    if (copy->own && sim->system->share)
        sim->system->share(copy);
    bool ok = items_unshare(copy, error) && (copy->own || !own);
    for (int side = 0; side < SIDES; side++) {
        BoundarySettings *settings = &copy->boundary[side].settings;
        if (settings->pulses)
            settings->pulses =
                memory_copy(settings->pulses, (size_t)settings->pulse_count, sizeof(Pulse), error);
        ok = ok && (settings->pulses || !settings->pulse_count);
    }
    return ok;
}

static bool build_copy(Sim *copy, const Sim *sim, Error *error) {
    const bool large = sim_copy_bytes(sim) > 64e6;
    if (!copy_items(copy, sim, true, error))
        return false;
    copy->stencils = memory_copy(sim->stencils, 1, sizeof *sim->stencils, error);
    return copy->stencils && (!large || check_memory(&sim->options, sim_copy_bytes(sim), error)) &&
           allocate(copy, sim, error);
}

Sim *sim_copy(const Sim *sim, Error *error) {
    Sim *copy = memory_zeros(1, sizeof *copy, error);
    return keep_if_all_ok(copy, copy && build_copy(copy, sim, error), error);
}

Sim *sim_new_successor(Sim *sim, const System *system, const SimOptions *options, Error *error) {
    sweep_release(sim->sweep);
    free(sim->next);
    sim->sweep = NULL;
    sim->next = NULL;
    Sim *heir = memory_zeros(1, sizeof *heir, error);
    const bool copied = heir && copy_items(heir, sim, false, error);
    if (copied) {
        heir->system = system;
        heir->options = *options;
    }
    return keep_if_all_ok(heir, copied && check_grid(heir, error) && lay_out(heir, error), error);
}

void sim_swap(Sim *sim, Sim *other) {
    const Sim held = *sim;
    *sim = *other;
    *other = held;
}

void sim_release(Sim *sim) {
    if (!sim)
        return;
    for (int side = 0; side < SIDES; side++)
        free((Pulse *)sim->boundary[side].settings.pulses);
    sweep_release(sim->sweep);
    if (sim->own && sim->system->release)
        sim->system->release(sim);
    centre_release(sim->centre);
    sphere_release(sim->sphere);
    free(sim->stencils);
    free(sim->shells);
    free(sim->next);
    free(sim->fixed);
    free(sim->inverse_spacings);
    items_release(sim);
    free(sim->own);
    free(sim);
}
