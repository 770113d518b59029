#include "plot/child.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#ifndef __GLIBC__
extern char **environ; /* which POSIX leaves to the program to declare */
#endif

enum { DESCRIPTORS_SEARCHED = 1024 };

static void close_streams(int streams[CHILD_STREAMS]) {
    for (int i = 0; i < CHILD_STREAMS; i++) {
        if (streams[i] >= 0)
            close(streams[i]);
        streams[i] = -1;
    }
}

/* If a standard stream of this process is closed, a new descriptor must not take its place. */
static int above_standard_streams(int descriptor) {
    const int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, CHILD_STREAMS);
    close(descriptor);
    return moved;
}

static int connect_streams(int ours[CHILD_STREAMS], int theirs[CHILD_STREAMS]) {
    for (int i = 0; i < CHILD_STREAMS; i++) {
        int ends[2];
        if ((i == CHILD_STDIN ? socketpair(AF_UNIX, SOCK_STREAM, 0, ends) : pipe(ends)) != 0)
            return errno;
        ours[i] = above_standard_streams(ends[0]);
        theirs[i] = above_standard_streams(ends[1]);
        if (ours[i] < 0 || theirs[i] < 0)
            return EMFILE;
        fcntl(ours[i], F_SETFL, O_NONBLOCK);
    }
    return 0;
}

/* HDF5 opens its files without O_CLOEXEC, and a child that inherited one would hold its lock. */
static void close_inherited(posix_spawn_file_actions_t *actions) {
    for (int descriptor = CHILD_STREAMS; descriptor < DESCRIPTORS_SEARCHED; descriptor++)
        if (fcntl(descriptor, F_GETFD) == 0)
            posix_spawn_file_actions_addclose(actions, descriptor);
}

static int spawn(pid_t *pid, char *const arguments[], const int streams[CHILD_STREAMS]) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < CHILD_STREAMS; i++)
        posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    close_inherited(&actions);

    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

    const int failure = posix_spawnp(pid, arguments[0], &actions, &attributes, arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

int child_start(Child *child, const char *program, const char *option) {
    *child = (Child){.streams = {-1, -1, -1}};
    int theirs[CHILD_STREAMS] = {-1, -1, -1};
    int failure = connect_streams(child->streams, theirs);
    char *const arguments[] = {(char *)program, (char *)option, NULL};
    if (!failure)
        failure = spawn(&child->pid, arguments, theirs);
    close_streams(theirs);
    if (failure) {
        child->pid = 0;
        close_streams(child->streams);
    }
    return failure;
}

/* Leaves the child unreaped, so that its group's id cannot pass to another process. */
static bool has_left(pid_t pid) {
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

int child_end(Child *child, int grace) {
    int status = -1;
    if (child->pid > 0) {
        shutdown(child->streams[CHILD_STDIN], SHUT_WR);
        for (int waited = 0; waited < grace && !has_left(child->pid); waited++)
            poll(NULL, 0, 1);
        kill(-child->pid, SIGKILL);
        while (waitpid(child->pid, &status, 0) < 0 && errno == EINTR)
            continue;
        child->pid = 0;
    }
    close_streams(child->streams);
    return status;
}
