/* A checkpoint ends, past what HDF5 reads, in a line with the CRC-32 of all that comes before.
 * So a damaged file is refused before HDF5 parses any of it. */
#ifndef GCFE_STORE_SEAL_H
#define GCFE_STORE_SEAL_H

#include "store/disk.h"

typedef enum {
    SEAL_INTACT,
    SEAL_BROKEN,    /* the checksum does not match */
    SEAL_TRUNCATED, /* the file is shorter than its HDF5 header says */
    SEAL_ABSENT,    /* a whole HDF5 file whose metadata have checksums, but with no seal */
    SEAL_EARLY,     /* an HDF5 file whose metadata have none, which is not safe to parse */
    SEAL_FOREIGN,   /* no HDF5 file */
    SEAL_UNREADABLE
} SealState;

bool seal_append(Disk *disk, Error *error);
SealState seal_examine(const Disk *disk);

/* Whether a file that is SEAL_EARLY names that format. */
bool seal_finds_format(const Disk *disk, const char *format);

#endif
