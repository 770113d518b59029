/* The matrix pencil of Hua and Sarkar finds the frequencies with no guess. Gauss-Newton steps then
 * polish them, with the amplitudes solved anew after each. Matrices are stored by columns. */
#include "signal/fit.h"

#include "base/lapack.h"
#include "base/memory.h"
#include "grid/range.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ROWS = 256, MOST_STEPS = 60, MOST_TRIES = 8 };

/* Columns that are this near to dependent count as such. */
static const double RANK_LIMIT = 1e-14;

/* A step that gains less than this part of the misfit is the last. */
static const double LEAST_GAIN = 1e-4;

/* Overwrites the matrix, and the top of each right side with its solution. */
static lapack_int least_squares(int rows, int columns, double complex *matrix, int sides,
                                double complex *right) {
    lapack_int pivots[FIT_MOST_COLUMNS] = {0}, rank = 0;
    return LAPACK(zgelsy, LAPACK_COL_MAJOR, rows, columns, sides, matrix, rows, right, rows, pivots,
                  RANK_LIMIT, &rank);
}

bool pencil_make(const Samples *samples, bool differences, Pencil *pencil, Error *error) {
    const int count = samples->count - differences;
    const int size = int_min(count / 3 + 1, FIT_MOST_COLUMNS);
    const int rows = int_min(count - size + 1, MOST_ROWS);
    double complex *hankel = memory_blank((size_t)rows * size, sizeof *hankel, error);
    if (!hankel)
        return false;
    for (int j = 0; j < size; j++)
        for (int i = 0; i < rows; i++) {
            const double complex *value = samples->values + i + j;
            hankel[j * rows + i] = differences ? value[1] - value[0] : value[0];
        }
    pencil->size = size;
    pencil->spacing = samples->spacing;
    double singular[FIT_MOST_COLUMNS], unconverged[FIT_MOST_COLUMNS];
    const lapack_int info = LAPACK(zgesvd, LAPACK_COL_MAJOR, 'N', 'S', rows, size, hankel, rows,
                                   singular, NULL, 1, pencil->vectors, size, unconverged);
    free(hankel);
    return lapack_ok(info, "the fit", error);
}

/* The leading rows of V* span the terms' own sequences, so shifting them by one sample is a matrix
 * whose eigenvalues are exp(-i omega spacing). */
bool pencil_frequencies(const Pencil *pencil, int count, double complex *omega, Error *error) {
    const int rows = pencil->size - 1;
    double complex early[FIT_MOST_COLUMNS * FIT_MOST_TERMS],
        late[FIT_MOST_COLUMNS * FIT_MOST_TERMS];
    for (int k = 0; k < count; k++)
        for (int i = 0; i < rows; i++) {
            early[k * rows + i] = pencil->vectors[i * pencil->size + k];
            late[k * rows + i] = pencil->vectors[(i + 1) * pencil->size + k];
        }
    if (!lapack_ok(least_squares(rows, count, early, count, late), "the fit", error))
        return false;
    const lapack_int info =
        LAPACK(zgeev, LAPACK_COL_MAJOR, 'N', 'N', count, late, rows, omega, NULL, 1, NULL, 1);
    for (int k = 0; info == 0 && k < count; k++)
        omega[k] = I * clog(omega[k] == 0 ? RANK_LIMIT : omega[k]) / pencil->spacing;
    return lapack_ok(info, "the fit", error);
}

/* Each term's column has the largest value 1, at the start or, if it grows, at the end. */
typedef struct {
    const Samples *samples;
    double complex *columns, *misfits; /* of the terms last solved for */
    double complex *matrix, *right;    /* for LAPACK to overwrite */
} Work;

static double peak_time(const Samples *samples, double complex omega) {
    return cimag(omega) > 0 ? (samples->count - 1) * samples->spacing : 0;
}

static void fill_column(const Samples *samples, double complex omega, double complex *column) {
    const bool grows = cimag(omega) > 0;
    const double complex factor = cexp((grows ? I : -I) * omega * samples->spacing);
    double complex value = 1;
    for (int i = 0; i < samples->count; i++, value *= factor)
        column[grows ? samples->count - 1 - i : i] = value;
}

/* The amplitudes here are those of the columns. */
static lapack_int solve_amplitudes(const Work *work, Terms *terms) {
    const Samples *samples = work->samples;
    const size_t n = (size_t)samples->count;
    for (int k = 0; k < terms->count; k++)
        fill_column(samples, terms->omega[k], work->columns + k * n);
    memcpy(work->matrix, work->columns, n * terms->count * sizeof *work->matrix);
    memcpy(work->right, samples->values, n * sizeof *work->right);
    const lapack_int info =
        least_squares(samples->count, terms->count, work->matrix, 1, work->right);
    memcpy(terms->amplitude, work->right, (size_t)terms->count * sizeof *work->right);
    double sum = 0;
    for (size_t i = 0; i < n; i++) {
        double complex misfit = samples->values[i];
        for (int k = 0; k < terms->count; k++)
            misfit -= terms->amplitude[k] * work->columns[k * n + i];
        work->misfits[i] = misfit;
        sum += creal(misfit * conj(misfit));
    }
    terms->misfit = sqrt(sum / samples->count);
    return info;
}

/* The change of each movable frequency that the linearised problem asks for. */
static bool newton_step(const Work *work, const Terms *terms, int movable, double complex *step) {
    const size_t n = (size_t)work->samples->count;
    const double span = (double)n * work->samples->spacing;
    memcpy(work->matrix, work->columns, n * terms->count * sizeof *work->matrix);
    for (int k = 0; k < movable; k++)
        for (size_t i = 0; i < n; i++)
            work->matrix[(terms->count + k) * n + i] =
                -I * work->columns[k * n + i] * (double)i / (double)n;
    memcpy(work->right, work->misfits, n * sizeof *work->right);
    if (least_squares((int)n, terms->count + movable, work->matrix, 1, work->right) != 0)
        return false;
    for (int k = 0; k < movable; k++) {
        const double complex amplitude = terms->amplitude[k];
        step[k] = amplitude == 0 ? 0 : work->right[terms->count + k] / (amplitude * span);
    }
    return true;
}

/* Takes as much of a step as lowers the misfit. Returns the part of the misfit that it gained. */
static double descend(const Work *work, Terms *terms, int movable) {
    double complex step[FIT_MOST_TERMS];
    if (!newton_step(work, terms, movable, step))
        return 0;
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        Terms trial = *terms;
        bool resolved = true;
        for (int k = 0; k < movable; k++) {
            trial.omega[k] += step[k] / pow(3, tries);
            resolved =
                resolved && cabs(trial.omega[k] - terms->omega[k]) * work->samples->spacing < 1;
        }
        if (resolved && solve_amplitudes(work, &trial) == 0 && trial.misfit < terms->misfit) {
            const double gain = 1 - trial.misfit / terms->misfit;
            *terms = trial;
            return gain;
        }
    }
    return 0;
}

bool fit_terms(const Samples *samples, int movable, Terms *terms, Error *error) {
    const size_t n = (size_t)samples->count, block = n * terms->count;
    if (terms->count + movable > samples->count)
        return FAIL(error, "%d samples cannot fix %d terms", samples->count, terms->count);
    double complex *memory = memory_blank(3 * block + 2 * n, sizeof *memory, error);
    if (!memory)
        return false;
    const Work work = {samples, memory, memory + block, memory + block + n, memory + 3 * block + n};
    const bool ok = lapack_ok(solve_amplitudes(&work, terms), "the fit", error);
    for (int step = 0; ok && movable > 0 && step < MOST_STEPS; step++)
        if (descend(&work, terms, movable) < LEAST_GAIN)
            break;
    for (int k = 0; k < terms->count; k++)
        terms->amplitude[k] *= cexp(I * terms->omega[k] * peak_time(samples, terms->omega[k]));
    free(memory);
    return ok;
}
