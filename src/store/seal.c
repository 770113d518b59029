#include "store/seal.h"

#include <stdio.h>
#include <string.h>
#include <zlib.h>

#define SEAL_START "\ngcfe crc32 "
#define HDF5_SIGNATURE "\211HDF\r\n\032\n"

enum { START_SIZE = sizeof SEAL_START - 1, SEAL_SIZE = START_SIZE + 9, BLOCK = 1 << 16 };

/* In an HDF5 superblock of version 2 or 3. */
enum { VERSION_AT = 8, END_ADDRESS_AT = 28, SUPERBLOCK_SIZE = 48 };

/* The seal for the first `size` bytes. */
static bool compute(const Disk *disk, uint64_t size, char seal[SEAL_SIZE + 1]) {
    unsigned char block[BLOCK];
    uLong crc = crc32(0, NULL, 0);
    for (uint64_t offset = 0; offset < size; offset += BLOCK) {
        const uInt count = size - offset < BLOCK ? (uInt)(size - offset) : BLOCK;
        if (!disk_read(disk, offset, count, block))
            return false;
        crc = crc32(crc, block, count);
    }
    snprintf(seal, SEAL_SIZE + 1, SEAL_START "%08x\n", (unsigned)crc);
    return true;
}

bool seal_append(Disk *disk, Error *error) {
    char seal[SEAL_SIZE + 1];
    if (!compute(disk, disk_size(disk), seal))
        return FAIL(error, "cannot write \"%.700s\": it does not read back", disk_path(disk));
    disk_write(disk, WRITE_DATA, disk_size(disk), SEAL_SIZE, seal);
    return disk_sound(disk, error);
}

static SealState examine_unsealed(const Disk *disk) {
    const uint64_t size = disk_size(disk);
    unsigned char head[SUPERBLOCK_SIZE];
    if (!disk_read(disk, 0, sizeof head, head))
        return SEAL_UNREADABLE;
    if (memcmp(head, HDF5_SIGNATURE, size < VERSION_AT ? size : VERSION_AT) != 0)
        return SEAL_FOREIGN;
    if (size < SUPERBLOCK_SIZE)
        return SEAL_TRUNCATED;
    if (head[VERSION_AT] < 2)
        return SEAL_EARLY;
    uint64_t end = 0;
    for (int byte = 7; byte >= 0; byte--)
        end = end << 8 | head[END_ADDRESS_AT + byte];
    if (size == end)
        return SEAL_ABSENT;
    return size - SEAL_SIZE < end ? SEAL_TRUNCATED : SEAL_BROKEN;
}

SealState seal_examine(const Disk *disk) {
    if (disk_size(disk) < SEAL_SIZE)
        return examine_unsealed(disk);
    const uint64_t size = disk_size(disk) - SEAL_SIZE;
    char found[SEAL_SIZE], wanted[SEAL_SIZE + 1];
    if (!disk_read(disk, size, SEAL_SIZE, found))
        return SEAL_UNREADABLE;
    if (memcmp(found, SEAL_START, START_SIZE) != 0)
        return examine_unsealed(disk);
    if (!compute(disk, size, wanted))
        return SEAL_UNREADABLE;
    return memcmp(found, wanted, SEAL_SIZE) == 0 ? SEAL_INTACT : SEAL_BROKEN;
}

bool seal_finds_format(const Disk *disk, const char *format) {
    char start[1 << 14];
    return disk_read(disk, 0, sizeof start, start) &&
           memmem(start, sizeof start, format, strlen(format) + 1);
}
