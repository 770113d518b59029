#include "base/parallel.h"

#include <limits.h>
#include <sched.h>
#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

#ifdef _OPENMP
#include <omp.h>
#endif

/* ThreadSanitizer cannot see into libgomp, so it is told of the fork and the join. */
#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>
#define HAND_OVER(token) __tsan_release(token)
#define TAKE_OVER(token) __tsan_acquire(token)
#define UNWATCHED __attribute__((no_sanitize_thread))
#else
#define HAND_OVER(token) (void)(token)
#define TAKE_OVER(token) (void)(token)
#define UNWATCHED
#endif

static int most_threads = INT_MAX;

/* OpenMP passes over a value that is empty, or no number. */
static bool count_is_given(void) {
    const char *given = getenv("OMP_NUM_THREADS");
    return given && strtol(given, NULL, 10) > 0;
}

/* The count is read once, since a library such as OpenBLAS may change it for its own ends. */
int parallel_threads(int processes) {
    static int offered = 1;
#ifdef _OPENMP
    static bool is_known;
    offered = is_known ? offered : omp_get_max_threads();
    is_known = true;
#endif
    const int threads = count_is_given() ? offered : offered / processes;
    return threads > most_threads ? most_threads : threads > 1 ? threads : 1;
}

int parallel_cores(void) {
#ifdef CPU_COUNT
    cpu_set_t set;
    const int cores = sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : 1;
#else
    const int cores = (int)sysconf(_SC_NPROCESSORS_ONLN);
#endif
    return cores < most_threads ? cores : most_threads;
}

void parallel_limit(int threads) {
    most_threads = threads;
}

void parallel_disband(void) {
#ifdef _OPENMP
    omp_pause_resource_all(omp_pause_soft);
#endif
}

UNWATCHED void parallel_run(int parts, void (*work)(void *context, int part), void *context) {
    static char forked, joined;
    if (parts == 1) {
        work(context, 0);
        return;
    }
    HAND_OVER(&forked);
#pragma omp parallel for num_threads(parts) schedule(static, 1)
    for (int part = 0; part < parts; part++) {
        TAKE_OVER(&forked);
        work(context, part);
        HAND_OVER(&joined);
    }
    TAKE_OVER(&joined);
}

void parallel_pause(long turn) {
    enum { EAGER_TURNS = 50000 }; /* some 50 microseconds, or a few stages of a small shell */
    if (turn > EAGER_TURNS)
        sched_yield();
}
