/* gcfe.c.fork: a copy of this process, joined to it by a socket. */
#include "base/parallel.h"
#include "lua/bindings.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/prctl.h>
#endif

#define LINK "gcfe.link"

enum { MESSAGES, OUTPUT, STREAMS };

typedef struct {
    pid_t owner; /* a later copy inherits the link, and must leave it alone */
    pid_t child; /* 0 on the child's side */
    int streams[STREAMS];
} Link;

static void close_streams(int streams[STREAMS]) {
    for (int i = 0; i < STREAMS; i++) {
        if (streams[i] >= 0)
            close(streams[i]);
        streams[i] = -1;
    }
}

/* The parent's recordings, gnuplots and other children are all marked close-on-exec, and a script's
 * own files are not. The numbers stay taken, so that no stale write can reach a newer file. */
static void cut_off_parents_files(int kept) {
    const int nowhere = open("/dev/null", O_RDWR | O_CLOEXEC);
    DIR *folder = opendir("/dev/fd");
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        const int number = (int)strtol(entry->d_name, NULL, 10);
        if (number > STDERR_FILENO && number != kept && number != dirfd(folder) &&
            fcntl(number, F_GETFD) == FD_CLOEXEC && dup2(nowhere, number) >= 0)
            fcntl(number, F_SETFD, FD_CLOEXEC);
    }
    if (folder)
        closedir(folder);
    close(nowhere);
}

/* The child has a process group of its own: Ctrl-C is for the parent, which then ends the group. */
static void become_child(pid_t parent, int streams[STREAMS]) {
    setpgid(0, 0);
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    if (getppid() != parent || !freopen("/dev/null", "r", stdin))
        _exit(EXIT_FAILURE);
    static const int fatal[] = {SIGINT, SIGTERM, SIGHUP, SIGXCPU};
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++)
        (void)signal(fatal[i], SIG_DFL);
    (void)signal(SIGUSR1, SIG_IGN);
    (void)signal(SIGTTOU, SIG_IGN);
    if (streams[OUTPUT] >= 0) {
        dup2(streams[OUTPUT], STDOUT_FILENO);
        dup2(streams[OUTPUT], STDERR_FILENO);
        (void)setvbuf(stdout, NULL, _IONBF, 0); /* so that a kill loses none of it */
        streams[OUTPUT] = -1;
    }
    cut_off_parents_files(streams[MESSAGES]);
}

/* start(threads, captures_output) returns, in each process, a link and whether it is the child. */
static int fork_start(lua_State *L) {
    const int threads = (int)luaL_checkinteger(L, 1), count = lua_toboolean(L, 2) ? STREAMS : 1;
    Link *link = lua_newuserdatauv(L, sizeof *link, 0);
    *link = (Link){.owner = getpid(), .streams = {-1, -1}};
    luaL_setmetatable(L, LINK);
    int theirs[STREAMS] = {-1, -1}, made = 0;
    for (int ends[2]; made < count && !socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends);) {
        link->streams[made] = ends[0];
        theirs[made++] = ends[1];
    }
    (void)fflush(NULL);
    parallel_disband();
    const pid_t child = made == count ? fork() : -1;
    const int failure = errno;
    if (child == 0) {
        become_child(link->owner, theirs);
        parallel_limit(threads);
        *link = (Link){.owner = getpid(), .streams = {theirs[MESSAGES], -1}};
    } else {
        close_streams(theirs);
        if (child < 0)
            return raise_at_user(
                L, lua_pushfstring(L, "cannot start another process: %s", strerror(failure)));
        setpgid(child, child);
        link->child = child;
    }
    lua_pushboolean(L, child == 0);
    return 2;
}

/* link:close() ends the child and all that it began, and returns how it ended. */
static int link_close(lua_State *L) {
    Link *link = luaL_checkudata(L, 1, LINK);
    if (link->owner != getpid())
        return 0;
    int status = 0;
    if (link->child > 0) {
        kill(-link->child, SIGKILL);
        while (waitpid(link->child, &status, 0) < 0 && errno == EINTR)
            continue;
    }
    link->child = 0;
    close_streams(link->streams);
    if (WIFSIGNALED(status))
        lua_pushfstring(L, "its process died (%s)", strsignal(WTERMSIG(status)));
    else
        lua_pushfstring(L, "its process ended with status %d", WEXITSTATUS(status));
    return 1;
}

/* link:write(bytes, first) returns how many were taken, or nil once the other side has gone. */
static int link_write(lua_State *L) {
    const Link *link = luaL_checkudata(L, 1, LINK);
    size_t size = 0;
    const char *bytes = luaL_checklstring(L, 2, &size);
    const size_t skipped = (size_t)luaL_checkinteger(L, 3) - 1;
    luaL_argcheck(L, skipped <= size, 3, "past the end");
    const ssize_t count =
        send(link->streams[MESSAGES], bytes + skipped, size - skipped, MSG_NOSIGNAL);
    lua_pushinteger(L, count > 0 ? count : 0);
    return count >= 0 || errno == EINTR;
}

/* link:read(stream) returns what has arrived, without waiting; or nil at the stream's end. */
static int link_read(lua_State *L) {
    static const char *const names[] = {"messages", "output", NULL};
    Link *link = luaL_checkudata(L, 1, LINK);
    int *stream = &link->streams[luaL_checkoption(L, 2, NULL, names)];
    char bytes[1 << 16];
    const ssize_t count = *stream < 0 ? 0 : recv(*stream, bytes, sizeof bytes, MSG_DONTWAIT);
    if (count > 0 || (count < 0 && (errno == EAGAIN || errno == EINTR))) {
        lua_pushlstring(L, bytes, count > 0 ? (size_t)count : 0);
        return 1;
    }
    if (*stream >= 0)
        close(*stream);
    *stream = -1;
    return 0;
}

/* wait(links, seconds) sleeps until one has something to read, or a signal comes. */
static int fork_wait(lua_State *L) {
    const size_t count = STREAMS * (size_t)luaL_len(L, 1);
    const int milliseconds = (int)(1000 * luaL_checknumber(L, 2));
    struct pollfd *events = lua_newuserdatauv(L, count * sizeof *events, 0);
    for (size_t i = 0; i < count; i++, lua_pop(L, 1)) {
        lua_geti(L, 1, (lua_Integer)(i / STREAMS) + 1);
        const Link *link = luaL_checkudata(L, -1, LINK);
        events[i] = (struct pollfd){.fd = link->streams[i % STREAMS], .events = POLLIN};
    }
    poll(events, count, milliseconds);
    return 0;
}

/* The child's way out. No finalizer and no handler of a library runs: those are the parent's. */
static int fork_leave(lua_State *L) {
    (void)fflush(NULL);
    _exit((int)luaL_checkinteger(L, 1));
}

static int fork_flush(__attribute__((unused)) lua_State *L) {
    (void)fflush(NULL);
    return 0;
}

static int fork_cores(lua_State *L) {
    lua_pushinteger(L, parallel_cores());
    return 1;
}

int open_fork(lua_State *L) {
    static const luaL_Reg methods[] = {
        {"write", link_write}, {"read", link_read}, {"close", link_close},
        {"__gc", link_close},  {NULL, NULL},
    };
    static const luaL_Reg functions[] = {
        {"start", fork_start}, {"wait", fork_wait},   {"leave", fork_leave},
        {"flush", fork_flush}, {"cores", fork_cores}, {NULL, NULL},
    };
    luaL_newmetatable(L, LINK);
    luaL_setfuncs(L, methods, 0);
    lua_pushvalue(L, -1);
    lua_setfield(L, -2, "__index");
    luaL_newlib(L, functions);
    return 1;
}
