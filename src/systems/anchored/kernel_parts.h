/* What the anchored gauge's kernel files of one vector width share, those of its edges too. */
#ifndef GCFE_SYSTEMS_ANCHORED_KERNEL_PARTS_H
#define GCFE_SYSTEMS_ANCHORED_KERNEL_PARTS_H

#include "kernel/kernel_parts.h"
#include "systems/anchored/kernel.h"

INLINE Tractor load_tractor(const Sphere *sphere, const double *shell, size_t point) {
    Tractor gauge;
    load_fields(sphere, GAUGE_PARITY, shell + shell_tractor(sphere) + point, GAUGE_FIELDS,
                gauge.all);
    return gauge;
}

INLINE void add_to_tractor(const Stage *stage, size_t point, real step, const Tractor *rate) {
    const Sphere *sphere = stage->here.sphere;
    const Tractor old = load_tractor(sphere, stage->output, point),
                  sum = tractor_add(&old, step, rate);
    store_fields(sphere, GAUGE_PARITY, stage->output + shell_tractor(sphere) + point, GAUGE_FIELDS,
                 sum.all);
}

/* The penalty on scri. It draws M_t, M_2 and M_3 to the three of `target`, and I to `tractor`. */
INLINE void penalise_connection(const Stage *stage, size_t point, const So42 *A,
                                const Connection *target, const Tractor *tractor) {
    const real speed = splat(anchored_of(stage)->speed),
               pull = step_of(stage, stage->index) * anchored_of(stage)->edge_strength;
    const Connection *u = connection_at(stage->here.shell, point);
    Connection *out = (Connection *)connection_at(stage->output, point);
    for (int k = 0; k < SO42_FIELDS; k++) {
        out->M[0].all[k] -= pull * (A->all[k] + speed * u->M[0].all[k] - target->M[0].all[k]);
        for (int i = 1; i < 3; i++)
            out->M[i].all[k] -= pull * speed * (u->M[i].all[k] - target->M[i].all[k]);
    }
    const Tractor gauge = load_tractor(stage->here.sphere, stage->here.shell, point);
    const Tractor gap = tractor_add(tractor, splat(-1), &gauge);
    add_to_tractor(stage, point, pull * speed, &gap);
}

/* The source's Fourier modes in phi, and from those a block of DRIVER_BLOCK rows. Either has a
 * Source for each vector of points, and in axisymmetry the first is the row itself. Only the
 * stage's columns are filled. */
void FOR_WIDTH(source_spectrum)(const Stage *stage, double *spectrum);
void FOR_WIDTH(source_block)(const Sphere *sphere, const GaugeDriver *driver,
                             const double *spectrum, size_t columns, int row, double *block);

void FOR_WIDTH(shell_fill_driver)(const Sphere *sphere, const GaugeDriver *driver, double strength,
                                  double *shell, double *work);

/* The same from the northern half of a mirrored shell, in axisymmetry. */
void FOR_WIDTH(north_fill_driver)(const Sphere *sphere, const GaugeDriver *driver, double strength,
                                  double *shell);

#endif
