#include "physics/components.h"

#include <stdio.h>

/* A run of components. A triad index 2 or 3 is angular, and `angular` counts any others. Through a
 * centre each triad index 1 or 3 gives a sign, and so do d/drho and d/dtheta. */
typedef struct {
    const char *name;
    int rank, angular;
    enum { REGULAR = 0, NEGATED = 1, POLAR = 2 } centre;
    const char *family, *about;
} Tensor;

static const Tensor geometry[] = {
    {"n", 1, 0, REGULAR, NULL, "the s components of the triad"},
    {"c", 1, 0, NEGATED, NULL, "the rho components of the triad"},
    {"t", 1, 1, NEGATED | POLAR, NULL, "the theta components of the triad"},
    {"v", 1, 1, POLAR, NULL, "the phi components of the triad, times sin theta"},
    {"f", 1, 0, REGULAR, NULL, "the one-form of the Weyl connection, in the triad"},
    {"chi", 2, 0, REGULAR, NULL, "the boost part of the connection"},
    {"W", 2, 0, POLAR, NULL, "the rotation part of the connection, less that of the unit sphere"},
    {"p", 1, 0, REGULAR, NULL, "the components (a, 0) of the Schouten tensor"},
    {"P", 2, 0, REGULAR, NULL, "the components (a, b) of the Schouten tensor"},
    {0},
};

static const Tensor gauge[] = {
    {"gauge_Theta0", 0, 0, REGULAR, NULL, NULL},
    {"gauge_Z", 0, 0, REGULAR, NULL, NULL},
    {"gauge_h", 1, 0, REGULAR, NULL, NULL},
    {"gauge_H", 0, 0, REGULAR, NULL, NULL},
    {0},
};

static const Tensor time_vector[] = {
    {"time0", 0, 0, REGULAR, NULL, NULL}, {"time", 1, 0, REGULAR, NULL, NULL}, {0}};

static const char torsion[] = "the constraint that the connection has no torsion";
static const char schouten[] = "the constraint on the curl of the Schouten tensor";
static const char vacuum[] = "the constraint that ties the gauge functions to the evolved fields";

static const Tensor constraints[] = {
    {"torsion.n", 1, 0, REGULAR, "torsion", torsion},
    {"torsion.c", 1, 0, NEGATED, "torsion", torsion},
    {"torsion.t", 1, 1, NEGATED, "torsion", torsion},
    {"torsion.v", 1, 1, REGULAR, "torsion", torsion},
    {"T", 1, 0, REGULAR, "T", "the constraint on the curl of f"},
    {"Z", 2, 0, REGULAR, "Z", "the Codazzi constraint, on the curl of chi"},
    {"J", 2, 0, REGULAR, "J", "the Gauss constraint, on the curl of W"},
    {"U.p", 1, 0, REGULAR, "U", schouten},
    {"U.P", 2, 0, REGULAR, "U", schouten},
    {"gauge.h", 1, 0, REGULAR, "gauge", vacuum},
    {"gauge.p", 1, 0, REGULAR, "gauge", vacuum},
    {"gauge.P", 2, 0, REGULAR, "gauge", vacuum},
    {0},
};

static Component *add(Components *table, int index, int angular) {
    table->odd[index] = angular % 2 != 0;
    table->at[index].scalar = angular == 0;
    return &table->at[index];
}

static void add_tensors(Components *table, int index, const Tensor *tensor) {
    static const int counts[] = {1, 3, 9};
    for (; tensor->name; tensor++)
        for (int i = 0; i < counts[tensor->rank]; i++) {
            const int a = tensor->rank == 2 ? i / 3 : i, b = tensor->rank == 2 ? i % 3 : 0;
            Component *component = add(table, index++, tensor->angular + (a > 0) + (b > 0));
            const char digits[] = {(char)('1' + a), (char)('1' + b), 0};
            (void)snprintf(component->name, sizeof component->name, "%s%.*s", tensor->name,
                           tensor->rank, digits);
            const int signs = (tensor->rank > 0 && a != 1) + (tensor->rank > 1 && b != 1);
            component->reflection.negated = (signs % 2 != 0) != ((tensor->centre & NEGATED) != 0);
            component->polar = (tensor->centre & POLAR) != 0;
            component->family = tensor->family;
            component->about = tensor->about;
        }
}

/* Component k has the spin weight top - k. Through a centre it becomes that of the opposite weight.
 */
static void add_spinor(Components *table, int index, const char *name, int top) {
    for (int i = 0; i < 4 * top + 2; i++) {
        Component *component = add(table, index + i, top - i / 2);
        component->reflection = (Reflection){top % 2 != 0, 4 * (top - i / 2)};
        (void)snprintf(component->name, sizeof component->name, "%s%c_%s", name, '0' + i / 2,
                       i % 2 ? "im" : "re");
    }
}

const Components *components(void) {
    static Components table;
    if (!table.at[0].name[0]) {
        add_tensors(&table, 0, geometry);
        add_spinor(&table, GEOMETRY_FIELDS, "psi", 2);
        add_tensors(&table, EVOLVED_FIELDS, gauge);
        add_tensors(&table, FIRST_TIME_VECTOR, time_vector);
        add_spinor(&table, FIRST_G, "G", 1);
        add_tensors(&table, FIRST_CONSTRAINT, constraints);
    }
    return &table;
}
