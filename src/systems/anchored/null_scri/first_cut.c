#include "systems/anchored/null_scri/first_cut.h"

#include "grid/series.h"
#include "grid/unit_sphere.h"
#include "physics/connection.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_SLOPES = 2 * SO42_FIELDS };

void first_cut_slopes(const FirstCut *cut, int count, const bool *odd, const double *values,
                      double *by_theta, double *by_phi) {
    const Sphere *sphere = cut->spin.sphere;
    const size_t layer = sphere->layer, fields = (size_t)count;
    double *layers = cut->layers, *dtheta = layers + MOST_SLOPES * layer;
    double *dphi = dtheta + MOST_SLOPES * layer;
    for (size_t field = 0; field < fields; field++) {
        const double *value = values + field;
        for (int k = 0; k < sphere->nphi; k++)
            for (int j = 0; j < sphere->ntheta; j++, value += fields)
                layers[field * layer + sphere_point(sphere, j, k)] = *value;
        sphere_pad(sphere, sphere->nphi, layers + field * layer);
    }
    sphere->kernel->differentiate(sphere, count, odd, layers, dtheta, dphi,
                                  dphi + MOST_SLOPES * layer);
    for (int k = 0; k < sphere->nphi; k++)
        for (int j = 0; j < sphere->ntheta; j++)
            for (size_t at = sphere_point(sphere, j, k); at < fields * layer; at += layer) {
                *by_theta++ = dtheta[at];
                *by_phi++ = sphere->cosec[j] * dphi[at];
            }
}

const So42 *first_cut_curl(const FirstCut *cut) {
    const Sphere *sphere = cut->spin.sphere;
    const size_t points = (size_t)cut->spin.points;
    So42 *M = cut->elements, *by_theta = M + 2 * points, *by_phi = by_theta + 2 * points;
    bool odd[2 * SO42_FIELDS];
    for (int i = 0; i < 2 * SO42_FIELDS; i++)
        odd[i] = !so42_is_odd[i % SO42_FIELDS];
    first_cut_slopes(cut, 2 * SO42_FIELDS, odd, M->all, by_theta->all, by_phi->all);
    for (size_t p = 0; p < points; p++, M += 2) {
        const double cot = sphere->cot[p % (size_t)sphere->ntheta];
        So42 curl = so42_add(&by_theta[2 * p + 1], -1, &by_phi[2 * p]);
        curl = so42_add(&curl, cot, &M[1]);
        add_rotation(&curl, -cot, &M[0]);
        curl.W[0] -= 1;
        add_bracket(&curl, &M[1], &M[0]);
        by_theta[p] = curl;
    }
    return by_theta;
}

/* Returns the root's determinant. */
static double symmetric_root(const double q[2][2], double root[2][2]) {
    const double area = sqrt(q[0][0] * q[1][1] - q[0][1] * q[1][0]);
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++)
            root[i][j] = (q[i][j] + (i == j ? area : 0)) / sqrt(q[0][0] + q[1][1] + 2 * area);
    return area;
}

/* As much of a cut's frame as the map onto the unit sphere needs. */
static CutFrame metric_frame(const So42 M[2]) {
    double q[2][2], root[2][2];
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++)
            q[i][j] = dot(M[i].theta, M[j].theta) - M[i].theta0 * M[j].theta0;
    const double area = symmetric_root((const double(*)[2])q, root);
    return (CutFrame){.M_theta = M_SQRT1_2 * (root[1][1] + I * root[1][0]) / area,
                      .M_phi = -M_SQRT1_2 * (root[0][1] + I * root[0][0]) / area,
                      .area = area};
}

/* A function on the cut: its value, then its two derivatives. Its tractor (sigma, 0, k, 0) has
 * M_i.theta . k = d_i sigma + M_i.f sigma, and is orthogonal to I. */
static Tractor tractor_of(const CutBasis *cut, const double sigma[3]) {
    const So42 *M = cut->first;
    double dual[3][3];
    dual_basis((const double *const[]){cut->gauge.h, M[0].theta, M[1].theta}, dual);
    const double along[3] = {-sigma[0] * cut->gauge.H / 2, sigma[1] + M[0].f * sigma[0],
                             sigma[2] + M[1].f * sigma[0]};
    Tractor tractor = {.Theta = sigma[0]};
    for (int a = 0; a < 3; a++)
        tractor.h[a] = dot_column(along, (const double(*)[3])dual, a);
    return tractor;
}

/* Adds the multiple of Y that makes it orthogonal to V, since <Y, V> = -1. */
static Tractor orthogonal_to_V(const CutBasis *cut, Tractor x) {
    return tractor_add(&x, tractor_dot(&x, &cut->V), &cut->Y);
}

static void find_basis(CutBasis *cut, const double Omega[3]) {
    const Tractor zero = {0}, V = tractor_of(cut, Omega);
    cut->Y = (Tractor){.H = -2 / Omega[0]};
    cut->V = tractor_add(&V, (tractor_dot(&V, &V) + 1) / 2, &cut->Y);
    cut->translation[0].T = tractor_wedge(&cut->V, &cut->gauge);

    const Tractor minus_Y = tractor_add(&zero, -1, &cut->Y);
    Tractor E[2];
    double q[2][2];
    for (int i = 0; i < 2; i++)
        E[i] = orthogonal_to_V(cut, so42_act(&cut->first[i], &minus_Y));
    for (int i = 0; i < 4; i++)
        q[i / 2][i % 2] = tractor_dot(&E[i / 2], &E[i % 2]);
    cut->area = symmetric_root((const double(*)[2])q, cut->C);
    for (int i = 0; i < 2; i++) {
        const Tractor own = tractor_add(&zero, cut->C[1 - i][1 - i] / cut->area, &E[i]);
        cut->mu[i] = tractor_add(&own, -cut->C[0][1] / cut->area, &E[1 - i]);
    }

    double dual[3][3];
    dual_basis((const double *const[]){cut->gauge.h, cut->mu[0].h, cut->mu[1].h}, dual);
    cut->L = orthogonal_to_V(cut, (Tractor){.h = {dual[0][0], dual[0][1], dual[0][2]}});
}

/* The translation along a has the tractor of Omega times that coordinate of the unit sphere. */
static void find_space_translations(CutPoint *point, const UnitSphere *map, int p,
                                    const double Omega[3]) {
    const Field *parts[3] = {map->X, map->by_theta, map->by_phi};
    double complex nu[3][3];
    for (int i = 0; i < 3; i++)
        to_cartesian(spin_theta(map->spin, p), spin_phi(map->spin, p),
                     (const double complex[]){parts[i][0][p], parts[i][1][p], parts[i][2][p]},
                     nu[i]);
    CutBasis *cut = &point->basis;
    for (int a = map->spin->sphere->nphi > 1 ? 0 : 2; a < 3; a++) {
        double sigma[3];
        for (int i = 0; i < 3; i++)
            sigma[i] = creal(Omega[i] * nu[0][a] + (i ? Omega[0] * nu[i][a] : 0));
        const Tractor Z = orthogonal_to_V(cut, tractor_of(cut, sigma));
        cut->translation[a + 1].T = tractor_wedge(&Z, &cut->gauge);
        point->direction[a] = creal(nu[0][a]);
    }
}

/* Inverts the map from the damped fields of psi to the Cotton and Ricci parts of K(M_2, M_3) / det
 * C. */
static void find_damping(CutPoint *point) {
    const CutBasis *cut = &point->basis;
    double parts[DAMPED_FIELDS][3];
    for (int i = 0; i < DAMPED_FIELDS; i++) {
        Weyl psi = {0};
        psi.all[FIRST_DAMPED + i] = 1 / cut->area;
        const WeylTensor weyl = weyl_tensor(&psi);
        So42 K = {0};
        add_curvature(&K, &weyl, &cut->gauge, &cut->first[0], &cut->first[1]);
        const CutParts of_K = cut_parts(cut, &K);
        memcpy(parts[i], (double[]){of_K.second.re, of_K.second.im, of_K.third}, sizeof parts[i]);
    }
    dual_basis((const double *const[]){parts[0], parts[1], parts[2]}, point->damping);
}

static bool find_bases(Sim *sim, FirstCut *cut, CutFrame *frames, bool solve, Error *error) {
    Spin *spin = &cut->spin;
    const int ntheta = sim->options.ntheta, used = spin->used;
    for (int p = 0; p < spin->points; p++) {
        const double *stored = sim_null_scri(sim)->cut + (size_t)p * FIRST_CUT_FIELDS;
        CutBasis *basis = &cut->points[p].basis;
        memcpy(basis->first, stored, sizeof basis->first);
        memcpy(&basis->gauge, stored + MOST_SLOPES, sizeof basis->gauge);
        frames[p] = metric_frame(basis->first);
    }
    UnitSphere map = unit_sphere_start(spin, frames, sim->bondi.map);
    spin->used = used;
    if (solve && !unit_sphere_solve(&map, false, error))
        return false;
    for (int i = 0; solve && i < 3 * spin->points; i++)
        sim->bondi.map[i] = creal(map.X[i / spin->points][i % spin->points]);
    Field *Omega = cut->fields;
    for (int p = 0; p < spin->points; p++)
        Omega[0][p] = unit_sphere_Omega(&map, p);
    spin_slopes(spin, false, Omega[0], Omega[1], Omega[2]);
    double quadrature[MAX_NTHETA];
    series_quadrature(ntheta, quadrature);
    for (int p = 0; p < spin->points; p++) {
        CutPoint *point = &cut->points[p];
        const double jet[3] = {creal(Omega[0][p]), creal(Omega[1][p]), creal(Omega[2][p])};
        find_basis(&point->basis, jet);
        find_space_translations(point, &map, p, jet);
        find_damping(point);
        point->Omega = jet[0];
        point->weight = quadrature[p % ntheta] / (2 * sim->options.nphi) * point->basis.area;
    }
    return true;
}

static void differentiate_translations(const FirstCut *cut) {
    const int points = cut->spin.points;
    So42 *T = cut->elements, *by_theta = T + points, *by_phi = by_theta + points;
    for (int a = 0; a < 4; a++) {
        for (int p = 0; p < points; p++)
            T[p] = cut->points[p].basis.translation[a].T;
        first_cut_slopes(cut, SO42_FIELDS, so42_is_odd, T->all, by_theta->all, by_phi->all);
        for (int p = 0; p < points; p++) {
            So42 *slope = cut->points[p].basis.translation[a].slope;
            slope[0] = by_theta[p];
            slope[1] = by_phi[p];
            add_rotation(&slope[1], cut->spin.sphere->cot[p % cut->spin.sphere->ntheta], &T[p]);
        }
    }
}

const Tractors *first_cut_images(const FirstCut *cut) {
    enum { COUNT = 3 * GAUGE_FIELDS };
    const int points = cut->spin.points;
    Tractors *images = (Tractors *)cut->elements, *values = images + 2 * (size_t)points;
    bool odd[COUNT];
    for (int i = 0; i < COUNT; i++)
        odd[i] = tractor_is_odd[i % GAUGE_FIELDS];
    for (int p = 0; p < points; p++) {
        const CutBasis *basis = &cut->points[p].basis;
        values[p] = (Tractors){basis->gauge, basis->L, basis->V};
    }
    first_cut_slopes(cut, COUNT, odd, (double *)values, (double *)images,
                     (double *)(images + points));
    for (int at = 0; at < 2 * points; at++) {
        const int i = at / points, p = at % points;
        So42 M = cut->points[p].basis.first[i];
        M.W[0] += i * cut->spin.sphere->cot[p % cut->spin.sphere->ntheta];
        const Tractors own = {so42_act(&M, &values[p].gauge), so42_act(&M, &values[p].L),
                              so42_act(&M, &values[p].V)};
        images[at] = (Tractors){tractor_add(&own.gauge, -1, &images[at].gauge),
                                tractor_add(&own.L, -1, &images[at].L),
                                tractor_add(&own.V, -1, &images[at].V)};
    }
    return images;
}

/* The shear and the rate are the change that M_i - d_i stands for. */
static void find_own_shear(const FirstCut *cut, const Tractors *images) {
    for (int p = 0; p < cut->spin.points; p++) {
        const CutBasis *basis = &cut->points[p].basis;
        CutParts parts[2];
        for (int i = 0; i < 2; i++)
            parts[i] = cut_parts_of(basis, &images[i * cut->spin.points + p].L,
                                    &images[i * cut->spin.points + p].V);
        cut->points[p].own = cut_change(basis, parts);
    }
}

static void fill_kernel_basis(const FirstCut *cut) {
    enum { REALS = sizeof(CutBasis) / sizeof(double) };
    const Sphere *sphere = cut->spin.sphere;
    const size_t lanes = (size_t)sphere->kernel->lanes;
    for (size_t point = 0; point < sphere->points; point++) {
        const int j = int_min((int)(point % sphere->pitch), sphere->ntheta - 1);
        const CutPoint *own = &cut->points[point / sphere->pitch * sphere->ntheta + j];
        const size_t lane = point % lanes;
        for (size_t i = 0; i < REALS; i++)
            cut->basis[(point - lane) * REALS + i * lanes + lane] =
                ((const double *)&own->basis)[i];
    }
}

static bool allocate(FirstCut *cut, Sphere *sphere, Error *error) {
    const size_t points = (size_t)sphere->ntheta * sphere->nphi;
    cut->points = memory_zeros(points, sizeof *cut->points, error);
    cut->basis = memory_blank(sphere->points, sizeof(CutBasis), error);
    cut->layers =
        memory_zeros(sphere->layer * 3 * MOST_SLOPES + sphere->work, sizeof(double), error);
    cut->elements = memory_blank(FIRST_CUT_ELEMENTS * points, sizeof *cut->elements, error);
    cut->psi = memory_blank(points, sizeof *cut->psi, error);
    if (!spin_open(&cut->spin, sphere, FIRST_CUT_SCRATCH + UNIT_SPHERE_FIELDS, error))
        return false;
    for (int i = 0; i < FIRST_CUT_SCRATCH; i++)
        cut->fields[i] = spin_field(&cut->spin);
    return cut->points && cut->basis && cut->layers && cut->elements && cut->psi;
}

bool first_cut_update(Sim *sim, bool solve, Error *error) {
    FirstCut *cut = sim_null_scri(sim)->first_cut;
    CutFrame *frames = memory_blank((size_t)sim_sphere_points(sim), sizeof *frames, error);
    const bool ok = frames && find_bases(sim, cut, frames, solve, error);
    free(frames);
    if (!ok)
        return false;
    find_own_shear(cut, first_cut_images(cut));
    if (solve)
        return true;
    differentiate_translations(cut);
    fill_kernel_basis(cut);
    row_plan_free(cut->rows);
    cut->rows = row_plan_new(series_for(0), sim->sphere, sim->bondi.map, error);
    return cut->rows != NULL;
}

bool first_cut_build(Sim *sim, Error *error) {
    FirstCut *cut = sim_null_scri(sim)->first_cut = memory_zeros(1, sizeof *cut, error);
    if (!cut)
        return false;
    cut->references = 1;

    return allocate(cut, sim->sphere, error) && first_cut_update(sim, false, error);
}

void first_cut_share(FirstCut *cut) {
    if (cut)
        cut->references++;
}

void first_cut_release(FirstCut *cut) {
    if (!cut || --cut->references > 0)
        return;

    spin_close(&cut->spin);
    row_plan_free(cut->rows);
    free(cut->points);
    free(cut->basis);
    free(cut->layers);
    free(cut->elements);
    free(cut->psi);
    free(cut);
}
