/* The terms of a system's equations, for sim:terms. No formula is repeated here: a term is found by
 * running the kernel itself with all but its factors set to zero. */
#ifndef GCFE_STATE_EQUATIONS_H
#define GCFE_STATE_EQUATIONS_H

#include "grid/range.h"
#include "physics/components.h"
#include "state/system.h"

#include <stdint.h>

enum { MOST_GROUPS = 16 };

/* A set of things that can be switched off. Bit i < MOST_GROUPS is the system's group i. */
typedef uint32_t Factors;

enum {
    ALL_GROUPS = (1 << MOST_GROUPS) - 1,
    BY_RHO = 1 << MOST_GROUPS, /* the derivatives */
    BY_THETA = BY_RHO << 1,
    BY_PHI = BY_RHO << 2,
    BY_ANY = BY_RHO | BY_THETA | BY_PHI,
    DISSIPATION = BY_RHO << 3, /* what the scheme adds */
    PENALTY = BY_RHO << 4,
    PROJECTION = BY_RHO << 5,
    THE_REST = BY_RHO << 6, /* for `factors`: all that the equation's other terms leave */
};

/* With `given` on, the term is the part that needs every one of `factors`. */
typedef struct {
    Range of;         /* the reals of Values whose rate, or whose value as a constraint, has it */
    const char *text; /* as the manual writes it */
    Factors factors, given;
} Term;

/* That many reals of Values, from a member on. */
#define REALS(member, count) \
    { FIELD_INDEX(Values, member), FIELD_INDEX(Values, member) + (count) }

typedef struct Equations {
    Range groups[MOST_GROUPS]; /* of stored fields; those in none are always on */
    const Term *terms;         /* ended by one without a text */

    /* Optional. Sets the rates that a first stage does not leave in its output. */
    void (*point_rate)(const Point *x, Point *rate);

    /* Optional. A first stage of any length, in place of the scheme's own. */
    void (*stage)(const Sim *sim, const void *plan, Stage *stage);
} Equations;

#endif
