/* A write past the committed end goes straight to the file, where nothing points to it yet. A
 * write over committed contents is held in memory until the commit. */
#include "store/disk.h"

#include "store/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct Held {
    struct Held *next;
    WriteKind kind;
    uint64_t offset;
    size_t size;
    unsigned char data[];
} Held;

struct Disk {
    int descriptor;
    int problem; /* the errno of the first write that failed */
    bool published;
    uint64_t size, committed;
    uint64_t most_size; /* the process's limit; to pass it would raise SIGXFSZ */
    Held *held;         /* in the order of the commit; where two overlap, they agree */
    Draft draft;
    char path[];
};

static Disk *disk_new(const char *path, Error *error) {
    const size_t length = strlen(path) + 1;
    Disk *disk = calloc(1, sizeof *disk + length);
    if (!disk) {
        error_set(error, "there is no memory to open \"%.700s\"", path);
        return NULL;
    }
    memcpy(disk->path, path, length);
    return disk;
}

Disk *disk_create(const char *path, bool overwrite, Error *error) {
    Disk *disk = disk_new(path, error);
    if (disk && (disk->descriptor = draft_open(&disk->draft, path, overwrite, error)) < 0) {
        disk_release(disk);
        return NULL;
    }
    struct rlimit limit;
    if (disk)
        disk->most_size = getrlimit(RLIMIT_FSIZE, &limit) == 0 ? limit.rlim_cur : UINT64_MAX;
    return disk;
}

Disk *disk_open(const char *path, Error *error) {
    Disk *disk = disk_new(path, error);
    if (!disk)
        return NULL;
    struct stat status;
    const char *reason = NULL;
    disk->descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK); /* a FIFO must not block */
    if (disk->descriptor < 0 || fstat(disk->descriptor, &status) != 0)
        reason = strerror(errno);
    else if (!S_ISREG(status.st_mode))
        reason = S_ISDIR(status.st_mode) ? "it is a folder" : "it is not a regular file";
    else
        disk->size = disk->committed = (uint64_t)status.st_size;
    if (reason) {
        error_set(error, "cannot read \"%.700s\": %s", path, reason);
        disk_release(disk);
        return NULL;
    }
    return disk;
}

static void forget_held(Disk *disk) {
    while (disk->held) {
        Held *next = disk->held->next;
        free(disk->held);
        disk->held = next;
    }
}

void disk_release(Disk *disk) {
    if (!disk)
        return;
    forget_held(disk);
    draft_discard(&disk->draft);
    if (disk->published && disk->size > disk->committed)
        disk->problem = ftruncate(disk->descriptor, (off_t)disk->committed); /* frees the space */
    if (disk->descriptor >= 0)
        close(disk->descriptor);
    free(disk);
}

const char *disk_path(const Disk *disk) {
    return disk->path;
}

uint64_t disk_size(const Disk *disk) {
    return disk->size;
}

/* Copies the part of one stretch of the file that another covers too. */
static void copy_overlap(unsigned char *to, uint64_t to_offset, size_t to_size,
                         const unsigned char *from, uint64_t from_offset, size_t from_size) {
    const uint64_t first = to_offset > from_offset ? to_offset : from_offset;
    const uint64_t to_end = to_offset + to_size, from_end = from_offset + from_size;
    const uint64_t end = to_end < from_end ? to_end : from_end;
    if (first < end)
        memcpy(to + (first - to_offset), from + (first - from_offset), end - first);
}

bool disk_read(const Disk *disk, uint64_t offset, size_t size, void *data) {
    unsigned char *bytes = data;
    size_t done = 0;
    while (done < size) {
        const ssize_t got =
            pread(disk->descriptor, bytes + done, size - done, (off_t)(offset + done));
        if (got == 0)
            break;
        if (got < 0 && errno != EINTR)
            return false;
        done += got > 0 ? (size_t)got : 0;
    }
    memset(bytes + done, 0, size - done);
    for (const Held *held = disk->held; held; held = held->next)
        copy_overlap(bytes, offset, size, held->data, held->offset, held->size);
    return true;
}

static void write_through(Disk *disk, uint64_t offset, size_t size, const unsigned char *data) {
    if (!disk->problem && offset + size > disk->most_size)
        disk->problem = EFBIG;
    for (size_t done = 0; done < size && !disk->problem;) {
        const ssize_t put =
            pwrite(disk->descriptor, data + done, size - done, (off_t)(offset + done));
        if (put > 0)
            done += (size_t)put;
        else if (put == 0 || errno != EINTR)
            disk->problem = put == 0 ? ENOSPC : errno;
    }
}

/* Headers go from the last to the first, so the first object created is the last to grow. */
static bool goes_before(const Held *a, const Held *b) {
    if (a->kind != b->kind)
        return a->kind < b->kind;
    return a->kind == WRITE_HEADER ? a->offset > b->offset : a->offset < b->offset;
}

static void hold(Disk *disk, WriteKind kind, uint64_t offset, size_t size, const void *data) {
    Held *held = malloc(sizeof *held + size);
    if (!held) {
        disk->problem = ENOMEM;
        return;
    }
    *held = (Held){.kind = kind, .offset = offset, .size = size};
    memcpy(held->data, data, size);
    Held **link = &disk->held;
    while (*link && goes_before(*link, held))
        link = &(*link)->next;
    held->next = *link;
    *link = held;
}

void disk_write(Disk *disk, WriteKind kind, uint64_t offset, size_t size, const void *data) {
    for (Held *held = disk->held; held; held = held->next)
        copy_overlap(held->data, held->offset, held->size, data, offset, size);
    if (offset >= disk->committed)
        write_through(disk, offset, size, data);
    /* After a failure, the writer must still be able to read its structures back, to close. */
    if (disk->problem ? kind != WRITE_DATA : offset < disk->committed)
        hold(disk, kind, offset, size, data);
    if (offset + size > disk->size)
        disk->size = offset + size;
}

void disk_extend(Disk *disk, uint64_t size) {
    if (size > disk->size)
        disk_write(disk, WRITE_DATA, size - 1, 1, "");
}

bool disk_sound(const Disk *disk, Error *error) {
    return !disk->problem ||
           FAIL(error, "cannot write \"%.700s\": %s", disk->path, strerror(disk->problem));
}

bool disk_commit(Disk *disk, Error *error) {
    if (!disk_sound(disk, error))
        return false;
    disk->committed = disk->size;
    for (const Held *held = disk->held; held; held = held->next)
        write_through(disk, held->offset, held->size, held->data);
    if (!disk->problem)
        forget_held(disk);
    if (!disk->problem && !disk->published) {
        disk->problem = draft_publish(&disk->draft, disk->descriptor);
        disk->published = !disk->problem;
    }
    return disk_sound(disk, error);
}

bool disk_sync(Disk *disk, Error *error) {
    if (fsync(disk->descriptor) != 0 && !disk->problem)
        disk->problem = errno;
    return disk_sound(disk, error);
}
