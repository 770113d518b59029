/* The items of a simulation's state, other than its fields: numbers and small arrays that are the
 * same on every rank. A row in a table allocates, copies, frees, saves and loads each. */
#ifndef GCFE_STATE_ITEMS_H
#define GCFE_STATE_ITEMS_H

#include "state/system.h"

/* An item of one simulation. */
typedef struct {
    const Item *row;
    size_t count;   /* of its values; 0 if it is absent */
    void *data;     /* where they lie */
    double **array; /* the member that points to them, or NULL for a single value */
} StateItem;

/* Lists those that every simulation has, then its system's: false past the last. */
bool sim_item(const Sim *sim, int index, StateItem *item);

/* Gives zeros to each array that has no memory yet. */
bool items_allocate(Sim *sim, Error *error);

/* Gives a bitwise copy of a simulation arrays of its own. Even on failure it shares none. */
bool items_unshare(Sim *copy, Error *error);

void items_release(Sim *sim);

/* Lengths for arrays: one real, or one complex number, in each direction. */
size_t real_field(const Sim *sim);
size_t complex_field(const Sim *sim);

#endif
