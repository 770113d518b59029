/* What launchers leave in the environment: MPICH's Hydra, Open MPI, and Slurm through PMI. */
#include "console/launch.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static const struct {
    const char *name;
    bool is_size;
} variables[] = {
    {"PMI_SIZE", true},  {"OMPI_COMM_WORLD_SIZE", true}, {"PMI_RANK", false}, {"PMIX_RANK", false},
    {"PMI_PORT", false},
};

enum { VARIABLE_COUNT = sizeof variables / sizeof *variables };

static long number_in(const char *variable) {
    const char *value = getenv(variable);
    return value ? strtol(value, NULL, 10) : 0;
}

/* srun --mpi=pmix gives a rank to a lone task too, and leaves the count to Slurm's own variables.
 */
static bool is_lone_slurm_task(void) {
    const char *count = getenv("SLURM_STEP_NUM_TASKS") ? "SLURM_STEP_NUM_TASKS" : "SLURM_NTASKS";
    return getenv("PMIX_RANK") && number_in("PMIX_RANK") == 0 && number_in(count) == 1;
}

long launcher_size(void) {
    for (int i = 0; i < VARIABLE_COUNT; i++)
        if (getenv(variables[i].name))
            return variables[i].is_size ? number_in(variables[i].name) : is_lone_slurm_task();
    return 1;
}

/* The shell of a batch script has SLURM_NTASKS too, but is task 0 of no step. */
long launcher_slurm_tasks(void) {
    const bool in_batch_shell =
        getenv("SLURM_JOB_ID") && !getenv("SLURM_STEP_ID") && number_in("SLURM_PROCID") == 0;
    if (number_in("PMI_SIZE") || number_in("OMPI_COMM_WORLD_SIZE"))
        return 1;
    if (getenv("SLURM_STEP_NUM_TASKS"))
        return number_in("SLURM_STEP_NUM_TASKS");
    return in_batch_shell || !getenv("SLURM_PROCID") ? 1 : number_in("SLURM_NTASKS");
}

static bool under_hydra(void) {
    return getenv("MPI_LOCALNRANKS") != NULL;
}

void launcher_widen_stdin(void) {
#ifdef F_SETPIPE_SZ
    if (under_hydra())
        fcntl(STDIN_FILENO, F_SETPIPE_SZ, 1 << 20);
#endif
}

/* An input of twice the pipe's first width aborts Hydra before this program is even loaded. */
ssize_t launcher_read(char *bytes, size_t room) {
    enum { WORRYING = 1 << 15 };
    static size_t total;
    const ssize_t count = read(STDIN_FILENO, bytes, room);
    if (count > 0 && total < WORRYING && (total += (size_t)count) >= WORRYING && under_hydra())
        fputs("gcfe: warning: MPICH's mpiexec aborts if about 100 kB of stdin wait to be read; "
              "pass a long script as a file, as in mpiexec -n 4 gcfe run.lua\n",
              stderr);
    return count;
}

void launcher_forget(void) {
    for (int i = 0; i < VARIABLE_COUNT; i++)
        unsetenv(variables[i].name);
}
