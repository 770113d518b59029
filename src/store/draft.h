/* A new file that takes its name only once it is whole. */
#ifndef GCFE_STORE_DRAFT_H
#define GCFE_STORE_DRAFT_H

#include "base/error.h"

#include <limits.h>

typedef struct {
    char target[PATH_MAX];    /* absolute, with symbolic links followed */
    char temporary[PATH_MAX]; /* empty while the file has no name */
    bool overwrite;
} Draft;

/* Returns a descriptor, or -1. Where the file system allows it, the file has no name at all, so
 * that a killed process leaves nothing behind. */
int draft_open(Draft *draft, const char *path, bool overwrite, Error *error);

/* Syncs the file and moves it to its path. Returns 0 or an errno. */
int draft_publish(Draft *draft, int descriptor);

/* Removes the file, unless it was published. */
void draft_discard(Draft *draft);

#endif
