/* A row of the signal: what an outer edge records on one cut, in harmonics of the unit sphere.
 *
 * It is an array of doubles, which checkpoints store as it is: a RowHead; the edge's own numbers;
 * on null scri, the modes of u less its mean; and those of each field in turn. Modes are complex,
 * in the order of rings.h. */
#ifndef GCFE_SCRI_ROW_H
#define GCFE_SCRI_ROW_H

#include "grid/rings.h"
#include "signal/generators.h"
#include "signal/series.h"

typedef struct {
    double s;
    double u; /* the mean over the generators */
    double energy, momentum[3];
} RowHead;

enum { ROW_NUMBERS_AT = sizeof(RowHead) / sizeof(double) };

/* The first number on null scri. A provisional strain is from before the hand-over, where each
 * generator's u comes from the trapezoid rule. The error in that enters the strain, and around a
 * spinning hole it is as large as a weak wave's memory. */
enum { STRAIN_MISSING, STRAIN_KNOWN, STRAIN_PROVISIONAL };

typedef struct {
    const SeriesSet *series;
    int count; /* of the fields */
    ModeSet times, fields[MOST_SERIES];
    size_t times_at, field_at[MOST_SERIES], length; /* in doubles */
} RowLayout;

RowLayout row_layout(const SeriesSet *series, int ntheta, int nphi);

/* The fields are on the coordinate sphere, as [phi][theta], in the cut's frame M. On null scri the
 * cut's own shear, conj(Omega sigma), stands in the strain's place, and u is given by generator. */
typedef struct {
    RowHead head;
    double numbers[MOST_SERIES];
    const double complex *fields[MOST_SERIES];
    const double *u;
} CutSignal;

/* What makes rows for as long as the map onto the unit sphere stays the same. */
typedef struct RowPlan RowPlan;

/* For the map X of unit_sphere.h, as three real fields in a row; NULL is the identity. */
RowPlan *row_plan_new(const SeriesSet *series, Sphere *sphere, const double *X, Error *error);
void row_plan_free(RowPlan *plan);
const Generators *row_plan_generators(const RowPlan *plan);

/* It uses the plan's scratch, and allocates nothing. */
void row_make(const RowPlan *plan, const CutSignal *cut, double *row);

/* Format 1 had s, the mean u and the energy; and for each generator u, the news and Psi_4. */
size_t row_format1_length(int ntheta, int nphi);
bool rows_from_format1(int ntheta, int nphi, size_t count, const double *old, double *rows,
                       Error *error);

#endif
