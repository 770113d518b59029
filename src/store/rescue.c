#include "store/rescue.h"

#include "store/draft.h"
#include "store/provenance.h"
#include "store/seal.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *kind_of(const char *path) {
    struct stat status;
    const int descriptor =
        stat(path, &status) == 0 && S_ISREG(status.st_mode) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (descriptor < 0)
        return NULL;
    const bool in_use = draft_has_writer(descriptor);
    (void)close(descriptor);
    Error ignored;
    Disk *disk = in_use ? NULL : disk_open(path, &ignored);
    if (!disk)
        return NULL;
    const SealState seal = seal_examine(disk);
    const bool is_recording = seal == SEAL_EARLY && seal_finds_format(disk, RECORDING_FORMAT);
    disk_release(disk);
    return seal == SEAL_INTACT ? "checkpoint" : is_recording ? "recording" : NULL;
}

const char *rescue_file(const char *path, char kept[PATH_MAX]) {
    const char *kind = kind_of(path);
    for (int number = 1; kind; number++) {
        if (snprintf(kept, PATH_MAX, "%s.%s%d", path, kind, number) >= PATH_MAX)
            break;
        if (linkat(AT_FDCWD, path, AT_FDCWD, kept, AT_SYMLINK_FOLLOW) == 0)
            return kind;
        if (errno != EEXIST) {
            if (rename(path, kept) == 0) /* a file system without links */
                return kind;
            break;
        }
    }
    kept[0] = '\0';
    return kind;
}
