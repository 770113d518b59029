/* A pass over shells that works out, as layers, the reals that some quantities need. */
#ifndef GCFE_MEASURE_SURVEY_H
#define GCFE_MEASURE_SURVEY_H

#include "measure/quantities.h"
#include "state/state.h"

/* Indices into Values.all, in increasing order. */
typedef struct {
    int count;
    int index[VALUE_COUNT];
} Needs;

void needs_add(Needs *needs, const Quantity *const *list, int count);
Needs needs_range(Range range);

/* False where a spherical run's stopped curves leave these values unknown. */
bool survey_knows(const Sim *sim, const Needs *needs, int i);

/* One shell of a pass. */
typedef struct {
    const double *layers; /* by index into Values.all; only those needed are filled */
    double *item;         /* for the result */
    double *scratch;
} Visit;

typedef struct {
    const Needs *needs;
    Range shells;     /* within sim_shells_and_ghosts */
    size_t item_size; /* the doubles that `visit` writes for each shell */
    size_t scratch;   /* the doubles of scratch space that it needs */

    void (*visit)(const void *context, Visit shell); /* may run on several threads at once */
    const void *context;
} Survey;

/* Collective. Returns the items of all those shells, on every rank, to be given to free(). The
 * item of a shell that is not known is zeros. */
double *survey_run(const Sim *sim, const Survey *survey, Error *error);

/* Collective. The first `count` reals of each point, as values[shell][phi][theta]. */
Values *survey_values(const Sim *sim, Range shells, int count, Error *error);

#endif
