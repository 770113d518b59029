/* gcfe does not link MPI, so that it starts quickly. Under a launcher it hands over. */
#include "console/launch.h"
#include "grid/ranks.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

bool launch(char *const *argv, Error *error) {
    if (launcher_size() == 1)
        return ranks_start(error);
    char own[PATH_MAX] = "";
    const bool found = readlink("/proc/self/exe", own, sizeof own - 1) > 0;
    char twin[sizeof own + sizeof "-mpi"];
    snprintf(twin, sizeof twin, "%s-mpi", found ? own : argv[0]);
    execvp(twin, argv);
    if (errno != ENOENT)
        return FAIL(error, "cannot start %s: %s", twin, strerror(errno));
    return FAIL(error,
                "started by an MPI launcher, but built without MPI: there is no %s. Run it "
                "without the launcher, or install MPI (on Debian, libmpich-dev) and build again",
                twin);
}
