#include "systems/anchored/null_scri/edge_kernel.h"

#include "systems/anchored/kernel_parts.h"
#include "systems/anchored/null_scri/cut_equations.h"

/* Draws M_t to the cut's translation, and the rest to the cut's own. Leaves the cut's rate. */
static void penalise(const Stage *stage, Range rows, const double *sources,
                     double *weyl_rate) { /* NOLINT(readability-non-const-parameter) */
    (void)weyl_rate;
    const Sphere *sphere = stage->here.sphere;
    const NullScriPlan *plan = anchored_of(stage)->edge_plan;
    const Source *source = (const Source *)sources;
    EACH_VECTOR_OF_ROWS (sphere, rows, point, j) {
        const CutBasis *cut = (const CutBasis *)plan->basis + point / GCFE_LANES;
        const Weyl psi = load_weyl(sphere, stage->here.shell + shell_psi(sphere) + point);
        const WeylTensor weyl = weyl_tensor(&psi);
        CutChange change;
        load_layers(sphere, stage->boundary + point, CUT_CHANGE_FIELDS, change.all);
        Connection target;
        for (int i = 0; i < 2; i++)
            target.M[i + 1] = cut_connection(cut, &change, i);
        CutChange rate = cut_rate(cut, plan->drift[stage_moment(stage->index)], target.M + 1, &weyl,
                                  &target.M[0]);
        for (size_t i = 0; i < CUT_CHANGE_FIELDS; i++)
            rate.all[i] += load(plan->damping + i * sphere->layer + point);
        store_layers(sphere, stage->boundary_rate + point, CUT_CHANGE_FIELDS, rate.all);
        penalise_connection(stage, point, &source->A, &target, &cut->gauge);
        source++;
    }
}

static void project_rate(const Stage *stage, double *work) {
    const Sphere *sphere = stage->here.sphere;
    for (size_t i = 0; i < 3; i++)
        sphere->kernel->project(sphere, 1, i < 2 ? -2 : -1,
                                stage->boundary_rate + 2 * i * sphere->layer, work);
}

const EdgeKernel FOR_WIDTH(null_scri_kernel) = {penalise, project_rate};
