/* A library to preload, which makes the program's disk fail at a chosen call.
 *
 * FAULT_AT counts the calls that change a file. FAULT is "kill", for SIGKILL at that call, or
 * "full", for a disk that from then on has no room for a file to grow. With FAULT_NO_TMPFILE the
 * file system has no nameless files. The count of calls goes to stderr if FAULT_AT is not set. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

static long calls;

/* Counts a call, and returns whether the disk is full. */
static bool reach_call(void) {
    const char *at = getenv("FAULT_AT"), *fault = getenv("FAULT");
    calls++;
    if (!at || !fault || calls < strtol(at, NULL, 10))
        return false;
    if (strcmp(fault, "kill") == 0)
        (void)raise(SIGKILL);
    return true;
}

__attribute__((destructor)) static void report(void) {
    if (!getenv("FAULT_AT"))
        (void)fprintf(stderr, "%ld\n", calls);
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
ssize_t pwrite(int descriptor, const void *data, size_t size, off_t offset) {
    struct stat status;
    if (reach_call() && fstat(descriptor, &status) == 0 && offset + (off_t)size > status.st_size) {
        errno = ENOSPC;
        return -1;
    }
    return syscall(SYS_pwrite64, descriptor, data, size, offset);
}

/* The files are scratch, and waiting for the disk would only slow the test. */
int fsync(int descriptor) {
    (void)descriptor;
    reach_call();
    return 0;
}

int rename(const char *from, const char *to) {
    reach_call();
    return renameat(AT_FDCWD, from, AT_FDCWD, to);
}

int access(const char *path, int mode) {
    if (getenv("FAULT_NO_TMPFILE") && strcmp(path, "/proc/self/fd") == 0)
        return -1;
    return faccessat(AT_FDCWD, path, mode, 0);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
