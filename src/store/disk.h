/* A file that is written in commits, so that neither a kill nor a full disk spoils what was
 * there. It is nameless until its first commit, which gives it its path in one atomic step.
 * Nothing here is collective. */
#ifndef GCFE_STORE_DISK_H
#define GCFE_STORE_DISK_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

typedef struct Disk Disk;

/* In a commit, writes over older contents take effect in this order, so that a reader finds all
 * the older data after any one of them. A tree's branch must learn of a new leaf before the old
 * leaf gives up entries to it. */
typedef enum { WRITE_EXTENT, WRITE_DATA, WRITE_BRANCH, WRITE_LEAF, WRITE_HEADER } WriteKind;

/* An empty file for `path`. Whatever has that name stays until the first commit. */
Disk *disk_create(const char *path, bool overwrite, Error *error);

/* An existing file, to read. */
Disk *disk_open(const char *path, Error *error);

/* Drops whatever was not committed. */
void disk_release(Disk *disk);

const char *disk_path(const Disk *disk);
uint64_t disk_size(const Disk *disk);

/* Sees writes that are not yet committed, and zeros past the end. */
bool disk_read(const Disk *disk, uint64_t offset, size_t size, void *data);

/* A failure is kept for `disk_sound` and `disk_commit` to report. */
void disk_write(Disk *disk, WriteKind kind, uint64_t offset, size_t size, const void *data);
void disk_extend(Disk *disk, uint64_t size);

bool disk_sound(const Disk *disk, Error *error);

/* Makes the writes so far visible. If any has failed, the file stays as at the last commit. */
bool disk_commit(Disk *disk, Error *error);

/* Waits until what was committed would outlast a power cut. */
bool disk_sync(Disk *disk, Error *error);

#endif
