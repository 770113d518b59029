/* The names of the real fields, and how each continues over a pole and through a centre. */
#ifndef GCFE_PHYSICS_COMPONENTS_H
#define GCFE_PHYSICS_COMPONENTS_H

#include "physics/constraints.h"

#include <stdbool.h>

/* All the reals that can be known at a point: the fields, the frame components of d/ds, then G,
 * then the other constraints. */
typedef union {
    struct {
        Point x;
        real time_vector[4];
        cplx G[3];
        Constraints constraints;
    };
    real all[POINT_FIELDS + 4 + 6 + CONSTRAINT_FIELDS];
} Values;

enum {
    FIRST_TIME_VECTOR = POINT_FIELDS,
    FIRST_G = FIRST_TIME_VECTOR + 4,
    FIRST_CONSTRAINT = FIRST_G + 6,
    VALUE_COUNT = FIRST_CONSTRAINT + CONSTRAINT_FIELDS,
};

/* How a real goes on through a regular centre: at -rho it is the real `shift` places further on in
 * its table, at the antipode. */
typedef struct {
    bool negated;
    int shift;
} Reflection;

typedef struct {
    char name[16];
    const char *family; /* of a constraint other than G */
    const char *about;
    bool scalar; /* it has no angular index */
    bool polar;  /* it grows as 1 / rho toward a regular centre */
    Reflection reflection;
} Component;

typedef struct {
    Component at[VALUE_COUNT];
    bool odd[VALUE_COUNT]; /* it has an odd number of angular indices */
} Components;

/* Indexed as Values.all. The first call fills it, and must not race with another. */
const Components *components(void);

#endif
