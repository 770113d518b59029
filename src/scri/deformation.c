/* Along scri the connection has three levels, each a scalar and a tangent vector:
 *
 *     the coframe (theta^0, theta),   the spin connection (W_1, chi),   the Schouten tensor (p, P).
 *
 * The structure equations of one level are linear in the next, and those of the last in the odd
 * part of psi. In scri's orthonormal frame their coefficients are constants, so they are solved
 * here in closed form. Each level takes a time derivative of the one before, so its values are
 * Taylor series in t / L that lose a term each time. */
#include "scri/deformation.h"

#include <string.h>

enum { TERMS = 4 };
enum { COFRAME, SPIN, SCHOUTEN, LEVELS };

typedef struct {
    double c[TERMS];
} Taylor;

typedef struct {
    Taylor part[3]; /* the scalar, and the vector's components 2 and 3 */
} Level;

/* A one-form's components along t, theta and phi, or those of a two-form on the planes (2, 3),
 * (t, 2) and (t, 3). */
typedef struct {
    Level along[3];
} Form;

INLINE int terms_of(int level) {
    return TERMS - level;
}

/* sum + sign x y */
INLINE void add_product(int terms, Taylor *sum, double sign, const Taylor *x, const Taylor *y) {
    EACH (k, terms)
        EACH (i, k + 1)
            sum->c[k] += sign * x->c[i] * y->c[k - i];
}

/* a x + b y */
INLINE Taylor mix(double a, Taylor x, double b, Taylor y) {
    EACH (k, TERMS)
        x.c[k] = a * x.c[k] + b * y.c[k];
    return x;
}

INLINE Taylor minus(Taylor x) {
    return mix(-1, x, 0, (Taylor){{0}});
}

/* The scratch space: each level as layers, [direction][part][term], and the last one's slopes. */
typedef struct {
    const Sphere *sphere;
    double *levels[LEVELS], *by_theta, *by_phi, *angular;
} Work;

enum { LEVEL_LAYERS = 9 * TERMS };

size_t deformation_work(const Sphere *sphere) {
    return sphere->layer * (LEVELS + 2) * LEVEL_LAYERS + sphere->work;
}

INLINE size_t layer_of(const Work *work, int direction, int part, int term) {
    return (size_t)(9 * term + 3 * direction + part) * work->sphere->layer;
}

INLINE Form load_form(const Work *work, const double *layers, int terms, size_t point) {
    Form form = {0};
    EACH (i, 9)
        EACH (k, terms)
            form.along[i / 3].part[i % 3].c[k] = layers[layer_of(work, i / 3, i % 3, k) + point];
    return form;
}

INLINE void store_form(const Work *work, int level, size_t point, const Form *form) {
    EACH (i, 9)
        EACH (k, terms_of(level))
            work->levels[level][layer_of(work, i / 3, i % 3, k) + point] =
                form->along[i / 3].part[i % 3].c[k];
}

static void differentiate(const Work *work, int level) {
    bool odd[LEVEL_LAYERS];
    for (int i = 0; i < LEVEL_LAYERS; i++)
        odd[i] = (i % 9 >= 3) != (i % 3 > 0);
    work->sphere->kernel->differentiate(work->sphere, 9 * terms_of(level + 1), odd,
                                        work->levels[level], work->by_theta, work->by_phi,
                                        work->angular);
}

/* The exterior derivative of the level that was last differentiated. */
INLINE Form exterior(const Work *work, int level, size_t point, const Form *M) {
    const Sphere *sphere = work->sphere;
    const int terms = terms_of(level + 1);
    const double cot = sphere->cot[point % sphere->pitch];
    const Form d2 = load_form(work, work->by_theta, terms, point);
    Form d3 = {0}, d = {0};
    if (sphere->nphi > 1)
        d3 = load_form(work, work->by_phi, terms, point);
    EACH (i, 2)
        EACH (part, 3)
            d3.along[i].part[part] =
                mix(sphere->cosec[point % sphere->pitch], d3.along[i].part[part],
                    (part == 2) * cot - (part == 1) * cot, M->along[i].part[(3 - part) % 3]);
    EACH (part, 3)
        EACH (k, terms) {
            d.along[0].part[part].c[k] = d2.along[2].part[part].c[k] - d3.along[1].part[part].c[k] +
                                         cot * M->along[2].part[part].c[k];
            d.along[1].part[part].c[k] =
                (k + 1) * M->along[1].part[part].c[k + 1] - d2.along[0].part[part].c[k];
            d.along[2].part[part].c[k] =
                (k + 1) * M->along[2].part[part].c[k + 1] - d3.along[0].part[part].c[k];
        }
    return d;
}

/* Multiplies the two tangent components by exp(h), which takes them from the frame to the
 * coordinates, or with `back` by exp(-h). Its determinant is 1. */
INLINE Form change_basis(int terms, const Form *coframe, bool back, const Form *form) {
    Form changed = {.along[0] = form->along[0]};
    EACH (i, 2)
        EACH (part, 3) {
            const int own = i + 1, other = 2 - i, diagonal = back ? other : own;
            Taylor *sum = &changed.along[own].part[part];
            add_product(terms, sum, 1, &coframe->along[diagonal].part[diagonal],
                        &form->along[own].part[part]);
            add_product(terms, sum, back ? -1 : 1, &coframe->along[1].part[2],
                        &form->along[other].part[part]);
        }
    return changed;
}

/* The directions that span a plane. */
static const int FIRST[3] = {1, 0, 0}, SECOND[3] = {2, 1, 2};

/* Takes from a two-form the part of [u, w] in which the spin connection u acts on the level w. */
INLINE void subtract_action(int terms, Level *sum, double sign, const Level *u, const Level *w) {
    EACH (a, 2) {
        add_product(terms, &sum->part[0], -sign, &u->part[a + 1], &w->part[a + 1]);
        add_product(terms, &sum->part[a + 1], -sign, &u->part[a + 1], &w->part[0]);
        add_product(terms, &sum->part[a + 1], a ? sign : -sign, &u->part[0], &w->part[2 - a]);
    }
}

/* There is no torsion. The rate of strain is chi, and W_1 turns the frame. */
static void find_spin(const Work *work, size_t point) {
    const int terms = terms_of(SPIN);
    const Form e = load_form(work, work->levels[COFRAME], TERMS, point);
    const Form d = exterior(work, COFRAME, point, &e), r = change_basis(terms, &e, true, &d);
    const Taylor *r23 = r.along[0].part, *r2 = r.along[1].part, *r3 = r.along[2].part;
    const Taylor shear = mix(0.5, r2[2], 0.5, r3[1]);
    const Form frame = {
        {{{mix(0.5, r3[1], -0.5, r2[2])}}, {{r23[1], r2[1], shear}}, {{r23[2], shear, r3[2]}}}};
    const Form spin = change_basis(terms, &e, false, &frame);
    store_form(work, SPIN, point, &spin);
}

/* The spin connection's curvature is all Schouten tensor, as always in three dimensions. */
static void find_schouten(const Work *work, size_t point) {
    const int terms = terms_of(SCHOUTEN);
    const Form e = load_form(work, work->levels[COFRAME], terms, point);
    const Form spin = load_form(work, work->levels[SPIN], terms_of(SPIN), point);
    Form d = exterior(work, SPIN, point, &spin);
    d.along[0].part[0].c[0] -= 1;
    EACH (plane, 3) {
        const Taylor *u = spin.along[FIRST[plane]].part, *w = spin.along[SECOND[plane]].part;
        Taylor *sum = d.along[plane].part;
        EACH (a, 2) {
            const double sign = a ? 1 : -1;
            add_product(terms, &sum[0], sign, &u[a + 1], &w[2 - a]);
            add_product(terms, &sum[a + 1], sign, &u[0], &w[2 - a]);
            add_product(terms, &sum[a + 1], -sign, &w[0], &u[2 - a]);
        }
    }
    const Form r = change_basis(terms, &e, true, &d);
    const Taylor *r23 = r.along[0].part, *r2 = r.along[1].part, *r3 = r.along[2].part;
    const Taylor p = mix(-0.5, r23[0], -0.5, mix(1, r2[1], 1, r3[2]));
    const Form frame = {{{{p, minus(r3[0]), r2[0]}},
                         {{minus(r23[2]), mix(1, r2[1], 1, p), r2[2]}},
                         {{r23[1], r3[1], mix(1, r3[2], 1, p)}}}};
    const Form schouten = change_basis(terms, &e, false, &frame);
    store_form(work, SCHOUTEN, point, &schouten);
}

/* Nine equations hold the five reals of the odd part, and this is their solution by least squares.
 */
static Weyl find_cotton(const Work *work, size_t point, const Form M[LEVELS]) {
    Form d = exterior(work, SCHOUTEN, point, &M[SCHOUTEN]);
    EACH (plane, 3) {
        const int i = FIRST[plane], j = SECOND[plane];
        subtract_action(1, &d.along[plane], 1, &M[SPIN].along[i], &M[SCHOUTEN].along[j]);
        subtract_action(1, &d.along[plane], -1, &M[SPIN].along[j], &M[SCHOUTEN].along[i]);
    }
    const Form r = change_basis(1, &M[COFRAME], true, &d);
    const Taylor *r23 = r.along[0].part, *r2 = r.along[1].part, *r3 = r.along[2].part;
    const double diagonal[3] = {r23[0].c[0], r2[2].c[0], -r3[1].c[0]};
    WeylTensor cotton = {0};
    EACH (a, 3)
        cotton.Q[a][a].im = diagonal[a] - (diagonal[0] + diagonal[1] + diagonal[2]) / 3;
    cotton.Q[0][1].re = (r2[0].c[0] - r23[2].c[0]) / 2;
    cotton.Q[0][2].re = (r3[0].c[0] + r23[1].c[0]) / 2;
    cotton.Q[1][2].im = (r3[2].c[0] - r2[1].c[0]) / 2;
    return weyl_spinor(&cotton);
}

/* With lengths restored: T is an inverse length, and psi a length. */
static ScriPoint assemble(const Work *work, size_t point, double L) {
    Form M[LEVELS];
    EACH (level, LEVELS)
        M[level] = load_form(work, work->levels[level], level == SCHOUTEN ? 2 : 1, point);
    ScriPoint scri = {.odd = find_cotton(work, point, M)};
    EACH (k, WEYL_FIELDS)
        scri.odd.all[k] *= L;
    EACH (i, 3) {
        So42 *u = &scri.connection.M[i];
        double *const scalars[LEVELS] = {&u->theta0, &u->W[0], &u->p};
        double *const vectors[LEVELS] = {u->theta, u->chi, u->P};
        EACH (level, LEVELS)
            EACH (part, 3)
                *(part ? &vectors[level][part] : scalars[level]) =
                    M[level].along[i].part[part].c[0] / (i ? 1 : L);
    }
    return scri;
}

void deformation_exponentiate(const Sphere *sphere, const WaveSamples *samples) {
    for (size_t n = 0; n < WAVE_SAMPLES; n++)
        for (size_t point = 0; point < sphere->points; point++) {
            double *at = samples->layers + n * SAMPLE_LAYERS * sphere->layer + point;
            const double plus = at[0], cross = -at[sphere->layer];
            const double size = sqrt(plus * plus + cross * cross), half = sinh(size / 2);
            const double excess = 2 * half * half; /* cosh(size) - 1 */
            const double ratio = size > 0 ? 2 * half * sqrt(1 + half * half) / size : 1;
            at[0] = excess + ratio * plus;
            at[sphere->layer] = ratio * cross;
            at[2 * sphere->layer] = excess - ratio * plus;
        }
}

/* Lagrange's polynomial of sample n, about the fractional sample x, in steps of `unit` samples. */
static Taylor cardinal(int n, double x, double unit) {
    Taylor product = {{1}};
    for (int other = 0; other < WAVE_SAMPLES; other++) {
        if (other == n)
            continue;
        const double inverse = 1.0 / (n - other);
        for (int k = TERMS - 1; k >= 0; k--)
            product.c[k] =
                (product.c[k] * (x - other) + (k ? unit * product.c[k - 1] : 0)) * inverse;
    }
    return product;
}

static void find_coframe(const Work *work, const WaveSamples *samples, double L, double t) {
    static const int places[SAMPLE_LAYERS][2] = {{1, 1}, {1, 2}, {2, 2}};
    const Sphere *sphere = work->sphere;
    double *e = memset(work->levels[COFRAME], 0, LEVEL_LAYERS * sphere->layer * sizeof *e);
    for (int n = 0; n < WAVE_SAMPLES; n++) {
        const Taylor weight =
            cardinal(n, (t - samples->first) / samples->spacing, L / samples->spacing);
        for (int i = 0; i < SAMPLE_LAYERS; i++) {
            const double *sample =
                samples->layers + (size_t)(n * SAMPLE_LAYERS + i) * sphere->layer;
            for (size_t point = 0; point < sphere->points; point++)
                EACH (k, TERMS)
                    e[layer_of(work, places[i][0], places[i][1], k) + point] +=
                        weight.c[k] * sample[point];
        }
    }
    for (size_t point = 0; point < sphere->points; point++) {
        EACH (k, TERMS)
            e[layer_of(work, 2, 1, k) + point] = e[layer_of(work, 1, 2, k) + point];
        EACH (i, 3)
            e[layer_of(work, i, i, 0) + point] += 1;
    }
}

static void store_point(const Sphere *sphere, const ScriPoint *scri, double *first) {
    for (size_t field = 0; field < SCRI_FIELDS; field++)
        first[field * sphere->layer] = scri->all[field];
}

void deformation_geometry(const Sphere *sphere, const WaveSamples *samples, double L, double t,
                          double *layers, double *memory) {
    const size_t size = LEVEL_LAYERS * sphere->layer;
    Work work = {.sphere = sphere};
    for (int level = 0; level < LEVELS; level++)
        work.levels[level] = memory + level * size;
    work.by_theta = memory + LEVELS * size;
    work.by_phi = work.by_theta + size;
    work.angular = work.by_phi + size;
    find_coframe(&work, samples, L, t);
    differentiate(&work, COFRAME);
    for (size_t point = 0; point < sphere->points; point++)
        find_spin(&work, point);
    differentiate(&work, SPIN);
    for (size_t point = 0; point < sphere->points; point++)
        find_schouten(&work, point);
    differentiate(&work, SCHOUTEN);
    for (size_t point = 0; point < sphere->points; point++) {
        const ScriPoint scri = assemble(&work, point, L);
        store_point(sphere, &scri, layers + point);
    }
}

void deformation_none(const Sphere *sphere, double L, double *layers) {
    const ScriPoint scri = {.connection.M = {{.theta0 = 1 / L, .p = 0.5 / L},
                                             {.theta[1] = 1, .P[1] = 0.5},
                                             {.theta[2] = 1, .P[2] = 0.5}}};
    for (size_t point = 0; point < sphere->points; point++)
        store_point(sphere, &scri, layers + point);
}
