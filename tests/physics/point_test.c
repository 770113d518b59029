/* The physics at one point, against an independent implementation. */
#include "../support/unit.h"
#include "base/width.h"
#include "measure/quantities.h"
#include "physics/characteristics.h"
#include "physics/spinors.h"
#include "point_cases.h"
#include "point_values.h"

#include <string.h>

static void every_kernel_gives_the_known_rates(void **state) {
    (void)state;
    static void (*const checks[WIDTHS])(void) = {WIDTH_ADDRESSES(check_point)};
    for (Width width = 0; width < WIDTHS; width++)
        if (width_available(width))
            checks[width]();
}

static void the_named_quantities_are_the_known_spinors(void **state) {
    (void)state;
    static const char *const names[] = {
        "c0_0", "c0_1", "c0_2",    "c1_0",    "c1_1",    "c1_2",    "f0",      "f1",
        "f2",   "K00",  "K01",     "K02",     "K10",     "K11",     "K12",     "K20",
        "K21",  "K22",  "gamma00", "gamma01", "gamma10", "gamma11", "gamma20", "gamma21",
        "P000", "P001", "P010",    "P011",    "P100",    "P101",    "P110",    "P111",
        "P200", "P201", "P210",    "P211",    "R",       "X",       "Y"};
    Values values = {0};
    memcpy(values.all, given_state, sizeof given_state);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const Quantity *quantity = quantity_named(names[i]);
        assert_close(quantity->value(quantity, &values),
                     known_spinors[2 * i] + I * known_spinors[2 * i + 1], 1e-14);
    }
}

static void the_invariants_do_not_depend_on_the_frame(void **state) {
    (void)state;
    Point x = {0};
    memcpy(x.all, given_state, sizeof given_state);
    const Rotation frame = adapted_frame(x.u.t);
    const Weyl turned = weyl_rotate(&frame, &x.psi);
    assert_true(fabs(turned.k[2].re - x.psi.k[2].re) > 0.1);
    assert_close(weyl_invariant_I(&turned), weyl_invariant_I(&x.psi), 1e-14);
    assert_close(weyl_invariant_J(&turned), weyl_invariant_J(&x.psi), 1e-14);
}

static void the_type_d_target_completes_a_turned_coulomb_field(void **state) {
    (void)state;
    const Weyl coulomb = {.k = {[2] = {-0.7, 0.2}}};
    const Rotation frame = adapted_frame((const double[]){1, 0.2, -0.3});
    const Weyl turned = weyl_rotate(&frame, &coulomb);
    for (int right = 0; right < 2; right++) {
        const Incoming in = incoming_modes(right);
        assert_close(c_value(type_d_light_mode(&turned, in)), c_value(turned.k[in.light]), 1e-15);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kernel_gives_the_known_rates),
        cmocka_unit_test(the_named_quantities_are_the_known_spinors),
        cmocka_unit_test(the_invariants_do_not_depend_on_the_frame),
        cmocka_unit_test(the_type_d_target_completes_a_turned_coulomb_field),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
