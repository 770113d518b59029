/* Sums of complex exponentials, fitted to equally spaced samples. */
#ifndef GCFE_SCRI_FIT_H
#define GCFE_SCRI_FIT_H

#include "base/error.h"

#include <complex.h>

enum { FIT_MOST_TERMS = 32, FIT_MOST_COLUMNS = 2 * FIT_MOST_TERMS };

/* Sample i is at the time t = i spacing. */
typedef struct {
    int count;
    double spacing;
    const double complex *values;
} Samples;

/* The right singular vectors of the samples' Hankel matrix, strongest first. */
typedef struct {
    int size;
    double spacing;
    double complex vectors[FIT_MOST_COLUMNS * FIT_MOST_COLUMNS];
} Pencil;

/* With `differences`, it is that of the samples' steps, and so blind to a constant. */
bool pencil_make(const Samples *samples, bool differences, Pencil *pencil, Error *error);

/* The frequencies of `count` terms, which must be fewer than the pencil's size. */
bool pencil_frequencies(const Pencil *pencil, int count, double complex *omega, Error *error);

/* A term is amplitude exp(-i omega t). */
typedef struct {
    int count;
    double complex omega[FIT_MOST_TERMS], amplitude[FIT_MOST_TERMS];
    double misfit; /* its root mean square */
} Terms;

/* Least squares for all the amplitudes, and for the first `movable` frequencies from where they
 * are. */
bool fit_terms(const Samples *samples, int movable, Terms *terms, Error *error);

#endif
