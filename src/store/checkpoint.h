/* Checkpoints, from which a run goes on bit for bit. Both calls are collective. Only rank 0
 * touches the file, and it holds a few shells at a time. docs/reference/files.md gives the layout.
 */
#ifndef GCFE_STORE_CHECKPOINT_H
#define GCFE_STORE_CHECKPOINT_H

#include "particles/particle.h"
#include "state/sim.h"
#include "store/dataset.h"

/* What a checkpoint keeps for the layer above the solver. */
typedef struct {
    Lines log, monitors;
    size_t signal_rows, signal_columns;
    double *signal; /* NULL if there is none */
    size_t event_count;
    Event *events; /* of the particles' world lines */
} CheckpointNotes;

/* The file at `path` is replaced whole, or not at all. */
bool checkpoint_save(Sim *sim, const CheckpointNotes *notes, const char *path, Error *error);

/* The caller releases the notes, which start as zeros, whether or not this succeeds. */
Sim *checkpoint_load(const char *path, CheckpointNotes *notes, Error *error);

void checkpoint_notes_release(CheckpointNotes *notes);

#endif
