#include "systems/anchored/null_scri/cut.h"

/* In units of 1/m. */
static const double DAMPING_RATE = 1;

/* The part of psi that is not round, over the rest, from which on the shear is fully damped. */
static const double UNEVEN = 0.1;

static const Weyl *gather_psi(const Sim *sim) {
    const int last = sim_end_shell(sim, SIDE_RIGHT);
    sim_gather(sim, (Range){last, last + 1}, (Range){GEOMETRY_FIELDS, EVOLVED_FIELDS},
               (Range){0, sim_sphere_points(sim)}, sim_null_scri(sim)->first_cut->psi->all);
    return sim_null_scri(sim)->first_cut->psi;
}

static CutChange change_at(const Sim *sim, int p) {
    CutChange change;
    for (int i = 0; i < CUT_CHANGE_FIELDS; i++)
        change.all[i] = sim_null_scri(sim)->change[i * sim_sphere_points(sim) + p];
    return change;
}

/* d(L, N, L, N) / 2, for the generator N = V ^ I and a normal with g(L, N) = -1. */
static double coulomb_part(const CutBasis *cut, const WeylTensor *weyl) {
    const So42 *N = &cut->translation[0].T;
    So42 L = {0};
    for (int a = 0; a < 3; a++)
        L.theta[a] = -cut->L.h[a] / dot(cut->L.h, N->theta);
    cplx b[3];
    double re[3], im[3], sum = 0;
    so42_plane(&L, N, b);
    weyl_apply(weyl, b, re, im);
    for (int a = 0; a < 3; a++)
        sum += b[a].re * re[a] - b[a].im * im[a];
    return sum / 2;
}

/* Psi_4 is minus the rate's rate under V ^ I, which comes from the curvature alone. */
static double complex psi4_at(const CutBasis *cut, const WeylTensor *weyl) {
    CutParts parts[2];
    for (int i = 0; i < 2; i++) {
        So42 K = {0};
        add_curvature(&K, weyl, &cut->gauge, &cut->translation[0].T, &cut->first[i]);
        parts[i] = cut_parts(cut, &K);
    }
    return -c_value(cut_change(cut, parts).rate);
}

CutReading cut_read(const Sim *sim) {
    const FirstCut *cut = sim_null_scri(sim)->first_cut;
    const Weyl *psi = gather_psi(sim);
    Field shear = cut->fields[0], news = cut->fields[1], psi4 = cut->fields[2];
    Bondi sum = {0};
    for (int p = 0; p < cut->spin.points; p++) {
        const CutPoint *point = &cut->points[p];
        const CutChange change = change_at(sim, p);
        const WeylTensor weyl = weyl_tensor(&psi[p]);
        const cplx own = c_add(point->own.shear, change.shear),
                   rate = c_add(point->own.rate, change.rate);
        shear[p] = c_value(own);
        news[p] = -conj(c_value(rate));
        psi4[p] = psi4_at(&point->basis, &weyl);
        const double cube = point->Omega * point->Omega * point->Omega;
        const double aspect =
            -c_mul(own, c_conj(rate)).re - cube * coulomb_part(&point->basis, &weyl);
        sum.energy += point->weight * aspect;
        for (int a = 0; a < 3; a++)
            sum.momentum[a] += point->weight * aspect * point->direction[a];
        sum.flux += point->weight * c_mul(rate, c_conj(rate)).re *
                    (1 + dot(sim_null_scri(sim)->drift, point->direction));
    }
    return (CutReading){sum, shear, news, psi4};
}

/* The parts of (d_2 M_3 + cot M_3 - d_3 M_2 - J - [M_2, M_3] - K(M_2, M_3)) / det C: those of the
 * Codazzi equation, of the curl of the Schouten tensor (its Cotton tensor), and of the Ricci
 * equation for the normal bundle. */
static void find_constraint(const Sim *sim, Field codazzi, Field cotton, Field ricci) {
    const FirstCut *cut = sim_null_scri(sim)->first_cut;
    const Weyl *psi = gather_psi(sim);
    const size_t points = (size_t)cut->spin.points;
    So42 *M = cut->elements;
    for (size_t p = 0; p < points; p++) {
        const CutChange change = change_at(sim, (int)p);
        for (int i = 0; i < 2; i++)
            M[2 * p + i] = cut_connection(&cut->points[p].basis, &change, i);
    }
    const So42 *curls = first_cut_curl(cut);
    for (size_t p = 0; p < points; p++, M += 2) {
        const CutBasis *basis = &cut->points[p].basis;
        const WeylTensor weyl = weyl_tensor(&psi[p]);
        So42 curl = curls[p];
        add_curvature(&curl, &weyl, &basis->gauge, &M[1], &M[0]);
        const CutParts parts = cut_parts(basis, &curl);
        codazzi[p] = c_value(parts.first) / basis->area;
        cotton[p] = c_value(parts.second) / basis->area;
        ricci[p] = parts.third / basis->area;
    }
}

/* Truncation in the angles feeds a steady false news into the highest l. Unless the shear that it
 * builds up is damped, a strong wave or a fast spin blows up after 100 m or more. But the damping
 * also bends a true signal in those l. So it acts on the upper half alone, whose squares the grid
 * cannot hold, and only as far as psi on the cut is not round: a weak wave is left as it is. */
static double damping_strength(const FirstCut *cut) {
    cplx mean = {0};
    double square = 0;
    for (int p = 0; p < cut->spin.points; p++) {
        mean = c_add_scaled(mean, cut->points[p].weight, cut->psi[p].k[2]);
        for (int i = 0; i < WEYL_FIELDS; i++)
            square += cut->points[p].weight * cut->psi[p].all[i] * cut->psi[p].all[i];
    }
    const double uneven = square / c_mul(mean, c_conj(mean)).re - 1;
    return pow(fmin(uneven / (UNEVEN * UNEVEN), 1), 2);
}

static double shear_damping(int l, int ntheta) {
    const double excess = fmax(2.0 * l / (ntheta - 1) - 1, 0);
    return excess * excess;
}

/* From l = 2 on, the rate damps the Cotton part and the shear the Ricci part. Leaves the lower l in
 * those. */
static void damp_modes(const FirstCut *cut, Field cotton, Field ricci, Field shear, Field rate) {
    const Sphere *sphere = cut->spin.sphere;
    const double strength = damping_strength(cut);
    const int row = 2 * sphere_largest_m(sphere->nphi) + 1;
    for (int l = 0; l < sphere->ntheta; l++) {
        const double lowered = l < 2 ? 0 : 1 / sqrt((l - 1.0) * (l + 2));
        const double twice_lowered = l < 2 ? 0 : lowered / sqrt(l * (l + 1.0));
        for (int at = l * row; at < (l + 1) * row; at++) {
            rate[at] = -I * lowered * cotton[at];
            shear[at] = I * twice_lowered * ricci[at] -
                        strength * shear_damping(l, sphere->ntheta) * shear[at];
            if (l >= 2)
                cotton[at] = ricci[at] = 0;
        }
    }
}

void cut_constraint_damping(const Sim *sim, double *change_rate, double *weyl_rate) {
    const FirstCut *cut = sim_null_scri(sim)->first_cut;
    const Spin *spin = &cut->spin;
    const size_t layer = sim->sphere->layer;
    Field shear = cut->fields[0], rate = cut->fields[1], varpi = cut->fields[2];
    Field cotton = cut->fields[3], ricci = cut->fields[4];
    find_constraint(sim, varpi, cotton, ricci);
    for (int p = 0; p < spin->points; p++)
        shear[p] = c_value(change_at(sim, p).shear);
    spin_analyse(spin, -1, cotton, cotton);
    spin_analyse(spin, 0, ricci, ricci);
    spin_analyse(spin, -2, shear, shear);
    damp_modes(cut, cotton, ricci, shear, rate);
    spin_synthesise(spin, -1, cotton, cotton);
    spin_synthesise(spin, 0, ricci, ricci);
    spin_synthesise(spin, -2, shear, shear);
    spin_synthesise(spin, -2, rate, rate);

    const double kappa = DAMPING_RATE / sim_anchor(sim)->mass;
    for (int p = 0; p < spin->points; p++) {
        const double low[3] = {creal(cotton[p]), cimag(cotton[p]), creal(ricci[p])};
        CutChange change = {{c_splat(shear[p]), c_splat(rate[p]), c_splat(-I * varpi[p])}};
        const size_t point =
            sphere_point(sim->sphere, p % sim->options.ntheta, p / sim->options.ntheta);
        for (size_t i = 0; i < CUT_CHANGE_FIELDS; i++)
            change_rate[point + i * layer] = kappa * change.all[i];
        for (size_t i = 0; i < DAMPED_FIELDS; i++)
            weyl_rate[point + i * layer] = kappa * dot(cut->points[p].damping[i], low);
    }
    for (size_t i = 0; i < CUT_CHANGE_FIELDS; i++)
        sphere_pad(sim->sphere, sim->options.nphi, change_rate + i * layer);
    for (size_t i = 0; i < DAMPED_FIELDS; i++)
        sphere_pad(sim->sphere, sim->options.nphi, weyl_rate + i * layer);
}
