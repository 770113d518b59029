/* Arrays aligned for any vector width, and how much memory there is for them. */
#ifndef GCFE_BASE_MEMORY_H
#define GCFE_BASE_MEMORY_H

#include "base/error.h"

#include <stddef.h>

enum { CACHE_LINE = 64, LINE_DOUBLES = CACHE_LINE / sizeof(double) };

/* Zeros, to be given to free(); or NULL, with an error. */
void *memory_zeros(size_t count, size_t size, Error *error);

/* Likewise, for an array that is filled before it is read. */
void *memory_blank(size_t count, size_t size, Error *error);

/* A copy of an array; or NULL, with an error. */
void *memory_copy(const void *source, size_t count, size_t size, Error *error);

/* The bytes that this process could still take: its share of what the machine and the control
 * group leave for that many processes, or less if its own resource limits say so. */
double memory_available(int processes);

/* What is left under the limits of the control groups that the file `membership` names, and of all
 * above them, such as a batch job's. NaN if there is no limit. */
double memory_left_in_cgroups(const char *membership, const char *mount);

/* Such as "1.5 GB". */
typedef struct {
    char text[32];
} ByteText;
ByteText memory_describe(double bytes);

#endif
