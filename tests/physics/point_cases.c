#include "point_cases.h"

#include "../support/unit.h"
#include "physics/characteristics.h"
#include "point_values.h"

static void spread(const double *values, int count, real *out) {
    for (int i = 0; i < count; i++)
        out[i] = splat(values[i]);
}

static void expect(const real *got, const double *known, int count) {
    for (int i = 0; i < count; i++) {
        const Lanes lanes = {got[i]};
        for (int lane = 0; lane < GCFE_LANES; lane++)
            assert_close(lanes.lane[lane], known[i], 1e-13);
    }
}

static void expect_complex(cplx got, const double *known) {
    expect((const real[]){got.re, got.im}, known, 2);
}

static void check_boundary(const Point *x, const WeylJet *jet, const Weyl *rate, bool right) {
    const Incoming in = incoming_modes(right);
    const Rotation frame = adapted_frame(x->u.c);
    const Weyl modes = weyl_rotate(&frame, &x->psi);
    expect(modes.all, known_modes, WEYL_FIELDS);

    const cplx light = c_splat(given_targets[0] + I * given_targets[1]);
    const cplx slow = c_splat(given_targets[2] + I * given_targets[3]);
    Weyl total = penalty_rate(&x->u, &frame, in, 1 / given_corner_weight_times_spacing,
                              c_sub(light, modes.k[in.light]), c_sub(slow, modes.k[in.slow]));
    for (int i = 0; i < WEYL_FIELDS; i++)
        total.all[i] += rate->all[i];
    const double *known = right ? known_right : known_left;
    expect(total.all, known, WEYL_FIELDS);
    expect_complex(preserving_rate(&x->u, &frame, in, jet), known + WEYL_FIELDS);
}

void FOR_WIDTH(check_point)(void) {
    Point x = {0}, rate = {0};
    spread(given_state, POINT_FIELDS - 1, x.all);
    WeylJet jet = {.value = x.psi, .cot = splat(1 / tan(given_theta))};
    spread(given_psi_by_rho, WEYL_FIELDS, jet.rho.all);
    spread(given_psi_by_theta, WEYL_FIELDS, jet.theta.all);

    geometry_rate(&x.u, &x.psi, &x.gauge, &rate.u);
    Weyl D[3];
    weyl_gradient(&x.u, &jet, D);
    rate.psi = weyl_rate(&x.u, &x.psi, D);
    expect(rate.all, known_rates, EVOLVED_FIELDS);

    cplx G[3];
    weyl_constraint(&x.u, &jet, G);
    for (size_t j = 0; j < 3; j++)
        expect_complex(G[j], known_G + 2 * j);
    for (int k = 0; k < 5; k++)
        expect((const real[]){characteristic_speed(&x.u, k)}, known_speeds + k, 1);
    check_boundary(&x, &jet, &rate.psi, false);
    check_boundary(&x, &jet, &rate.psi, true);
}
