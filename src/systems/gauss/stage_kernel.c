#include "systems/gauss/stage.h"

static void stage(const Stage *stage) {
#if HAS_TWISTLESS
    (takes_twistless(stage) ? FOR_WIDTH(gauss_twistless_stage) : run_stage)(stage);
#else
    run_stage(stage);
#endif
}

/* A symmetry only spares loads. The arithmetic is the same, so a restart finds the same bits. */
static void measure(const Sphere *sphere, Symmetry symmetry, double *shell, Wavenumbers most,
                    Summary *summary) {
    real zero[5] = {0}, tilt = {0}, rate = {0}, bending = {0};
    const size_t columns = symmetry & EQUATORIAL ? sphere->half_pitch : sphere->pitch;
    const Parity parity = parity_join(GEOMETRY_PARITY, GEOMETRY_FIELDS, WEYL_PARITY);
    EACH_VECTOR_UP_TO (sphere, all_rows(sphere), columns, point, j) {
        Point x;
        EACH (twist, 2)
            EACH (i, EVOLVED_FIELDS)
                if (has_bit(parity.twist, i) == twist) {
                    x.all[i] = twist && symmetry & NO_TWIST ? splat(0)
                               : i < GEOMETRY_FIELDS        ? geometry_at(shell, point)->all[i]
                                                     : load(shell + shell_index(sphere, i, point));
                    zero[i % 5] += 0.0 * x.all[i];
                }
        const Geometry *u = &x.u;
        const real n = real_sqrt(dot(u->n, u->n)), speed = light_speed(u, n);
        const real t = dot(u->t, u->t), v = dot(u->v, u->v);
        const real angular = real_sqrt(most.by_l ? real_max(t, v) : t + v) / (1 - n);
        store(shell + shell_speed(sphere) + point, speed);
        tilt = real_max(tilt, n);
        rate = real_max(rate, most.radial * speed + most.angular * angular);
        bending = real_max(bending, dot(u->chi[0], u->chi[0]) + dot(u->chi[1], u->chi[1]) +
                                        dot(u->chi[2], u->chi[2]));
    }
    if (symmetry & EQUATORIAL)
        sphere->kernel->mirror(sphere, 1, 0, 1, shell + shell_speed(sphere));
    const Summary own = {
        .bad = lanes_sum(zero[0] + zero[1] + zero[2] + zero[3] + zero[4]) != 0,
        .tilt = lanes_max(tilt),
        .rate = lanes_max(rate),
        .bending = sqrt(lanes_max(bending)),
    };
    summary_merge(summary, &own);
}

const GaussKernel FOR_WIDTH(gauss_kernel) = {stage, measure};
