/* The work goes ring by ring, so that it holds only nphi generators at a time. */
#include "signal/signal.h"

#include "base/memory.h"
#include "signal/modes.h"
#include "signal/track.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Arrays on one ring are [row][phi]. */
typedef struct {
    const Signal *signal;
    Rings times, fields[MOST_SERIES];
    double *u;
    double complex *values, *level;
} Reader;

static RowHead head_of(const Signal *signal, int i) {
    RowHead head;
    memcpy(&head, signal->rows[i], sizeof head);
    return head;
}

static bool has_strain(const Signal *signal, int i) {
    return signal->rows[i][ROW_NUMBERS_AT] != STRAIN_MISSING;
}

static const double complex *on_ring(const Reader *reader, int field, int i, int ring) {
    const Signal *signal = reader->signal;
    return rings_values(&reader->fields[field], ring,
                        (const double complex *)(signal->rows[i] + signal->layout.field_at[field]));
}

static void read_ring(const Reader *reader, int field, int ring) {
    const Signal *signal = reader->signal;
    const size_t nphi = (size_t)signal->layout.times.nphi;
    for (int i = 0; i < signal->count; i++) {
        const double complex *lead =
            rings_values(&reader->times, ring,
                         (const double complex *)(signal->rows[i] + signal->layout.times_at));
        const double mean = head_of(signal, i).u;
        for (size_t k = 0; k < nphi; k++)
            reader->u[i * nphi + k] = mean + creal(lead[k]);
        memcpy(reader->values + i * nphi, on_ring(reader, field, i, ring),
               nphi * sizeof *reader->values);
    }
}

/* Rows with no good strain come first. It is the integral of -2 conj(news) along each generator,
 * back from the row `known`, by the trapezoid rule with the end corrections that Psi_4 gives. */
static void integrate_strain(const Reader *reader, int known, int ring) {
    const size_t nphi = (size_t)reader->signal->layout.times.nphi;
    for (int i = known - 1; i >= 0; i--) {
        const double *u = reader->u + i * nphi;
        double complex *strain = reader->values + i * nphi;
        memcpy(strain, strain + nphi, nphi * sizeof *strain);
        for (int end = 0; end < 2; end++) {
            const double complex *news = on_ring(reader, BONDI_NEWS, i + end, ring);
            const double complex *psi4 = on_ring(reader, BONDI_PSI4, i + end, ring);
            for (size_t k = 0; k < nphi; k++) {
                const double du = u[nphi + k] - u[k];
                strain[k] += du * conj(news[k]) + (end ? -du : du) * du * psi4[k] / 6;
            }
        }
    }
}

static Track track_of(const Reader *reader, int k) {
    const Signal *signal = reader->signal;
    const size_t nphi = (size_t)signal->layout.times.nphi;
    return (Track){reader->u + k, reader->values + k, nphi, nphi, signal->count};
}

static void level_ring(const Reader *reader, int ring, const Rings *rings, double complex *modes) {
    const Signal *signal = reader->signal;
    const int nphi = signal->layout.times.nphi;
    for (int i = 0; i < signal->count; i++) {
        const double u = head_of(signal, i).u;
        for (int k = 0; k < nphi; k++) {
            const Track track = track_of(reader, k);
            reader->level[k] = track_value(&track, track_nearest(&track, i, u), u);
        }
        rings_add(rings, ring, reader->level, 1, modes + (size_t)i * rings->count);
    }
}

/* The first row whose own strain is used. A provisional one serves only until there is a better. */
static int first_strain(const Signal *signal) {
    for (int i = 0; i < signal->count; i++)
        if (signal->rows[i][ROW_NUMBERS_AT] == STRAIN_KNOWN)
            return i;
    int first = 0;
    while (first + 1 < signal->count && !has_strain(signal, first))
        first++;
    return first;
}

static void read_modes(const Reader *reader, int field, double complex *modes) {
    const Signal *signal = reader->signal;
    const Rings *rings = &reader->fields[field];
    const int known = field == BONDI_STRAIN ? first_strain(signal) : 0;
    memset(modes, 0, (size_t)signal->count * rings->count * sizeof *modes);
    for (int ring = 0; ring < 2 * rings->set.ntheta; ring++) {
        read_ring(reader, field, ring);
        integrate_strain(reader, known, ring);
        level_ring(reader, ring, rings, modes);
    }
}

/* The integral of |news|^2 from the time u to the row's own cut, by Gauss's rule on two points. */
static double radiated_since(const Track *track, int i, double u) {
    const double lead = track->u[(size_t)i * track->u_stride] - u;
    double sum = 0;
    for (int side = -1; side <= 1; side += 2) {
        const double at = u + lead * (1 + side / sqrt(3)) / 2;
        const double complex news = track_value(track, track_nearest(track, i, at), at);
        sum += creal(news * conj(news));
    }
    return lead * sum / 2;
}

static void read_energies(const Reader *reader, double *energies) {
    const Signal *signal = reader->signal;
    memset(energies, 0, (size_t)signal->count * sizeof *energies);
    for (int ring = 0; signal->layout.series->bondi && ring < 2 * signal->layout.times.ntheta;
         ring++) {
        read_ring(reader, BONDI_NEWS, ring);
        const double share = reader->times.quadrature[ring] / (4 * M_PI);
        for (int i = 0; i < signal->count; i++) {
            for (int k = 0; has_strain(signal, i) && k < signal->layout.times.nphi; k++) {
                const Track track = track_of(reader, k);
                energies[i] += share * radiated_since(&track, i, head_of(signal, i).u);
            }
        }
    }
    for (int i = 0; i < signal->count; i++)
        energies[i] += head_of(signal, i).energy;
}

/* Close it even if this fails. */
static bool reader_open(Reader *reader, const Signal *signal, Error *error) {
    const RowLayout *layout = &signal->layout;
    const size_t nphi = (size_t)layout->times.nphi, size = (size_t)signal->count * nphi;
    *reader = (Reader){.signal = signal,
                       .u = memory_blank(size, sizeof(double), error),
                       .values = memory_blank(size, sizeof(double complex), error),
                       .level = memory_blank(nphi, sizeof(double complex), error)};
    bool ok = reader->u && reader->values && reader->level &&
              rings_open(&reader->times, layout->times, error);
    for (int field = 0; ok && field < layout->count; field++)
        ok = rings_open(&reader->fields[field], layout->fields[field], error);
    return ok;
}

static void reader_close(const Reader *reader) {
    rings_close(&reader->times);
    for (int field = 0; field < reader->signal->layout.count; field++)
        rings_close(&reader->fields[field]);
    free(reader->u);
    free(reader->values);
    free(reader->level);
}

bool signal_modes(const Signal *signal, int field, double complex *modes, Error *error) {
    if (!signal->layout.series->bondi) {
        const size_t count = (size_t)modes_count(signal->layout.fields[field]);
        for (int i = 0; i < signal->count; i++)
            memcpy(modes + i * count, signal->rows[i] + signal->layout.field_at[field],
                   count * sizeof *modes);
        return true;
    }
    Reader reader;
    const bool ok = reader_open(&reader, signal, error);
    if (ok)
        read_modes(&reader, field, modes);
    reader_close(&reader);
    return ok;
}

bool signal_energies(const Signal *signal, double *energies, Error *error) {
    Reader reader;
    const bool ok = reader_open(&reader, signal, error);
    if (ok)
        read_energies(&reader, energies);
    reader_close(&reader);
    return ok;
}

/* The reals at the head of each row, as the modes of a field. */
static bool read_heads(const Signal *signal, Modes *heads, Error *error) {
    double *energies = memory_blank((size_t)signal->count, sizeof *energies, error);
    const bool ok = energies && signal_energies(signal, energies, error);
    heads->count = (int)signal->layout.times_at;
    for (int i = 0; ok && i < signal->count; i++) {
        double complex *head = heads->values + (size_t)i * (size_t)heads->count;
        for (int k = 0; k < heads->count; k++)
            head[k] = signal->rows[i][k];
        head[offsetof(RowHead, energy) / sizeof(double)] = energies[i];
        if (signal->layout.series->bondi)
            head[ROW_NUMBERS_AT] = STRAIN_KNOWN;
        heads->u[i] = head_of(signal, i).u;
    }
    free(energies);
    return ok;
}

bool signal_resample(const Signal *signal, int count, const double *times, double *rows,
                     Error *error) {
    const RowLayout *layout = &signal->layout;
    const size_t cuts = (size_t)signal->count;
    Modes modes = {.cuts = signal->count,
                   .u = memory_blank(cuts, sizeof(double), error),
                   .values = memory_blank(cuts * layout->length, sizeof(double complex), error)};
    double complex *column = memory_blank((size_t)count, sizeof *column, error);
    bool ok = modes.u && modes.values && column && read_heads(signal, &modes, error);
    memset(rows, 0, (size_t)count * layout->length * sizeof *rows);
    for (int k = 0; ok && k < modes.count; k++) {
        modes_at(&modes, k, count, times, column);
        for (size_t i = 0; i < (size_t)count; i++)
            rows[i * layout->length + (size_t)k] =
                k == offsetof(RowHead, u) / sizeof(double) ? times[i] : creal(column[i]);
    }
    for (int field = 0; ok && field < layout->count; field++) {
        modes.count = modes_count(layout->fields[field]);
        ok = signal_modes(signal, field, modes.values, error);
        for (int k = 0; ok && k < modes.count; k++) {
            modes_at(&modes, k, count, times, column);
            for (size_t i = 0; i < (size_t)count; i++)
                ((double complex *)(rows + i * layout->length + layout->field_at[field]))[k] =
                    column[i];
        }
    }
    free(modes.u);
    free(modes.values);
    free(column);
    return ok;
}
