#include "base/lapack.h"

#include "base/memory.h"
#include "base/parallel.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static void *library = RTLD_DEFAULT;
static Error problem;

void *lapack_find(const char *name) {
    return dlsym(library, name);
}

#ifdef LAPACKE_LIBRARY
/* OpenBLAS reads these as it loads. */
static void *open_with_one_thread(void) {
    static const char *const names[] = {"OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"};
    char *kept[2];
    for (int i = 0; i < 2; i++) {
        const char *value = getenv(names[i]);
        kept[i] = value ? strdup(value) : NULL;
        setenv(names[i], "1", 1);
    }
    void *opened = dlopen(LAPACKE_LIBRARY, RTLD_NOW | RTLD_LOCAL);
    for (int i = 0; i < 2; i++) {
        (void)(kept[i] ? setenv(names[i], kept[i], 1) : unsetenv(names[i]));
        free(kept[i]);
    }
    return opened;
}
#endif

static bool load(void) {
    parallel_threads(1); /* notes our count, which OpenBLAS is about to change in OpenMP */
#ifdef LAPACKE_LIBRARY
    void *opened = open_with_one_thread();
    if (!opened)
        return FAIL(&problem, "LAPACK cannot be loaded: %s", dlerror());
    library = opened;
#endif
    void (*set_threads)(int) = (void (*)(int))lapack_find("openblas_set_num_threads");
    if (set_threads)
        set_threads(1);
    /* This routine makes OpenBLAS take its buffer, now that there is known to be room. */
    LAPACK_ROUTINE(dgetrf)(LAPACK_COL_MAJOR, 1, 1, &(double){1}, 1, &(lapack_int){0});
    return true;
}

/* Where memory is short, a child tries first, and is ended if it spins. */
static bool has_room(void) {
    const double ample = 1e9, available = memory_available(1);
    if (available > ample)
        return true;
    const pid_t child = fork();
    if (child == 0) {
        setrlimit(RLIMIT_CPU, &(struct rlimit){1, 1}); /* a second, and then SIGKILL */
        load();
        _exit(EXIT_SUCCESS);
    }
    int status = 0;
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return status == 0 ||
           FAIL(&problem,
                "this system's LAPACK does not start in the %s of memory that is left. OpenBLAS "
                "reserves up to 300 MB, so raise ulimit -v by that much",
                memory_describe(available).text);
}

bool lapack_ready(void) {
    static bool ready;
    ready = ready || (has_room() && load());
    return ready;
}

bool lapack_ok(lapack_int info, const char *task, Error *error) {
    if (info == LAPACK_MISSING)
        return FAIL(error, "%s has failed: %s", task, problem.message);
    return info == 0 || FAIL(error, "%s has failed, with LAPACK's code %d", task, (int)info);
}
