#include "systems/anchored/null_scri/projection.h"

#include "systems/anchored/null_scri/first_cut.h"

#include <string.h>

static So42 *stored_connection(const Sim *sim, int p) {
    return (So42 *)(sim_null_scri(sim)->cut + (size_t)p * FIRST_CUT_FIELDS);
}

static void take_off(So42 *M, Tractor a, const Tractor *b) {
    const So42 error = tractor_wedge(&a, b);
    *M = so42_add(M, -1, &error);
}

/* Projects the complex field that two of the stored reals make. */
static void project_stored(const Sim *sim, const Spin *spin, Field field, int weight, int re,
                           int im) {
    double *stored = sim_null_scri(sim)->cut;
    for (int p = 0; p < spin->points; p++)
        field[p] = stored[p * FIRST_CUT_FIELDS + re] + I * stored[p * FIRST_CUT_FIELDS + im];
    spin_project(spin, weight, field);
    for (int p = 0; p < spin->points; p++) {
        stored[p * FIRST_CUT_FIELDS + re] = creal(field[p]);
        stored[p * FIRST_CUT_FIELDS + im] = cimag(field[p]);
    }
}

/* A vector x_2 + i x_3 is a in M_2 and b in M_3. This swaps them with (a + ib) / sqrt 2 and
 * i (a - ib) / -sqrt 2, which have the spin weights -2 and 0. */
static void mix_stored(const Sim *sim, int x2) {
    for (int p = 0; p < sim_sphere_points(sim); p++) {
        So42 *M = stored_connection(sim, p);
        const cplx a = {M[0].all[x2], M[0].all[x2 + 1]}, b = {-M[1].all[x2 + 1], M[1].all[x2]};
        M[0].all[x2] = M_SQRT1_2 * (a.re + b.re), M[0].all[x2 + 1] = M_SQRT1_2 * (a.im + b.im);
        M[1].all[x2 + 1] = M_SQRT1_2 * (b.re - a.re), M[1].all[x2] = M_SQRT1_2 * (a.im - b.im);
    }
}

/* Every field lies in the harmonics of its spin weight, and I is null. */
static void project_poles(const Sim *sim, const FirstCut *cut) {
    const Spin *spin = &cut->spin;
    Field field = cut->fields[0];
    for (int i = 0; i < DRIVER_SCALARS; i++)
        project_stored(sim, spin, field, -1, driver_scalars[i], SO42_FIELDS + driver_scalars[i]);
    for (int i = 0; i < DRIVER_VECTORS; i++) {
        const int x2 = driver_vectors[i];
        mix_stored(sim, x2);
        project_stored(sim, spin, field, -2, x2, x2 + 1);
        project_stored(sim, spin, field, 0, SO42_FIELDS + x2, SO42_FIELDS + x2 + 1);
        mix_stored(sim, x2);
    }
    const int h = 2 * SO42_FIELDS + FIELD_INDEX(Tractor, h);
    project_stored(sim, spin, field, 0, h, 2 * SO42_FIELDS + FIELD_INDEX(Tractor, H));
    project_stored(sim, spin, field, -1, h + 1, h + 2);
    for (int p = 0; p < spin->points; p++) {
        Tractor *gauge = (Tractor *)(stored_connection(sim, p) + 2);
        *gauge = (Tractor){.z = -sqrt(dot(gauge->h, gauge->h)),
                           .h = {gauge->h[0], gauge->h[1], gauge->h[2]},
                           .H = gauge->H};
    }
}

/* I is parallel. */
static void project_tractor(const Sim *sim, const FirstCut *cut) {
    const Tractors *image = first_cut_images(cut);
    for (int i = 0; i < 2; i++)
        for (int p = 0; p < cut->spin.points; p++, image++)
            take_off(&stored_connection(sim, p)[i], image->gauge, &cut->points[p].basis.L);
}

/* Along mu, V changes by the rate alone, and L by the shear and an expansion, with no twist. */
static void project_normals(const Sim *sim, const FirstCut *cut) {
    const Tractors *images = first_cut_images(cut);
    for (int p = 0; p < cut->spin.points; p++) {
        const CutBasis *basis = &cut->points[p].basis;
        const CutChange *own = &cut->points[p].own;
        for (int i = 0; i < 2; i++) {
            const Tractors *image = &images[i * cut->spin.points + p];
            const CutParts parts = cut_parts_of(basis, &image->L, &image->V);
            const cplx row = {basis->C[i][0], -basis->C[i][1]};
            const cplx expansion = c_div(c_sub(parts.first, c_mul(row, own->shear)), c_conj(row));
            So42 *M = &stored_connection(sim, p)[i];
            take_off(M, along_mu(basis, c_sub(parts.second, c_mul(row, own->rate))), &basis->Y);
            take_off(M, along_mu(basis, c_scale(expansion.im, times_i(c_conj(row)))),
                     &basis->gauge);
        }
    }
}

/* mu turns as the unit sphere's own frame does, so that there is no torsion, <curl Y, mu>. */
static void project_torsion(const Sim *sim, const FirstCut *cut) {
    for (int p = 0; p < cut->spin.points; p++)
        memcpy(cut->elements + 2 * (size_t)p, stored_connection(sim, p), 2 * sizeof(So42));
    const So42 *curl = first_cut_curl(cut);
    for (int p = 0; p < cut->spin.points; p++) {
        const CutBasis *basis = &cut->points[p].basis;
        const Tractor torsion = so42_act(&curl[p], &basis->Y);
        for (int i = 0; i < 2; i++) {
            const Tractor tangent = along_mu(basis, (cplx){basis->C[i][0], basis->C[i][1]});
            take_off(&stored_connection(sim, p)[i],
                     along_mu(basis, (cplx){tractor_dot(&torsion, &tangent) / basis->area, 0}),
                     &basis->mu[1]);
        }
    }
}

bool project_first_cut(Sim *sim, Error *error) {
    void (*const projections[])(const Sim *, const FirstCut *) = {project_poles, project_tractor,
                                                                  project_normals, project_torsion};
    if (!first_cut_build(sim, error))
        return false;
    for (size_t i = 0; i < sizeof projections / sizeof *projections; i++) {
        projections[i](sim, sim_null_scri(sim)->first_cut);
        if (!first_cut_update(sim, true, error))
            return false;
    }
    return first_cut_update(sim, false, error); /* with the bits that a restart has */
}
