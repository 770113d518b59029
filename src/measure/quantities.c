#include "measure/quantities.h"

#include "physics/spinors.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

/* That many reals of Values, from a member on. */
#define SPAN(member, count) \
    { FIELD_INDEX(Values, member), FIELD_INDEX(Values, member) + (count) }

static double complex plain(const Quantity *q, const Values *values) {
    const double *first = values->all + q->needs[0].first;
    return q->is_complex ? first[0] + I * first[1] : first[0];
}

static double complex vector(const Quantity *q, const Values *values) {
    return spinor_of_vector(values->all + q->needs[0].first, q->index[0]);
}

static double complex K(const Quantity *q, const Values *values) {
    return spinor_K(&values->x.u, q->index[0], q->index[1]);
}

static double complex connection(const Quantity *q, const Values *values) {
    return spinor_gamma(&values->x.u, q->index[0], q->index[1]);
}

static double complex P(const Quantity *q, const Values *values) {
    return spinor_P(&values->x.u, q->index[0], q->index[1], q->index[2]);
}

static double complex angular_frame(const Quantity *q, const Values *values) {
    return spinor_angular_frame(&values->x.u, q->index[0]);
}

static double complex invariant(const Quantity *q, const Values *values) {
    return q->index[0] ? weyl_invariant_J(&values->x.psi) : weyl_invariant_I(&values->x.psi);
}

static double complex trace_h(const Quantity *q, const Values *values) {
    return M_SQRT2 * plain(q, values);
}

static double complex radius(const Quantity *q, const Values *values) {
    return cabs(angular_frame(q, values)) / values->x.gauge.Theta;
}

static double complex physical_psi(const Quantity *q, const Values *values) {
    return pow(values->x.gauge.Theta, 3) * c_value(values->x.psi.k[q->index[0]]);
}

/* The gauge functions know lambda: z^2 - h.h - Theta H = lambda / 3. */
static double complex kretschmann(const Quantity *q, const Values *values) {
    (void)q;
    const Gauge *g = &values->x.gauge;
    const double lambda = 3 * (g->z * g->z - dot(g->h, g->h) - g->Theta * g->H);
    return 16 * pow(g->Theta, 6) * creal(weyl_invariant_I(&values->x.psi)) +
           8 * lambda * lambda / 3;
}

/* An object whose components are named by up to three digits. Its spin weight is `top` less the
 * sum of the digits. An object with `plain` values is read straight from consecutive reals. */
typedef struct {
    const char *name, *group;
    int sizes[3], top;
    Range needs[2];
    double complex (*value)(const Quantity *quantity, const Values *values);
    const char *about; /* NULL for psi, whose components each have their own */
} Spinor;

static const char *const about_psi[] = {
    "the ingoing gravitational wave, which runs toward smaller rho: component 0 of the rescaled "
    "Weyl spinor",
    "the ingoing longitudinal part of the rescaled Weyl spinor, which the constraints tie to the "
    "waves",
    "the Coulomb part of the rescaled Weyl spinor: the tidal field of the mass, and in its "
    "imaginary part that of the spin",
    "the outgoing longitudinal part of the rescaled Weyl spinor, which the constraints tie to the "
    "waves",
    "the outgoing gravitational wave, which a detector on scri sees: component 4 of the rescaled "
    "Weyl spinor",
};

static const Spinor spinors[] = {
    {"psi", "psi", {5}, 2, {SPAN(x.psi, 10)}, plain, NULL},
    {"physical.psi",
     "physical",
     {5},
     2,
     {SPAN(x.gauge.Theta, 1), SPAN(x.psi, 10)},
     physical_psi,
     "the Weyl tensor itself, Theta^3 psi, in the grid's orthonormal frame: a tidal acceleration "
     "per length. For Schwarzschild component 2 is -m / r^3"},
    {"K",
     "K",
     {3, 3},
     2,
     {SPAN(x.u.chi, 9)},
     K,
     "the extrinsic curvature spinor: how fast neighbouring curves of the grid part or close in"},
    {"gamma",
     "gamma",
     {3, 2},
     2,
     {SPAN(x.u.f, 3), SPAN(x.u.W, 9)},
     connection,
     "the spatial connection: how the frame turns from point to point of the slice"},
    {"P",
     "P",
     {3, 2, 2},
     2,
     {SPAN(x.u.p, 12)},
     P,
     "the Schouten spinor: the curvature that comes of the conformal rescaling, not of gravity "
     "itself"},
    {"f",
     "f",
     {3},
     1,
     {SPAN(x.u.f, 3)},
     vector,
     "the one-form of the Weyl connection: how the frame's unit of length changes across the "
     "slice"},
    {"h",
     NULL,
     {3},
     1,
     {SPAN(x.gauge.h, 3)},
     vector,
     "the gauge one-form's spatial part: the physical acceleration of the curves, constant along "
     "each"},
    {"c0_",
     NULL,
     {3},
     1,
     {SPAN(x.u.n, 3)},
     vector,
     "the s components of the spatial frame: the slice's tilt against the curves"},
    {"c1_",
     NULL,
     {3},
     1,
     {SPAN(x.u.c, 3)},
     vector,
     "the rho components of the spatial frame, which set the speed of light across the grid"},
    {"G",
     "G",
     {3},
     1,
     {SPAN(G, 6)},
     plain,
     "the Weyl constraint: the divergence of psi, which is zero but for numerical error"},
};

static const char frame[] = "the angular components of the spatial frame: |R| is the radius of the "
                            "rescaled sphere, and X and Y vanish in spherical symmetry";
static const char invariants[] =
    "the curvature invariants, the same in every frame; the physical ones are Theta^6 weylI and "
    "Theta^9 weylJ, and for Schwarzschild the first is 3 m^2 / r^6";

static const Quantity singles[] = {
    {"R", NULL, frame, true, false, 0, -1, {SPAN(x.u.t, 6)}, {0}, angular_frame},
    {"X", NULL, frame, true, false, -1, -1, {SPAN(x.u.t, 6)}, {1}, angular_frame},
    {"Y", NULL, frame, true, false, -2, -1, {SPAN(x.u.t, 6)}, {2}, angular_frame},
    {"weylI", NULL, invariants, true, false, 0, -1, {SPAN(x.psi, 10)}, {0}, invariant},
    {"weylJ", NULL, invariants, true, false, 0, -1, {SPAN(x.psi, 10)}, {1}, invariant},
    {"kretschmann",
     NULL,
     "the square of the physical Riemann tensor, the same in every frame and gauge; for a round "
     "hole it is 48 m^2 / r^6 + 8 lambda^2 / 3",
     false,
     false,
     0,
     -1,
     {SPAN(x.gauge, GAUGE_FIELDS), SPAN(x.psi, 10)},
     {0},
     kretschmann},
    {"Theta",
     NULL,
     "the conformal factor, which shrinks lengths so that infinity fits on the grid: positive in "
     "the physical space-time, and zero on scri",
     false,
     false,
     0,
     -1,
     {SPAN(x.gauge.Theta, 1)},
     {0},
     plain},
    {"h",
     NULL,
     "the trace of the gauge one-form: sqrt 2 times the rate of Theta along a curve",
     false,
     false,
     0,
     -1,
     {SPAN(x.gauge.z, 1)},
     {0},
     trace_h},
    {"r",
     NULL,
     "the physical radius |R| / Theta: a round sphere has the area 4 pi r^2; it is infinite on "
     "scri, and negative past it",
     false,
     false,
     0,
     -1,
     {SPAN(x.u.t, 6), SPAN(x.gauge.Theta, 1)},
     {0},
     radius},
};

/* No spinor has more components than P. */
enum {
    MOST_COMPONENTS = 12,
    MOST_QUANTITIES = MOST_COMPONENTS * (sizeof spinors / sizeof *spinors) +
                      sizeof singles / sizeof *singles + VALUE_COUNT
};

static Quantity spinor_component(const Spinor *spinor, int rank, int number) {
    Quantity q = {.group = spinor->group,
                  .about = spinor->about ? spinor->about : about_psi[number],
                  .is_complex = true,
                  .is_constraint = spinor->needs[0].first == FIRST_G,
                  .weight = spinor->top,
                  .field = -1,
                  .needs = {spinor->needs[0], spinor->needs[1]},
                  .value = spinor->value};
    if (q.value == plain) {
        q.needs[0] = (Range){q.needs[0].first + 2 * number, q.needs[0].first + 2 * number + 2};
        q.field = q.is_constraint ? -1 : q.needs[0].first;
    }
    char digits[4] = "";
    for (int place = rank - 1; place >= 0; number /= spinor->sizes[place--]) {
        q.index[place] = number % spinor->sizes[place];
        q.weight -= q.index[place];
        digits[place] = (char)('0' + q.index[place]);
    }
    (void)snprintf(q.name, sizeof q.name, "%s%s", spinor->name, digits);
    return q;
}

static Quantity real_component(int index) {
    const Component *component = &components()->at[index];
    const bool evolved = index < GEOMETRY_FIELDS;
    Quantity q = {.group = component->family,
                  .about = component->about,
                  .is_constraint = !evolved,
                  .weight = component->scalar ? 0 : NO_SPIN_WEIGHT,
                  .field = evolved ? index : -1,
                  .needs = {{index, index + 1}},
                  .value = plain};
    (void)snprintf(q.name, sizeof q.name, "%s%s", evolved ? "triad." : "", component->name);
    return q;
}

static int fill(Quantity *table) {
    int count = 0;
    for (size_t i = 0; i < sizeof spinors / sizeof *spinors; i++) {
        int rank = 0, size = 1;
        while (rank < 3 && spinors[i].sizes[rank])
            size *= spinors[i].sizes[rank++];
        assert(size <= MOST_COMPONENTS);
        for (int number = 0; number < size; number++)
            table[count++] = spinor_component(&spinors[i], rank, number);
    }
    for (size_t i = 0; i < sizeof singles / sizeof *singles; i++)
        table[count++] = singles[i];
    for (int index = 0; index < VALUE_COUNT; index++)
        if (index < GEOMETRY_FIELDS || index >= FIRST_CONSTRAINT)
            table[count++] = real_component(index);
    return count;
}

const Quantity *quantities(int *count) {
    static Quantity table[MOST_QUANTITIES];
    static int filled;
    if (!filled)
        filled = fill(table);
    *count = filled;
    return table;
}

const Quantity *quantity_named(const char *name) {
    int count = 0;
    const Quantity *table = quantities(&count);
    for (int i = 0; i < count; i++)
        if (strcmp(table[i].name, name) == 0)
            return &table[i];
    return NULL;
}
