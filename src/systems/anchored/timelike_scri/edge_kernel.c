#include "systems/anchored/timelike_scri/edge_kernel.h"

#include "physics/stress.h"
#include "scri/deformation.h"
#include "systems/anchored/kernel_parts.h"

/* psi_0 and psi_1 come in. Each is drawn to the value that gives psi the odd part of scri, by a
 * term on the right of (1 - S.n) nabla_0 psi = b. */
INLINE Weyl weyl_penalty(const Stage *stage, size_t point, const So42 *A, const Weyl *psi,
                         const Weyl *odd) {
    const AnchoredStage *anchored = anchored_of(stage);
    const Connection *u = connection_at(stage->here.shell, point);
    const Frame frame = connection_frame(u);
    const So42 M_t = so42_add(A, splat(anchored->speed), &u->M[0]);
    const real pull =
        -anchored->edge_strength * lapse(&frame, &M_t) * real_sqrt(dot(frame.e[0], frame.e[0]));
    Weyl b = {0};
    EACH (k, 2) {
        const cplx gap = c_sub(c_sub(psi->k[k], c_conj(psi->k[4 - k])), c_times(2, odd->k[k]));
        b.k[k] = c_scale(pull * spin_two.axial[k], gap);
    }
    return spin_solve(&spin_two, frame.n, &b);
}

static void penalise(const Stage *stage, Range rows, const double *sources, double *weyl_rate) {
    const Sphere *sphere = stage->here.sphere;
    const TimelikePlan *plan = anchored_of(stage)->edge_plan;
    const Tractor tractor = scri_tractor(plan->L);
    const Source *source = (const Source *)sources;
    EACH_VECTOR_OF_ROWS (sphere, rows, point, j) {
        ScriPoint scri;
        load_layers(sphere, plan->stages[stage->index].scri + point, SCRI_FIELDS, scri.all);
        penalise_connection(stage, point, &source->A, &scri.connection, &tractor);

        const Weyl psi = load_weyl(sphere, stage->here.shell + shell_psi(sphere) + point);
        const Weyl penalty = weyl_penalty(stage, point, &source->A, &psi, &scri.odd);
        Weyl rate = load_weyl(sphere, weyl_rate + point);
        EACH (i, WEYL_FIELDS)
            rate.all[i] += penalty.all[i];
        store_layers(sphere, weyl_rate + point, WEYL_FIELDS, rate.all);

        const StressTensor T = stress_tensor(&psi);
        store_complex(sphere, stage->boundary_rate + point,
                      (cplx){stress_power(&T, &scri.connection), splat(0)});
        source++;
    }
}

const EdgeKernel FOR_WIDTH(timelike_scri_kernel) = {penalise, NULL};
