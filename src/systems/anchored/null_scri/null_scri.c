#include "systems/anchored/null_scri/null_scri.h"

#include "grid/series.h"
#include "measure/horizon.h"
#include "physics/spinors.h"
#include "state/items.h"
#include "systems/anchored/null_scri/cut.h"
#include "systems/anchored/null_scri/edge_kernel.h"
#include "systems/anchored/null_scri/projection.h"

#include <string.h>

/* In units of m: the drift and the slowing of v come in over this time, once the source has
 * settled. */
static const double ONSET = 10;

/* The hole's offset is read at this x, and decays at this rate, in units of 1/m. */
static const double PROBE = 0.25, CENTRING_RATE = 0.15;

/* psi and Theta, which are stored in a row. */
typedef union {
    struct {
        Weyl psi;
        double Theta;
    };
    double all[WEYL_FIELDS + 1];
} Probe;

/* The mean over the cut's unit sphere of its coordinates times the radius at which Schwarzschild
 * has the curvature of the probe. */
static void find_offset(const Sim *sim, double offset[3]) {
    const FirstCut *cut = sim_null_scri(sim)->first_cut;
    const int points = sim_sphere_points(sim);
    const Lagrange lagrange = lagrange_at(PROBE * (sim->options.nrho - 1), sim_all_shells(sim));
    Probe *near = (Probe *)cut->elements;
    _Static_assert(LAGRANGE_POINTS * sizeof(Probe) <= FIRST_CUT_ELEMENTS * sizeof(So42), "room");
    sim_gather(sim, lagrange.nodes, (Range){GEOMETRY_FIELDS, EVOLVED_FIELDS + 1},
               (Range){0, points}, near->all);
    for (int p = 0; p < points; p++) {
        Probe x = {0};
        for (int n = 0; n < range_size(lagrange.nodes); n++)
            for (int i = 0; i <= WEYL_FIELDS; i++)
                x.all[i] += lagrange.weight[n] * near[n * points + p].all[i];
        const double r =
            cbrt(sim_anchor(sim)->mass / sqrt(cabs(weyl_invariant_I(&x.psi)) / 3)) / x.Theta;
        for (int a = 0; a < 3; a++)
            offset[a] += cut->points[p].weight * cut->points[p].direction[a] * r;
    }
}

static size_t plan_bytes(const Sim *sim) {
    return sizeof(NullScriPlan) + CUT_CHANGE_FIELDS * sim->sphere->layer * sizeof(double);
}

/* Two controls act once a step. The drift moves the cuts so that the hole stays in the middle;
 * without the hole's own velocity in it, a moving hole ends up far off centre. And v falls if the
 * left end comes close to the horizon. It never rises: for a fast spin that is unstable. */
static bool make_plan(const Sim *sim, double s, const WaveSource *waves, AnchoredPlan *plan,
                      Error *error) {
    (void)waves, (void)error;
    const NullScri *scri = sim_null_scri(sim);
    const Anchor *anchor = &scri->anchor;
    const Bondi *cut = &sim->following.cut;
    NullScriPlan *own = plan->edge;
    const double onset = 1 - exp(-pow((s - anchor->start) / (ONSET * anchor->mass), 4));
    plan->speed = anchor->speed * exp(-plan->dt * onset * anchor->inflow / 2);
    double offset[3] = {0};
    find_offset(sim, offset);
    for (int a = 0; a < 3; a++) {
        const double drift = own->last_drift[a] =
            onset * (CENTRING_RATE / anchor->mass * offset[a] - cut->momentum[a] / cut->energy);
        for (int moment = 0; moment < MOMENTS; moment++)
            own->drift[moment][a] = scri->drift[a] + moment / 2.0 * (drift - scri->drift[a]);
    }
    plan->symmetry = ALL_SYMMETRIES; /* nothing comes in */
    own->basis = scri->first_cut->basis;
    cut_constraint_damping(sim, own->damping, plan->damping);
    return true;
}

static BoundaryFields boundary_fields(const Sim *sim) {
    const Parity parity =
        parity_join(parity_join(spin_parity(2), 2, spin_parity(2)), 4, spin_parity(1));
    return (BoundaryFields){sim_null_scri(sim)->change, CUT_CHANGE_FIELDS / 2, parity};
}

/* On the generator in the direction nu, du/ds = 1 + drift . nu. */
static void accept(Sim *sim, const AnchoredPlan *plan) {
    const int row = 2 * sim->options.ntheta, nphi = sim->options.nphi;
    const double *next = ((const NullScriPlan *)plan->edge)->last_drift;
    double *drift = sim_null_scri(sim)->drift;
    for (int j = 0; j < row; j++) {
        const double theta = series_theta(row, j), sine = sin(theta), cosine = cos(theta);
        for (int k = 0; k < nphi; k++) {
            const double phi = series_phi(nphi, k),
                         nu[3] = {sine * cos(phi), sine * sin(phi), cosine};
            const double before = dot(drift, nu), after = dot(next, nu);
            sim->bondi.u[k * row + j] += plan->dt * (1 + (before + after) / 2);
            sim->bondi.ds_du[k * row + j] = 1 / (1 + after);
        }
    }
    memcpy(drift, next, 3 * sizeof *drift);
}

static const OuterEdge edge = {
    .plan_bytes = plan_bytes,
    .plan = make_plan,
    .boundary_fields = boundary_fields,
    .kernels = {WIDTH_ADDRESSES(null_scri_kernel)},
    .accept = accept,
};

static bool can_follow(const Sim *sim, int nrho, double *s, Error *error) {
    *s = 0;
    return !nrho || nrho == sim->options.nrho ||
           FAIL(error,
                "nrho cannot change from %d to %d after the hand-over, which was at s = %.6g; "
                "sim:copy{ nrho = %d } gives a twin on that grid",
                sim->options.nrho, nrho, sim_anchor(sim)->start, nrho);
}

static Bondi charges(const Sim *sim) {
    return cut_read(sim).totals;
}

static void make_row(const Sim *sim, double *row) {
    const CutReading reading = cut_read(sim);
    bondi_make_row(sim, sim_null_scri(sim)->first_cut->rows, &reading, row);
}

static void before_handover(const Sim *sim, double x, double theta, double phi, double *s,
                            double *rho) {
    const HandoverRecord *old = &sim_null_scri(sim)->before;
    const Shape ends = {sim->options.ntheta, sim->options.nphi, old->ends};
    const double index =
        old->left + compressed(old->compression, x) * (shape_rho(&ends, theta, phi) - old->left);
    *s = sim_anchor(sim)->start;
    *rho = old->radial.left + radial_at(&old->radial, index / (sim->options.first_nrho - 1));
}

static size_t first_cut_size(const Sim *sim) {
    return FIRST_CUT_FIELDS * real_field(sim);
}

static size_t change_size(const Sim *sim) {
    return CUT_CHANGE_FIELDS * real_field(sim);
}

/* The bits of so42_is_odd, negated for M_2 and M_3, and then those of tractor_is_odd. */
#define FIRST_CUT_ODD (0x1933ULL | 0x1933ULL << SO42_FIELDS | 0x18ULL << 2 * SO42_FIELDS)

static const Item items[] = {
    {"anchor/drift_x", ITEM_NUMBER(NullScri, drift[0]), .since = 2},
    {"anchor/drift_y", ITEM_NUMBER(NullScri, drift[1]), .since = 2},
    {"anchor/drift_z", ITEM_NUMBER(NullScri, drift[2]), .since = 2},
    {"anchor/cut", ITEM_ARRAY(NullScri, cut, first_cut_size), .layout = BY_POINT,
     .odd = FIRST_CUT_ODD, .since = 2},
    {"anchor/change", ITEM_ARRAY(NullScri, change, change_size), BY_LAYER_OF(0x30), .since = 2},
    {"before/left", ITEM_NUMBER(NullScri, before.radial.left), .since = 2},
    {"before/width", ITEM_NUMBER(NullScri, before.radial.width), .since = 2},
    {"before/stretch", ITEM_NUMBER(NullScri, before.radial.stretch), .since = 2},
    {"before/squeeze", ITEM_NUMBER(NullScri, before.compression), .since = 2},
    {"before/first_shell", ITEM_NUMBER(NullScri, before.left), .since = 2},
    {"before/last_shells", ITEM_ARRAY(NullScri, before.ends, real_field), BY_LAYER_OF(0),
     .since = 2},
    {0},
};

static bool restore(Sim *sim, Error *error) {
    return (sim->following.active || FAIL(error, "Bondi time has not begun")) &&
           anchored_restore(sim, error) && first_cut_build(sim, error);
}

/* On other rings the first cut is no longer a true cut to their accuracy. */
static bool regridded(Sim *twin, const Sim *old, Error *error) {
    if (twin->options.ntheta != old->options.ntheta || twin->options.nphi != old->options.nphi) {
        first_cut_release(sim_null_scri(twin)->first_cut);
        if (!project_first_cut(twin, error))
            return false;
    }
    return anchored_regridded(twin, old, error);
}

static void share(Sim *copy) {
    anchored_share(copy);
    first_cut_share(sim_null_scri(copy)->first_cut);
}

static void release(Sim *sim) {
    anchored_release(sim);
    first_cut_release(sim_null_scri(sim)->first_cut);
}

const System null_scri_system = {
    ANCHORED_SYSTEM(&edge),
    .name = "anchored",
    .ends[SIDE_RIGHT] = &null_scri_end,
    .scri = &(const Scri){.can_follow = can_follow,
                          .charges = charges,
                          .row = make_row,
                          .before_handover = before_handover},
    .state_size = sizeof(NullScri),
    .items[1] = items,
    .restore = restore,
    .regridded = regridded,
    .share = share,
    .release = release,
};
