/* What every file says of itself, and of the simulation that made it. */
#ifndef GCFE_STORE_PROVENANCE_H
#define GCFE_STORE_PROVENANCE_H

#include "state/sim.h"
#include "store/dataset.h"

#define CHECKPOINT_FORMAT "gcfe checkpoint"
#define RECORDING_FORMAT "gcfe recording"

enum { CHECKPOINT_VERSION = 3, RECORDING_VERSION = 1 };

/* Writes the format and the program's version, the options, and the coordinates. */
void provenance_write(Archive *archive, const Sim *sim, const char *format, int version);

/* Leaves alone those that a checkpoint of that version lacks. */
void provenance_read_options(Archive *archive, int version, SimOptions *options);

/* Calls `coordinate` for `count` points. The caller frees the result, which is NULL on failure. */
double *provenance_points(Archive *archive, const Sim *sim,
                          double (*coordinate)(const Sim *sim, int index), int count);

#endif
