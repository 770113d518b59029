/* The algebra of the anchored gauge, against its matrices and against the conformal Gauss gauge. */
#include "../support/unit.h"
#include "base/random.h"
#include "systems/anchored/handover/regauge.h"

static void fill(double *values, int count, uint64_t key) {
    for (int i = 0; i < count; i++)
        values[i] = random_uniform(key, (uint64_t)i);
}

static So42 random_motion(uint64_t key) {
    So42 u;
    fill(u.all, SO42_FIELDS, key);
    return u;
}

static Tractor random_tractor(uint64_t key) {
    Tractor a;
    fill(a.all, GAUGE_FIELDS, key);
    return a;
}

static void assert_all_close(const double *got, const double *wanted, int count) {
    for (int i = 0; i < count; i++)
        assert_close(got[i], wanted[i], 1e-12);
}

static void the_bracket_is_the_commutator_on_tractors_and_on_psi(void **state) {
    (void)state;
    const So42 u = random_motion(1), w = random_motion(2);
    So42 bracket = {0};
    add_bracket(&bracket, &u, &w);
    const Tractor a = random_tractor(3), ua = so42_act(&u, &a), wa = so42_act(&w, &a);
    const Tractor uwa = so42_act(&u, &wa), wua = so42_act(&w, &ua);
    const Tractor got = so42_act(&bracket, &a), wanted = tractor_add(&uwa, -1, &wua);
    assert_all_close(got.all, wanted.all, GAUGE_FIELDS);
    assert_close(tractor_dot(&ua, &wa), -tractor_dot(&a, &uwa), 1e-12);

    /* Only motions without a translation act on psi as a group does. */
    So42 fixed[2] = {u, w};
    for (int i = 0; i < 8; i++)
        fixed[i / 4].all[i % 4] = 0;
    bracket = (So42){0};
    add_bracket(&bracket, &fixed[0], &fixed[1]);
    Weyl psi, direct = {0}, commutator = {0};
    fill(psi.all, WEYL_FIELDS, 4);
    add_weyl_action(&direct, 1, &bracket, &psi);
    for (int i = 0; i < 2; i++) {
        Weyl inner = {0};
        add_weyl_action(&inner, 1, &fixed[1 - i], &psi);
        add_weyl_action(&commutator, i ? 1 : -1, &fixed[i], &inner);
    }
    assert_all_close(direct.all, commutator.all, WEYL_FIELDS);
}

static void a_wedge_acts_as_its_definition_says(void **state) {
    (void)state;
    const Tractor a = random_tractor(5), b = random_tractor(6), c = random_tractor(7);
    const So42 wedge = tractor_wedge(&a, &b);
    const Tractor got = so42_act(&wedge, &c);
    for (int i = 0; i < GAUGE_FIELDS; i++)
        assert_close(got.all[i], a.all[i] * tractor_dot(&b, &c) - b.all[i] * tractor_dot(&a, &c),
                     1e-12);
}

static Point random_point(void) {
    Point x;
    fill(x.all, POINT_FIELDS, 8);
    for (int a = 0; a < 3; a++)
        x.u.n[a] /= 2;
    x.u.c[0] += 3, x.u.t[1] += 3, x.u.v[2] += 3;
    return x;
}

/* With M_t the unit translation in time, the anchored equations are the conformal Gauss ones. */
static void the_geometry_moves_as_in_the_gauss_gauge(void **state) {
    (void)state;
    const Point x = random_point();
    const WeylTensor weyl = weyl_tensor(&x.psi);
    const Source source = {.A = {.theta0 = 1}};
    const double h = 1e-5;
    Connection u;
    Geometry moved[2], wanted;
    geometry_to_connection(&x.u, &u);
    for (int side = 0; side < 2; side++) {
        Connection next;
        for (int i = 0; i < 3; i++) {
            const So42 rate = connection_rate(&source, &u, i, &weyl, &x.gauge);
            next.M[i] = so42_add(&u.M[i], side ? h : -h, &rate);
        }
        connection_to_geometry(&next, &moved[side]);
    }
    geometry_rate(&x.u, &x.psi, &x.gauge, &wanted);
    for (int i = 0; i < GEOMETRY_FIELDS; i++)
        assert_close((moved[1].all[i] - moved[0].all[i]) / (2 * h), wanted.all[i], 1e-7);
}

static void psi_moves_as_in_the_gauss_gauge(void **state) {
    (void)state;
    const Point x = random_point();
    WeylJet psi = {.value = x.psi, .cot = 0.7};
    fill(psi.rho.all, WEYL_FIELDS, 9);
    fill(psi.theta.all, WEYL_FIELDS, 10);
    fill(psi.phi.all, WEYL_FIELDS, 11);
    Connection u;
    geometry_to_connection(&x.u, &u);
    const Frame frame = connection_frame(&u);
    Weyl D[3];
    weyl_gradient(&x.u, &psi, D);
    const Weyl got = connection_weyl_rate(&u, &frame, &(So42){.theta0 = 1}, &psi);
    const Weyl wanted = weyl_rate(&x.u, &x.psi, D);
    assert_all_close(got.all, wanted.all, WEYL_FIELDS);
}

static void a_change_of_gauge_reaches_its_aim_and_keeps_the_curvature(void **state) {
    (void)state;
    const Point start = random_point();
    for (Regauge which = 0; which < REGAUGES; which++) {
        ConnectionPoint x = {.psi = start.psi, .gauge = start.gauge};
        geometry_to_connection(&start.u, &x.connection);
        regauge(REGAUGE_SCALE, regauge_wanted(REGAUGE_SCALE, &x) + (which ? 0 : 9), 0, &x);
        const double eta = regauge_wanted(which, &x);
        So42 K[2] = {0};
        for (int i = 0; i < 2; i++) {
            const WeylTensor weyl = weyl_tensor(&x.psi);
            add_curvature(&K[i], &weyl, &x.gauge, &x.connection.M[1], &x.connection.M[2]);
            regauge(which, i ? 0 : eta, 0, &x);
        }
        assert_close(regauge_wanted(which, &x), 0, 1e-12);
        x.connection.M[0] = K[0];
        regauge(which, eta, 0, &x);
        for (int i = 0; i < SO42_FIELDS; i++)
            assert_close(x.connection.M[0].all[i], K[1].all[i], 1e-11);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bracket_is_the_commutator_on_tractors_and_on_psi),
        cmocka_unit_test(a_wedge_acts_as_its_definition_says),
        cmocka_unit_test(the_geometry_moves_as_in_the_gauss_gauge),
        cmocka_unit_test(psi_moves_as_in_the_gauss_gauge),
        cmocka_unit_test(a_change_of_gauge_reaches_its_aim_and_keeps_the_curvature),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
