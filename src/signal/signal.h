/* From the rows of a signal to its modes against Bondi time. */
#ifndef GCFE_SCRI_SIGNAL_H
#define GCFE_SCRI_SIGNAL_H

#include "signal/row.h"

typedef struct {
    RowLayout layout;
    const double *const *rows; /* with u rising */
    int count;
} Signal;

/* A field on the cuts of constant u, one at each row's mean u, as modes[row][mode]. On null scri
 * the rows' own cuts are not quite those, so each generator is interpolated. */
bool signal_modes(const Signal *signal, int field, double complex *modes, Error *error);

/* The energy on those cuts. A row from format 1 keeps that of its own cut. */
bool signal_energies(const Signal *signal, double *energies, Error *error);

/* Makes rows on the cuts of constant u at other times within the signal. */
bool signal_resample(const Signal *signal, int count, const double *times, double *rows,
                     Error *error);

#endif
