#include "systems/anchored/stage.h"

static bool all_finite(const Stage *stage) {
    const Sphere *sphere = stage->here.sphere;
    const Parity parity = parity_join(CONNECTION_PARITY, GEOMETRY_FIELDS, psi_and_tractor_parity());
    const size_t columns = stage_columns(stage);
    real zero[5] = {0};
    EACH_VECTOR_UP_TO (sphere, all_rows(sphere), columns, point, j)
        EACH (twist, 2)
            EACH (i, POINT_FIELDS)
                if (has_bit(parity.twist, i) == twist && !(twist && stage->symmetry & NO_TWIST))
                    zero[i % 5] +=
                        0.0 * (i < GEOMETRY_FIELDS
                                   ? connection_at(stage->output, point)->all[i]
                                   : load(stage->output + shell_index(sphere, i, point)));
    return lanes_sum(zero[0] + zero[1] + zero[2] + zero[3] + zero[4]) == 0;
}

static void stage(const Stage *stage) {
#if HAS_TWISTLESS
    (takes_twistless(stage) ? FOR_WIDTH(anchored_twistless_stage) : run_stage)(stage);
#else
    run_stage(stage);
#endif
    if (stage->summary && !all_finite(stage))
        stage->summary->bad = 1;
}

static void time_vector(const Stage *stage, double *layers) {
    const Sphere *sphere = stage->here.sphere;
    Work work;
    start_work(stage, &work);
    start_source(stage, &work);
    for (int row = 0; row < sphere->nphi; row += DRIVER_BLOCK) {
        const Range rows = block_rows(sphere, row);
        const Source *source = source_of_block(stage, rows, &work);
        EACH_VECTOR_OF_ROWS (sphere, rows, point, j) {
            const So42 M_t = so42_add(&source->A, splat(anchored_of(stage)->speed),
                                      &connection_at(stage->here.shell, point)->M[0]);
            store_layers(sphere, layers + point, SO42_FIELDS, M_t.all);
            source++;
        }
    }
}

const AnchoredKernel FOR_WIDTH(anchored_kernel) = {stage, FOR_WIDTH(shell_fill_driver),
                                                   time_vector};
