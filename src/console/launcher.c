/* What launchers leave in the environment: MPICH's Hydra, Open MPI, and Slurm through PMI. */
#include "console/launch.h"

#include <stdlib.h>

static const struct {
    const char *name;
    bool is_size;
} variables[] = {
    {"PMI_SIZE", true},  {"OMPI_COMM_WORLD_SIZE", true}, {"PMI_RANK", false}, {"PMIX_RANK", false},
    {"PMI_PORT", false},
};

enum { VARIABLE_COUNT = sizeof variables / sizeof *variables };

long launcher_size(void) {
    for (int i = 0; i < VARIABLE_COUNT; i++) {
        const char *value = getenv(variables[i].name);
        if (value)
            return variables[i].is_size ? strtol(value, NULL, 10) : 0;
    }
    return 1;
}

void launcher_forget(void) {
    for (int i = 0; i < VARIABLE_COUNT; i++)
        unsetenv(variables[i].name);
}
