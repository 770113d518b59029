/* One field of a signal, as modes against time, and what is linear in it. */
#ifndef GCFE_SIGNAL_MODES_H
#define GCFE_SIGNAL_MODES_H

#include "grid/rings.h"

typedef struct {
    ModeSet set;
    int cuts, count;
    double *u;              /* by cut, rising */
    double complex *values; /* [cut][mode] */
} Modes;

/* The mode with that index, at `count` times within the signal. */
void modes_at(const Modes *modes, int index, int count, const double *times,
              double complex *values);

/* The field in one direction, by cut. */
void modes_toward(const Modes *modes, double theta, double phi, double complex *values);

/* The integral of that mode times exp(i omega u), from the first cut to the time `to`, for `count`
 * frequencies. It is the trapezoid rule on as many equal steps as lie between the cuts. */
bool modes_transform(const Modes *modes, int index, double to, int count, const double *omega,
                     double complex *values, Error *error);

/* The coefficient of the harmonic l' in cos(theta) times the harmonic l, for a field of this
 * weight.
 */
double cosine_coupling(int weight, int m, int l, int other_l);

/* The spheroidal harmonic that continues the harmonic (l, m) to c = a omega, as its coefficients
 * in those with l' < count. */
bool spheroidal_harmonic(int weight, int l, int m, double c, int count, double *coefficients,
                         Error *error);

#endif
