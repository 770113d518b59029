/* so(3,2) and the equations that are written in it, against so(4,2), where they are plain. */
#include "../support/unit.h"
#include "base/random.h"
#include "systems/empty_ads/equations.h"

static const double RHO = 0.7, COT = 0.4;

static void fill(double *values, int count) {
    static uint64_t counter;
    for (int i = 0; i < count; i++)
        values[i] = random_uniform(7, counter++);
}

static So32 any_element(void) {
    So32 u;
    fill(u.all, SO32_FIELDS);
    return u;
}

static So32Jet any_jet(void) {
    return (So32Jet){any_element(), {any_element(), any_element(), any_element()}};
}

static WeylTensor any_weyl(void) {
    Weyl psi;
    fill(psi.all, WEYL_FIELDS);
    return weyl_tensor(&psi);
}

static Latitude latitude(double rho) {
    return (Latitude){sin(rho), cos(rho)};
}

static Tractor tractor(void) {
    return (Tractor){.Theta = cos(RHO), .h = {-sin(RHO)}, .H = cos(RHO)};
}

static void assert_lifts_to(const So32 *u, const So42 *want) {
    const So42 got = so32_to_so42(latitude(RHO), u);
    for (int n = 0; n < SO42_FIELDS; n++)
        assert_close(got.all[n], want->all[n], 1e-8);
}

/* The whole connection along i, differentiated along j; d/drho by a central difference. */
static So42 whole_slope(const So32Jet *M, int i, int j) {
    const double step = 1e-5;
    So42 slope = so32_to_so42(latitude(RHO), &M->slope[j]);
    for (int side = -1; side <= 1 && j == ALONG_RHO; side += 2) {
        const So42 near = whole_connection(latitude(RHO + side * step), &M->value, i);
        slope = so42_add(&slope, side / (2 * step), &near);
    }
    const So42 whole = whole_connection(latitude(RHO), &M->value, i);
    if (j == ALONG_PHI)
        add_rotation(&slope, COT, &whole);
    return slope;
}

static void elements_keep_the_tractor(void **state) {
    (void)state;
    const So32 u = any_element();
    const So42 lifted = so32_to_so42(latitude(RHO), &u);
    const Tractor fixed = tractor(), image = so42_act(&lifted, &fixed);
    const So32 back = so42_to_so32(latitude(RHO), &lifted);
    for (int n = 0; n < GAUGE_FIELDS; n++)
        assert_close(image.all[n], 0, 1e-15);
    for (int n = 0; n < SO32_FIELDS; n++)
        assert_close(back.all[n], u.all[n], 1e-15);
}

static void the_connection_follows_the_structure_equation(void **state) {
    (void)state;
    const Cylinder cylinder = {latitude(RHO), 1 / sin(RHO), COT};
    const Tractor gauge = tractor();
    const WeylTensor weyl = any_weyl();
    const So32Jet M_t = any_jet(), no_y = {0};
    const So42 along_time = whole_connection(cylinder.at, &M_t.value, ALONG_TIME);
    for (int i = 0; i < 3; i++) {
        const So32 M = any_element();
        const So42 along = whole_connection(cylinder.at, &M, i);
        So42 want = whole_slope(&M_t, ALONG_TIME, i);
        add_structure(&want, &weyl, &gauge, &along_time, &along);
        const So32 rate = empty_connection_rate(&cylinder, &weyl, &M_t, &M, &no_y, &no_y, i);
        assert_lifts_to(&rate, &want);
    }
}

static void y_is_driven_by_the_constraints(void **state) {
    (void)state;
    const Cylinder cylinder = {latitude(RHO), 1 / sin(RHO), COT};
    const Tractor gauge = tractor();
    const WeylTensor weyl = any_weyl();
    const So32Jet M[3] = {any_jet(), any_jet(), any_jet()};
    for (int i = 0; i < 3; i++) {
        const int j = after(i), k = before(i);
        const So42 M_j = whole_connection(cylinder.at, &M[j].value, j);
        const So42 M_k = whole_connection(cylinder.at, &M[k].value, k);
        const So42 forth = whole_slope(&M[k], k, j), back = whole_slope(&M[j], j, k);
        So42 want = so42_add(&forth, -1, &back);
        add_structure(&want, &weyl, &gauge, &M_k, &M_j);
        if (i == ALONG_RHO) {
            want = so42_add(&want, COT, &M_k);
            want.W[0] -= 1;
            want = so42_add(&(So42){0}, 1 / pow(sin(RHO), 2), &want);
        }
        const So32 rate = empty_y_rate(&cylinder, &weyl, &(So32){0}, &M[j], &M[k], i);
        assert_lifts_to(&rate, &want);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(elements_keep_the_tractor),
        cmocka_unit_test(the_connection_follows_the_structure_equation),
        cmocka_unit_test(y_is_driven_by_the_constraints),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
