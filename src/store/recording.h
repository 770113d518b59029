/* A recording: an HDF5 file that grows by one row at each recorded time. A row is committed as a
 * whole, and the dataset "s" grows last. docs/reference/files.md gives the layout. */
#ifndef GCFE_STORE_RECORDING_H
#define GCFE_STORE_RECORDING_H

#include "measure/inspect.h"
#include "store/archive.h"

/* What a row holds besides its points and its fields. */
typedef struct {
    double s;
    int64_t steps;
    int branch;   /* the rewinds before it */
    int anchored; /* 1 if its rho is x of the anchored gauge */
} Stamp;

typedef struct {
    Archive archive;
    Shape slice;        /* nrho, ntheta and nphi; they stay, whatever becomes of the grid */
    int shells;         /* how many to give `recording_write` at a time */
    hsize_t rows;       /* that are committed */
    double fingerprint; /* of the initial data in a file that is resumed; 0 if it has none */
} Recording;

/* Collective. The file takes its name when its first row is committed. */
bool recording_start(Recording *recording, const Sim *sim, const char *path, QuantityList fields,
                     bool overwrite, Error *error);

/* Collective. Goes on with a file, if it holds those fields of the same run, and gives its last
 * row's stamp. A file that is refused stays as it is. */
bool recording_resume(Recording *recording, const Sim *sim, const char *path, QuantityList fields,
                      bool anchored, Stamp *last, Error *error);

/* Puts `count` shells of a field, from `first` on, into the coming row. */
void recording_write(Recording *recording, const char *name, bool is_complex, int first, int count,
                     const double *values);

/* Collective. Reports any failure since the last row, after which the file stays as it was then. */
bool recording_commit(Recording *recording, const Stamp *stamp, const double *rho, Error *error);

/* May be called again. */
void recording_close(Recording *recording);

/* For a new file, before its first row. */
void recording_label(Recording *recording, double fingerprint);

#endif
