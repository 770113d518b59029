/* A checkpoint ends, past what HDF5 reads, in a line with the CRC-32 of all that comes before.
 * So a damaged file is refused before HDF5 parses any of it. */
#ifndef GCFE_STORE_SEAL_H
#define GCFE_STORE_SEAL_H

#include "store/disk.h"

typedef enum {
    SEAL_INTACT,
    SEAL_BROKEN,    /* the checksum does not match */
    SEAL_TRUNCATED, /* the file is shorter than its HDF5 header says */
    SEAL_ABSENT,    /* an HDF5 file with no seal */
    SEAL_FOREIGN,   /* no HDF5 file */
    SEAL_UNREADABLE
} SealState;

bool seal_append(Disk *disk, Error *error);
SealState seal_examine(const Disk *disk);

#endif
