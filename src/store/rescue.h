/* Keeps a run's file from being lost when other output takes its name. */
#ifndef GCFE_STORE_RESCUE_H
#define GCFE_STORE_RESCUE_H

#include <limits.h>

/* If a checkpoint or a finished recording lies at `path`, gives it a second name, and returns which
 * of the two it is; else NULL. `kept` is that name, or empty if it could get none. */
const char *rescue_file(const char *path, char kept[PATH_MAX]);

#endif
