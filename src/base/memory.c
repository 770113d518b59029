#include "base/memory.h"

#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum { HUGE_PAGE = 2 << 20 };

/* In glibc 2.36 posix_memalign cannot reuse a freed block that it gave for the same size,
 * so scratch space that each step takes and frees would pile up. malloc finds that block. */
static void *aligned_block(size_t alignment, size_t bytes) {
    void *block = malloc(bytes);
    if ((uintptr_t)block % alignment == 0)
        return block;
    free(block);
    return posix_memalign(&block, alignment, bytes) == 0 ? block : NULL;
}

void *memory_blank(size_t count, size_t size, Error *error) {
    const double wanted = (double)count * (double)size;
    const size_t bytes = wanted < (double)(SIZE_MAX / 2) ? count * size : SIZE_MAX / 2;
    const bool huge = bytes >= HUGE_PAGE;
    void *array = aligned_block(huge ? HUGE_PAGE : CACHE_LINE, bytes ? bytes : 1);
    if (!array) {
        error_set(error, "out of memory: could not get %s more", memory_describe(wanted).text);
        return NULL;
    }
#ifdef MADV_HUGEPAGE
    /* The sweep streams through many shells at once, which strains the TLB with small pages. */
    if (huge)
        madvise(array, bytes / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
    return array;
}

void *memory_zeros(size_t count, size_t size, Error *error) {
    void *array = memory_blank(count, size, error);
    return array ? memset(array, 0, count * size) : NULL;
}

void *memory_copy(const void *source, size_t count, size_t size, Error *error) {
    void *array = memory_blank(count, size, error);
    return array ? memcpy(array, source, count * size) : NULL;
}

/* The number on the line of a file that starts with `key`, or NaN. */
static double read_number(const char *path, const char *key) {
    FILE *file = fopen(path, "re");
    if (!file)
        return NAN;
    double number = NAN;
    char line[256];
    while (isnan(number) && fgets(line, sizeof line, file)) {
        if (strncmp(line, key, strlen(key)) != 0)
            continue;
        char *end = NULL;
        const long long value = strtoll(line + strlen(key), &end, 10);
        if (end != line + strlen(key))
            number = (double)value;
    }
    (void)fclose(file);
    return number;
}

static double left_under_limit(int resource, const char *used_key) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return NAN;
    return (double)limit.rlim_cur - 1024 * fmax(read_number("/proc/self/status", used_key), 0);
}

static double read_in(const char *folder, const char *name, const char *key) {
    char path[PATH_MAX];
    const int length = snprintf(path, sizeof path, "%s/%s", folder, name);
    return length < PATH_MAX ? read_number(path, key) : NAN;
}

/* The least that is left in a group and in those above it. Its page cache can be reclaimed, so
 * only anonymous memory counts as used. */
static double left_in_groups(const char *mount, const char *group, bool unified) {
    char folder[PATH_MAX];
    if (snprintf(folder, sizeof folder, "%s%s%s/", mount, unified ? "" : "/memory", group) >=
        PATH_MAX)
        return NAN;
    double bytes = NAN;
    for (char *end = strrchr(folder, '/'); end && end >= folder + strlen(mount);
         end = strrchr(folder, '/')) {
        *end = '\0';
        const double limit = read_in(folder, unified ? "memory.max" : "memory.limit_in_bytes", "");
        const double used = read_in(folder, "memory.stat", unified ? "anon " : "total_rss ");
        bytes = fmin(bytes, limit - fmax(used, 0));
    }
    return bytes;
}

/* A line is "0::GROUP" in the unified hierarchy, and "N:CONTROLLERS:GROUP" in the older ones. */
double memory_left_in_cgroups(const char *membership, const char *mount) {
    FILE *file = fopen(membership, "re");
    if (!file)
        return NAN;
    double bytes = NAN;
    char line[PATH_MAX];
    while (fgets(line, sizeof line, file)) {
        line[strcspn(line, "\n")] = '\0';
        char *controllers = strchr(line, ':');
        char *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group)
            continue;
        *group++ = '\0';
        if (!*controllers || strstr(controllers, "memory"))
            bytes = fmin(bytes, left_in_groups(mount, group, !*controllers));
    }
    (void)fclose(file);
    return bytes;
}

/* fmin passes over the NaN of a source that this system lacks. */
double memory_available(int processes) {
    double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    bytes = fmin(bytes, 1024 * read_number("/proc/meminfo", "MemAvailable:"));
    bytes = fmin(bytes, memory_left_in_cgroups("/proc/self/cgroup", "/sys/fs/cgroup")) / processes;
    bytes = fmin(bytes, left_under_limit(RLIMIT_AS, "VmSize:"));
    return fmax(fmin(bytes, left_under_limit(RLIMIT_DATA, "VmData:")), 0);
}

ByteText memory_describe(double bytes) {
    static const char *const units[] = {"kB", "MB", "GB", "TB", "PB"};
    size_t unit = 0;
    double size = bytes / 1e3;
    for (; size >= 999.5 && unit + 1 < sizeof units / sizeof *units; unit++)
        size /= 1e3;
    ByteText result;
    (void)snprintf(result.text, sizeof result.text, "%.3g %s", size, units[unit]);
    return result;
}
