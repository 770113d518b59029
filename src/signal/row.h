/* A row of the signal: the radiation on one cut, in harmonics of the unit sphere.
 *
 * It is an array of doubles, which checkpoints store as it is: a RowHead; the modes of u less its
 * mean; and those of each field in turn. Modes are complex, in the order of rings.h. */
#ifndef GCFE_SCRI_ROW_H
#define GCFE_SCRI_ROW_H

#include "grid/rings.h"
#include "signal/generators.h"

typedef struct {
    double s;
    double u; /* the mean over the generators */
    double energy, momentum[3];
    double has_strain; /* 0 in a row from a file of format 1, which also lacks the momentum */
} RowHead;

/* The strain r h has the weight of Psi_4, with dh/du = -2 conj(news) and d^2h/du^2 = -2 Psi_4. */
typedef enum { ROW_STRAIN, ROW_NEWS, ROW_PSI4, ROW_FIELDS } RowField;

typedef struct {
    ModeSet times, fields[ROW_FIELDS];
    size_t times_at, field_at[ROW_FIELDS], length; /* in doubles */
} RowLayout;

RowLayout row_layout(int ntheta, int nphi);

/* The fields are on the coordinate sphere, as [phi][theta], in the cut's frame M. */
typedef struct {
    double s, energy, momentum[3];
    const double *u;             /* by generator */
    const double complex *shear; /* the cut's own, conj(Omega sigma), of weight -2 */
    const double complex *news, *psi4;
} CutSignal;

/* What makes rows for as long as the map onto the unit sphere stays the same. */
typedef struct RowPlan RowPlan;

/* For the map X of unit_sphere.h, as three real fields in a row. */
RowPlan *row_plan_new(Sphere *sphere, const double *X, Error *error);
void row_plan_free(RowPlan *plan);
const Generators *row_plan_generators(const RowPlan *plan);

/* It uses the plan's scratch, and allocates nothing. */
void row_make(const RowPlan *plan, const CutSignal *cut, double *row);

/* Format 1 had s, the mean u and the energy; and for each generator u, the news and Psi_4. */
size_t row_format1_length(int ntheta, int nphi);
bool rows_from_format1(int ntheta, int nphi, size_t count, const double *old, double *rows,
                       Error *error);

#endif
