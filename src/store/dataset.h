/* The datasets of an archive. Each is stored in chunks, each chunk with a checksum. */
#ifndef GCFE_STORE_DATASET_H
#define GCFE_STORE_DATASET_H

#include "store/archive.h"

/* A stretch of a dataset: `count` items along `axis` from `start[axis]`, at the one place that
 * `start` gives along the earlier axes, and everything along the later ones. */
typedef struct {
    int axis;
    hsize_t start[MAX_RANK], count;
} Slab;

/* Creates a dataset. If its first size is 0, it can grow along that axis. A list of single
 * values that grows has no checksum, because its last chunk is rewritten in place. */
void dataset_create(Archive *archive, const char *path, ValueType type, Shape shape, Shape chunk);

/* Grows the dataset along its first axis if the slab lies past the end. */
void dataset_write(Archive *archive, const char *path, ValueType type, Slab slab, const void *data);

/* Creates and fills a dataset. */
void dataset_put(Archive *archive, const char *path, ValueType type, Shape shape, const void *data);

/* Each fails unless the dataset has that shape. */
void dataset_read(Archive *archive, const char *path, ValueType type, Shape shape, Slab slab,
                  void *data);
void dataset_get(Archive *archive, const char *path, ValueType type, Shape shape, void *data);

/* A rank of 0 if there is no such dataset. */
Shape dataset_shape(Archive *archive, const char *path);

/* Text, as a list of lines of one width, each ended by a zero byte. */
typedef struct {
    size_t count, width;
    char *text;
} Lines;

void dataset_put_lines(Archive *archive, const char *path, Lines lines);

/* The caller frees the text. */
Lines dataset_get_lines(Archive *archive, const char *path);

#endif
