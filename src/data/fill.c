#include "data/fill.h"

#include "data/auto_theta.h"
#include "data/kappa.h"
#include "data/recipe.h"
#include "data/traits.h"
#include "grid/ranks.h"
#include "state/symmetry.h"

static void fill_spherical(Sim *sim, const DataKind *kind, const AutoTheta *rule) {
    for (int i = sim->held.first; i < sim->held.end; i++) {
        const Point x = rule ? kind->auto_point(&sim->options, sim_rho(sim, i), rule->beta)
                             : kind->point(&sim->options, sim_rho(sim, i));
        for (size_t point = 0; point < sim->sphere->points; point++)
            for (int field = 0; field < POINT_FIELDS; field++)
                *sim_field(sim, i, field, point) = x.all[field];
    }
}

static bool own_slice_at(void *context, double rho, double theta, double phi, SliceValues *values,
                         Error *error) {
    (void)error;
    const SimOptions *options = context;
    *values = data_kind(options->data)->slice(options, rho, theta, phi);
    return true;
}

static bool fill(Sim *sim, const UserData *user, Symmetry *symmetry, Error *error) {
    const DataKind *kind = data_kind(sim->options.data);
    if (kind->point && !sim->options.auto_Theta) {
        fill_spherical(sim, kind, NULL);
        return true;
    }
    const SliceSource own = {own_slice_at, &sim->options};
    const SliceSource *source = kind->slice ? &own : user->slice;
    if (!source)
        return FAIL(error, "a slice needs its metric");
    if (!sim->options.auto_Theta)
        return recipe_fill(sim, source, symmetry, error);
    AutoTheta rule;
    const SliceSource with_rule = auto_theta_source(&rule);
    if (!auto_theta_start(&rule, sim, source, error))
        return false;
    if (kind->auto_point)
        fill_spherical(sim, kind, &rule);
    return kind->auto_point || recipe_fill(sim, &with_rule, symmetry, error);
}

/* A kind knows its own ends, though a kappa that varies may spoil their symmetry. Of a user's
 * slice, the fields must tell. Only with the automatic Theta do they choose the background, which
 * is otherwise as the user left it. */
static void describe(Sim *sim, const UserData *user) {
    SimOptions *options = &sim->options;
    if (user->slice || user->kappa)
        traits_find_throats(sim, user->slice && !user->chose_mirror);
    if (!user->slice)
        options->throat = options->throat && options->on_throat[SIDE_LEFT];
    else if (options->auto_Theta && !user->chose_background && traits_need_type_d(sim))
        options->background = BACKGROUND_TYPE_D;
}

bool data_fill(Sim *sim, const UserData *user, Error *error) {
    Symmetry symmetry =
        ALL_SYMMETRIES; /* of the functions, before derivatives add to their rounding */
    if (!ranks_all_ok(fill(sim, user, &symmetry, error) &&
                          kappa_rescale(sim, user->kappa, &symmetry, error),
                      error))
        return false;
    sim_symmetrise(sim, symmetry, FIELDS_DERIVED);
    describe(sim, user);
    return true;
}
