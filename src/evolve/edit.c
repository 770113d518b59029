#include "evolve/edit.h"

#include "base/random.h"
#include "evolve/boundary.h"
#include "evolve/health.h"
#include "grid/ranks.h"
#include "physics/connection.h"
#include "state/neighbours.h"
#include "state/symmetry.h"

#include <stdlib.h>
#include <string.h>

/* An edit works on a draft: a view of the simulation whose shells are a copy, in `next`. */
static bool open_draft(Sim *sim, Sim *draft, Error *error) {
    if (!sim_need_next(sim, error))
        return false;
    memcpy(sim->next, sim->shells, sizeof(double) * sim_shell_size(sim) * range_size(sim->held));
    *draft = *sim;
    draft->shells = sim->next;
    return true;
}

bool sim_project(const Sim *draft, Range fields, Error *error) {
    const Sphere *sphere = draft->sphere;
    double *work = memory_blank(sphere->work, sizeof *work, error);
    if (!work)
        return false;
    for (int i = draft->owned.first; i < draft->owned.end; i++)
        for (int k = 0; k < 5; k++)
            if (range_has(fields, GEOMETRY_FIELDS + 2 * k))
                sphere->kernel->project(sim_sphere_of(draft, i), 1, 2 - k,
                                        sim_field(draft, i, GEOMETRY_FIELDS + 2 * k, 0), work);
    free(work);
    return true;
}

static bool close_draft(Sim *sim, Sim *draft, bool ok, Range fields, const char *what,
                        Error *error) {
    if (!ranks_all_ok(ok && sim_project(draft, fields, error), error))
        return false;
    sim_symmetrise(draft, sim_symmetry(sim), FIELDS_SET);
    const Summary summary = sim_measure(sim, sim->next);
    if (!health_check_data(sim, &summary, what, error))
        return false;
    sim_accept_next(sim, &summary);
    for (Side side = 0; side < SIDES; side++)
        boundary_restart(sim, side);
    return true;
}

/* A Cartan connection becomes the one that goes with the changed geometry. */
static void put(Sim *draft, int i, int field, int j, int k, double value) {
    if (!draft->system->fields->cartan_connection || field >= GEOMETRY_FIELDS) {
        sim_put(draft, i, field, j, k, value);
        return;
    }
    Point x = sim_point(draft, i, sphere_point(draft->sphere, j, k));
    x.all[field] = value;
    Connection connection;
    geometry_to_connection(&x.u, &connection);
    for (int each = 0; each < GEOMETRY_FIELDS; each++)
        sim_put(draft, i, each, j, k, connection.all[each]);
}

static bool set_point(Sim *draft, const Quantity *quantity, const FieldSource *source, int i, int j,
                      int k, Error *error) {
    const double rho = sim_rho(draft, i), theta = sim_theta(draft, j), phi = sim_phi(draft, k);
    double complex value = 0;
    if (!source->at(source->context, rho, theta, phi, &value, error))
        return false;
    const bool finite = isfinite(creal(value)) && isfinite(cimag(value));
    if (!finite || (!quantity->is_complex && cimag(value) != 0))
        return FAIL(error, "the function for %s is not %s at rho = %.6g, theta = %.4g, phi = %.4g",
                    quantity->name, finite ? "real" : "finite", rho, theta, phi);
    put(draft, i, quantity->field, j, k, creal(value));
    if (quantity->is_complex)
        put(draft, i, quantity->field + 1, j, k, cimag(value));
    return true;
}

bool sim_set(Sim *sim, const Quantity *quantity, const FieldSource *source, Error *error) {
    if (quantity->field < 0)
        return FAIL(error, "only psi0 ... psi4 and the triad fields can be set, not %s",
                    quantity->name);
    if (sim_sphere_points(sim) == 1 && quantity->weight != 0)
        return FAIL(error, "setting %s would break the symmetry of a spherical run",
                    quantity->name);
    Sim draft;
    if (!open_draft(sim, &draft, error))
        return false;
    bool ok = true;
    for (int i = sim->owned.first; ok && i < sim->owned.end; i++)
        for (int p = 0; ok && p < sim_sphere_points(sim); p++)
            ok = set_point(&draft, quantity, source, i, p % sim->options.ntheta,
                           p / sim->options.ntheta, error);
    return close_draft(sim, &draft, ok, quantity->needs[0], "that function", error);
}

/* The streams before this one are the waves'. */
static void add_noise(Sim *draft, double amplitude, int64_t seed, int i) {
    const uint64_t key = random_key(random_key((uint64_t)seed, SIDES), (uint64_t)i);
    uint64_t counter = 0;
    for (int field = 0; field < sim_evolved_fields(draft); field++)
        for (int k = 0; k < draft->options.nphi; k++)
            for (int j = 0; j < draft->options.ntheta; j++) {
                const double old = *sim_field(draft, i, field, sphere_point(draft->sphere, j, k));
                sim_put(draft, i, field, j, k, old + amplitude * random_uniform(key, counter++));
            }
}

bool sim_noise(Sim *sim, double amplitude, int64_t seed, Error *error) {
    if (!(amplitude >= 0 && isfinite(amplitude)))
        return FAIL(error, "the noise's amplitude must be 0 or more, got %g", amplitude);
    if (amplitude > 0) {
        if (sim_sphere_points(sim) == 1)
            return FAIL(error, "noise would break the symmetry of a spherical run");
        Sim draft;
        if (!open_draft(sim, &draft, error))
            return false;
        for (int i = sim->owned.first; i < sim->owned.end; i++)
            add_noise(&draft, amplitude, seed, i);
        if (!close_draft(sim, &draft, true, (Range){0, EVOLVED_FIELDS}, "noise of that amplitude",
                         error))
            return false;
    }
    sim->noise_amplitude = amplitude;
    sim->noise_seed = seed;
    return true;
}
