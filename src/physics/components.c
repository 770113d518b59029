#include "physics/components.h"

#include <stdio.h>

/* A run of components. A triad index 2 or 3 is angular, and `angular` counts any others. */
typedef struct {
    const char *name;
    int rank, angular;
    const char *family, *about;
} Tensor;

static const Tensor geometry[] = {
    {"n", 1, 0, NULL, "the s components of the triad"},
    {"c", 1, 0, NULL, "the rho components of the triad"},
    {"t", 1, 1, NULL, "the theta components of the triad"},
    {"v", 1, 1, NULL, "the phi components of the triad, times sin theta"},
    {"f", 1, 0, NULL, "the one-form of the Weyl connection, in the triad"},
    {"chi", 2, 0, NULL, "the boost part of the connection"},
    {"W", 2, 0, NULL, "the rotation part of the connection, less that of the unit sphere"},
    {"p", 1, 0, NULL, "the components (a, 0) of the Schouten tensor"},
    {"P", 2, 0, NULL, "the components (a, b) of the Schouten tensor"},
    {0},
};

static const Tensor gauge[] = {
    {"gauge_Theta0", 0, 0, NULL, NULL},
    {"gauge_Z", 0, 0, NULL, NULL},
    {"gauge_h", 1, 0, NULL, NULL},
    {"gauge_H", 0, 0, NULL, NULL},
    {0},
};

static const Tensor time_vector[] = {{"time0", 0, 0, NULL, NULL}, {"time", 1, 0, NULL, NULL}, {0}};

static const char torsion[] = "the constraint that the connection has no torsion";
static const char schouten[] = "the constraint on the curl of the Schouten tensor";
static const char vacuum[] = "the constraint that ties the gauge functions to the evolved fields";

static const Tensor constraints[] = {
    {"torsion.n", 1, 0, "torsion", torsion},
    {"torsion.c", 1, 0, "torsion", torsion},
    {"torsion.t", 1, 1, "torsion", torsion},
    {"torsion.v", 1, 1, "torsion", torsion},
    {"T", 1, 0, "T", "the constraint on the curl of f"},
    {"Z", 2, 0, "Z", "the Codazzi constraint, on the curl of chi"},
    {"J", 2, 0, "J", "the Gauss constraint, on the curl of W"},
    {"U.p", 1, 0, "U", schouten},
    {"U.P", 2, 0, "U", schouten},
    {"gauge.h", 1, 0, "gauge", vacuum},
    {"gauge.p", 1, 0, "gauge", vacuum},
    {"gauge.P", 2, 0, "gauge", vacuum},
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
            component->family = tensor->family;
            component->about = tensor->about;
        }
}

/* Component k has the spin weight top - k. */
static void add_spinor(Components *table, int index, const char *name, int top) {
    for (int i = 0; i < 4 * top + 2; i++) {
        Component *component = add(table, index + i, top - i / 2);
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
