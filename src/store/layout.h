/* Where things lie in a file, for those who write it and those who read it. */
#ifndef GCFE_STORE_LAYOUT_H
#define GCFE_STORE_LAYOUT_H

#include "evolve/persist.h"
#include "state/items.h"
#include "store/dataset.h"

static inline const char *boundary_group(Side side) {
    return side == SIDE_LEFT ? "boundary/left" : "boundary/right";
}

static inline ValueType item_type(const Item *item) {
    return item->type == ITEM_INT64 ? VALUE_INT64 : VALUE_DOUBLE;
}

/* A row of the dataset of pulses. */
typedef struct {
    double amplitude[2], start, duration, l, m;
    double omega, phase, shape; /* since format 3 */
} PulseRow;

enum { OLD_PULSE_COLUMNS = 6, PULSE_COLUMNS = sizeof(PulseRow) / sizeof(double) };

/* The shape of a field on one slice, and how many of its shells make a chunk. */
Shape field_shape(const Sim *sim);
int shells_in_block(const Sim *sim);

/* The fields move between the solver and the file a block of shells at a time. */
typedef struct {
    Shape shape;    /* of one field */
    size_t points;  /* in a shell */
    int shells;     /* in a block */
    double *values; /* [field][shell][point] */
    double *shell;  /* [field][point] */
} Block;

/* Collective. Shares the archive's failure, or its own. */
bool block_start(Block *block, const Sim *sim, Archive *archive, Error *error);
void block_release(Block *block);

/* Where one field of one shell of the block lies. */
static inline double *block_at(const Block *block, int field, int shell) {
    return block->values + ((size_t)field * (size_t)block->shells + (size_t)shell) * block->points;
}

/* The shells of the block that starts at `first`. */
Slab block_slab(const Block *block, int first);

#endif
