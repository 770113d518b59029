#include "console/launch.h"
#include "grid/ranks.h"

#include <stdio.h>

bool launch(__attribute__((unused)) char *const *argv, Error *error) {
    const long expected = launcher_size();
    if (!ranks_start(error))
        return false;
    launcher_forget();
    if (expected > 1 && expected != ranks_count())
        return FAIL(error,
                    "the launcher started %ld ranks, but MPI sees %d; use the mpiexec of the MPI "
                    "library that gcfe was built with, such as mpiexec.mpich",
                    expected, ranks_count());
    if (ranks_index() > 0 && !freopen("/dev/null", "w", stdout))
        return FAIL(error, "cannot open /dev/null");
    return true;
}
