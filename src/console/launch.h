/* Starting under an MPI launcher. gcfe links launch_single.c, and gcfe-mpi links launch_mpi.c. */
#ifndef GCFE_CONSOLE_LAUNCH_H
#define GCFE_CONSOLE_LAUNCH_H

#include "base/error.h"

/* Joins the other ranks, if there are any; gcfe does so by turning into gcfe-mpi. */
bool launch(char *const *argv, Error *error);

/* The number of ranks that a launcher started: 1 without one, and 0 if it does not say. */
long launcher_size(void);

/* Hides the launcher from child processes, which are not ranks of this run. */
void launcher_forget(void);

#endif
