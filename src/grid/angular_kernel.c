/* The angular operators, built once for each vector width. */
#include "base/lanes.h"
#include "grid/sphere.h"
#include "physics/parity.h"

#include <fftw3.h>
#include <stdlib.h>
#include <string.h>

/* Of each row of a product, this many vectors stay in registers. */
enum { TILE = GCFE_LANES == 8 || GCFE_LANES == 2 ? 4 : 2 };

typedef struct {
    double *first;
    size_t apart;
} Rows;

typedef struct {
    const double *columns;
    size_t count, pitch;
} Matrix;

INLINE Rows rows_from(double *memory, size_t row, size_t apart) {
    double *first = memory + row * apart;
    return (Rows){first, apart};
}

INLINE double *row_at(Rows rows, int r) {
    return rows.first + (size_t)r * rows.apart;
}

INLINE void multiply_tile(Matrix matrix, size_t first, int vectors, int rows, Rows in, Rows out) {
    real sum[BATCH_ROWS][TILE] = {0};
    const double *column = matrix.columns + first;
    for (size_t j = 0; j < matrix.count; j++, column += matrix.pitch)
        EACH (r, rows)
            EACH (v, vectors)
                sum[r][v] += row_at(in, r)[j] * load(column + (size_t)v * GCFE_LANES);
    EACH (r, rows)
        EACH (v, vectors)
            store(row_at(out, r) + first + (size_t)v * GCFE_LANES, sum[r][v]);
}

INLINE void multiply(Matrix matrix, int rows, Rows in, Rows out) {
    const size_t lanes = GCFE_LANES;
    size_t first = 0;
    for (; TILE > 2 && first + TILE * lanes <= matrix.pitch; first += TILE * lanes)
        multiply_tile(matrix, first, TILE, rows, in, out);
    for (; first + 2 * lanes <= matrix.pitch; first += 2 * lanes)
        multiply_tile(matrix, first, 2, rows, in, out);
    if (first < matrix.pitch)
        multiply_tile(matrix, first, 1, rows, in, out);
}

/* Rows of one parity that wait for d/dtheta. */
typedef struct {
    bool odd;
    int count;
    const double *in[BATCH_ROWS];
    double *out[BATCH_ROWS];
} Batch;

/* A constant is taken off an even row, so that a spherical field's derivative is exactly zero. */
INLINE void fold(const Sphere *sphere, int rows, const Batch *batch, Rows sums, Rows differences) {
    const size_t last = (size_t)sphere->ntheta - 1, half = sphere->half;
    double level[BATCH_ROWS];
    EACH (r, rows)
        level[r] = batch->odd ? 0 : batch->in[r][0] + batch->in[r][last];
    if (sphere->ntheta < GCFE_LANES) {
        for (size_t j = 0; j < half; j++)
            EACH (r, rows) {
                row_at(sums, r)[j] = batch->in[r][j] + batch->in[r][last - j] - level[r];
                row_at(differences, r)[j] = batch->in[r][j] - batch->in[r][last - j];
            }
        return;
    }
    for (size_t j = 0; j < half; j += GCFE_LANES)
        EACH (r, rows) {
            const real north = load(batch->in[r] + j),
                       south = load_backward(batch->in[r] + last - j);
            store(row_at(sums, r) + j, north + south - level[r]);
            store(row_at(differences, r) + j, north - south);
        }
}

/* Where the halves overlap they agree, and a row within one vector is all in the northern one. */
INLINE void unfold(const Sphere *sphere, int rows, Rows antisymmetric, Rows symmetric,
                   const Batch *batch) {
    const size_t ntheta = (size_t)sphere->ntheta, half = sphere->half, pitch = sphere->pitch;
    if (pitch > ntheta)
        EACH (r, rows)
            store(batch->out[r] + pitch - GCFE_LANES,
                  splat(row_at(symmetric, r)[0] - row_at(antisymmetric, r)[0]));
    for (size_t j = 0; j < half; j += GCFE_LANES)
        EACH (r, rows) {
            const real S = load(row_at(symmetric, r) + j), A = load(row_at(antisymmetric, r) + j);
            if (ntheta > GCFE_LANES)
                store_backward(batch->out[r] + ntheta - 1 - j, S - A);
            store(batch->out[r] + j, S + A);
        }
}

INLINE void differentiate_folded(const Sphere *given, int rows, const Batch *restrict batch,
                                 double *work) {
    const Sphere sphere = *given;
    const size_t pitch = sphere.half_pitch;
    Rows parts[2], slopes[2];
    EACH (part, 2) {
        parts[part] = rows_from(work, (size_t)part * BATCH_ROWS, pitch);
        slopes[part] = rows_from(work, (size_t)(part + 2) * BATCH_ROWS, pitch);
    }
    fold(&sphere, rows, batch, parts[0], parts[1]);
    EACH (part, 2)
        multiply((Matrix){given->folded[batch->odd][part], sphere.half, pitch}, rows, parts[part],
                 slopes[part]);
    unfold(&sphere, rows, slopes[0], slopes[1], batch);
}

/* Takes d/dtheta of the batch's rows, and empties it. `work` holds 4 BATCH_ROWS rows. */
static void finish_batch(const Sphere *sphere, Batch *batch, double *work) {
    if (!sphere->folded[0][0]) {
        for (int r = 0; r < batch->count; r++) {
            sphere_transform_derivative(sphere, batch->odd, batch->in[r], batch->out[r], work);
            sphere_pad(sphere, 1, batch->out[r]);
        }
    } else if (batch->count > 0) {
        const int rows = batch->count > 4 ? BATCH_ROWS : 4;
        for (int r = batch->count; r < rows; r++)
            batch->in[r] = batch->in[0], batch->out[r] = batch->out[0];
        if (rows == BATCH_ROWS)
            differentiate_folded(sphere, BATCH_ROWS, batch, work);
        else
            differentiate_folded(sphere, 4, batch, work);
    }
    batch->count = 0;
}

INLINE void add_to_batch(const Sphere *sphere, Batch *batch, const double *in, double *out,
                         double *work) {
    batch->in[batch->count] = in;
    batch->out[batch->count] = out;
    if (++batch->count == BATCH_ROWS)
        finish_batch(sphere, batch, work);
}

/* The rows m and -m of a layer in Fourier space, for 2m <= nphi; the same row twice for m = 0 and
 * for Nyquist. */
static Rows mode_rows(const Sphere *sphere, double *spectrum, int m) {
    const size_t opposite = (size_t)((sphere->nphi - m) % sphere->nphi);
    double *first = spectrum + sphere_point(sphere, 0, m);
    return (Rows){first, (opposite - (size_t)m) * sphere->pitch};
}

/* FFTW sees two neighbours in theta as one complex number, so the rows +-m of its transform are
 * C -+ iS, with C and S the real rows that go with cos m phi and sin m phi. */
INLINE void split_mode(Rows mode, double scale, size_t j, real *C, real *S) {
    *C = scale * (load(row_at(mode, 0) + j) + load(row_at(mode, 1) + j));
    *S = scale * (load_turned(row_at(mode, 1), j) - load_turned(row_at(mode, 0), j));
}

/* The inverse, from C and from -iS. */
INLINE void join_mode(Rows mode, size_t j, real C, real turned_S) {
    store(row_at(mode, 0) + j, C + turned_S);
    store(row_at(mode, 1) + j, C - turned_S);
}

static void to_spectrum(const Sphere *sphere, const double *layer, double *spectrum) {
    fftw_execute_dft(sphere->phi_forward, (fftw_complex *)layer, (fftw_complex *)spectrum);
}

static void from_spectrum(const Sphere *sphere, double *spectrum, double *layer) {
    fftw_execute_dft(sphere->phi_backward, (fftw_complex *)spectrum, (fftw_complex *)layer);
    sphere_pad(sphere, sphere->nphi, layer);
}

/* d/dtheta acts on the C and S of each Fourier mode, whose m adds to the field's parity. */
static void differentiate_layer(const Sphere *sphere, bool odd, const double *layer, double *dtheta,
                                double *dphi, double *work) {
    const size_t pitch = sphere->pitch;
    double *by_phi = work, *by_theta = work + sphere->layer;
    double *waves = work + 2 * sphere->layer, *slopes = work + 4 * sphere->layer,
           *rows = work + 6 * sphere->layer;
    const double scale = 0.5 / sphere->nphi;
    Batch batches[2] = {{.odd = odd}, {.odd = !odd}};
    to_spectrum(sphere, layer, by_phi);
    for (int m = 0; 2 * m <= sphere->nphi; m++) {
        const Rows mode = mode_rows(sphere, by_phi, m),
                   wave = rows_from(waves, 2 * (size_t)m, pitch);
        for (size_t j = 0; j < pitch; j += GCFE_LANES)
            split_mode(mode, scale, j, (real *)(row_at(wave, 0) + j),
                       (real *)(row_at(wave, 1) + j));
        const Rows slope = rows_from(slopes, 2 * (size_t)m, pitch);
        for (int i = 0; i < 2; i++)
            add_to_batch(sphere, &batches[m % 2], row_at(wave, i), row_at(slope, i), rows);
    }
    for (int i = 0; i < 2; i++)
        finish_batch(sphere, &batches[i], rows);
    for (int m = 0; 2 * m <= sphere->nphi; m++) {
        const Rows wave = rows_from(waves, 2 * (size_t)m, pitch),
                   slope = rows_from(slopes, 2 * (size_t)m, pitch);
        const Rows mode = mode_rows(sphere, by_phi, m), slope_mode = mode_rows(sphere, by_theta, m);
        const double turn = 2 * m == sphere->nphi ? 0 : m;
        for (size_t j = 0; j < pitch; j += GCFE_LANES) {
            join_mode(slope_mode, j, load(row_at(slope, 0) + j), load_turned(row_at(slope, 1), j));
            join_mode(mode, j, turn * load(row_at(wave, 1) + j),
                      -turn * load_turned(row_at(wave, 0), j));
        }
    }
    from_spectrum(sphere, by_theta, dtheta);
    from_spectrum(sphere, by_phi, dphi);
}

static void differentiate(const Sphere *sphere, int count, const bool *odd, const double *layers,
                          double *dtheta, double *dphi, double *work) {
    Batch batches[2];
    EACH (i, 2)
        batches[i].odd = i, batches[i].count = 0;
    for (int i = 0; i < count; i++) {
        const size_t at = (size_t)i * sphere->layer;
        if (sphere->nphi > 1)
            differentiate_layer(sphere, odd[i], layers + at, dtheta + at, dphi + at, work);
        else
            add_to_batch(sphere, &batches[odd[i]], layers + at, dtheta + at, work);
    }
    EACH (i, 2)
        finish_batch(sphere, &batches[i], work);
}

INLINE void remove_irregular(const Sphere *sphere, const IrregularMode *mode, Rows field) {
    real overlap[2] = {0};
    for (size_t j = 0; j < sphere->pitch; j += GCFE_LANES)
        for (int i = 0; i < 2; i++)
            overlap[i] += load(mode->probe + j) * load(row_at(field, i) + j);
    const double amount[2] = {lanes_sum(overlap[0]), lanes_sum(overlap[1])};
    for (size_t j = 0; j < sphere->pitch; j += GCFE_LANES)
        for (int i = 0; i < 2; i++)
            store(row_at(field, i) + j,
                  load(row_at(field, i) + j) - amount[i] * load(mode->shape + j));
}

/* In place; `work` holds four rows. */
static void apply_projector(const Sphere *sphere, const Projector *projector, Rows rows,
                            double *work) {
    const size_t pitch = sphere->pitch;
    const Rows amounts = rows_from(work, 0, pitch), change = rows_from(work, 2, pitch);
    multiply((Matrix){projector->probe, (size_t)sphere->ntheta, projector->rank_pitch}, 2, rows,
             amounts);
    multiply((Matrix){projector->shape, projector->rank, pitch}, 2, amounts,
             projector->removes ? change : rows);
    for (size_t j = 0; projector->removes && j < pitch; j += GCFE_LANES)
        EACH (i, 2)
            store(row_at(rows, i) + j, load(row_at(rows, i) + j) + load(row_at(change, i) + j));
}

/* With C and S now complex, the modes +-m of the field are (C -+ iS) / 2. Each has its own matrix.
 */
static void project_mode(const Sphere *sphere, int weight, int m, Rows re, Rows im, double *work) {
    const size_t pitch = sphere->pitch;
    const double scale = 0.25 / sphere->nphi;
    const Rows modes[2] = {rows_from(work, 0, pitch), rows_from(work, 2, pitch)};
    for (size_t j = 0; j < pitch; j += GCFE_LANES) {
        real C[2], S[2];
        split_mode(re, scale, j, &C[0], &S[0]);
        split_mode(im, scale, j, &C[1], &S[1]);
        store(row_at(modes[0], 0) + j, C[0] + S[1]);
        store(row_at(modes[0], 1) + j, C[1] - S[0]);
        store(row_at(modes[1], 0) + j, C[0] - S[1]);
        store(row_at(modes[1], 1) + j, C[1] + S[0]);
    }
    for (int side = 0; side < 2; side++)
        apply_projector(sphere, sphere_projector(sphere, weight, side ? -m : m), modes[side],
                        work + 4 * pitch);
    for (size_t j = 0; j < pitch; j += GCFE_LANES) {
        join_mode(re, j, load(row_at(modes[0], 0) + j) + load(row_at(modes[1], 0) + j),
                  load_turned(row_at(modes[1], 1), j) - load_turned(row_at(modes[0], 1), j));
        join_mode(im, j, load(row_at(modes[0], 1) + j) + load(row_at(modes[1], 1) + j),
                  load_turned(row_at(modes[0], 0), j) - load_turned(row_at(modes[1], 0), j));
    }
}

/* All fields go through one m together, since opposite weights share their matrices. */
static void project_whole_sphere(const Sphere *sphere, int count, int weight, double *fields,
                                 double *work) {
    const size_t layer = sphere->layer, layers = 2 * (size_t)count;
    for (size_t i = 0; i < layers; i++)
        to_spectrum(sphere, fields + i * layer, work + i * layer);
    for (int m = 0; m <= sphere_largest_m(sphere->nphi); m++)
        for (int k = 0; k < count; k++) {
            double *re = work + 2 * (size_t)k * layer;
            project_mode(sphere, weight - k, m, mode_rows(sphere, re, m),
                         mode_rows(sphere, re + layer, m), work + layers * layer);
        }
    for (size_t i = 0; i < layers; i++) {
        if (sphere->nphi % 2 == 0)
            memset(mode_rows(sphere, work + i * layer, sphere->nphi / 2).first, 0,
                   sphere->pitch * sizeof(double));
        from_spectrum(sphere, work + i * layer, fields + i * layer);
    }
}

static void project(const Sphere *sphere, int count, int weight, double *fields, double *work) {
    if (sphere->nphi > 1) {
        project_whole_sphere(sphere, count, weight, fields, work);
        return;
    }
    for (int k = 0; k < count; k++) {
        const Rows rows = rows_from(fields, 2 * (size_t)k, sphere->layer);
        const int size = abs(weight - k);
        if (sphere->projectors)
            apply_projector(sphere, sphere_projector(sphere, weight - k, 0), rows, work);
        else
            for (int mode = size - 1; mode < 2 * size - 1; mode++)
                remove_irregular(sphere, &sphere->irregular[mode], rows);
    }
}

/* The vector at j of row k, after the turn by pi. */
INLINE real half_turned(const Sphere *sphere, const double *half_turn, size_t stride,
                        const double *field, int k, size_t j) {
    const int nphi = sphere->nphi;
    if (!half_turn)
        return load(field +
                    (sphere_point(sphere, 0, k + (2 * k < nphi ? nphi : -nphi) / 2) + j) * stride);
    real sum = {0};
    for (int d = 0; d < nphi; d++, k = k + 1 < nphi ? k + 1 : 0)
        sum += half_turn[d] * load(field + (sphere_point(sphere, 0, k) + j) * stride);
    return sum;
}

static void antipode(const Sphere *sphere, const double *half_turn, double sign, size_t stride,
                     const double *image, double *ghost) {
    real vectors[1 + LONGEST_ROW / GCFE_LANES]; /* the first becomes the padding */
    double *row = (double *)(vectors + 1);
    for (int k = 0; k < sphere->nphi; k++) {
        for (size_t j = 0; j < sphere->pitch; j += GCFE_LANES)
            store(row + j, sign * half_turned(sphere, half_turn, stride, image, k, j));
        vectors[0] = splat(row[0]); /* NOLINT(clang-analyzer-core.CallAndMessage): pitch > 0 */
        for (size_t j = 0; j < sphere->pitch; j += GCFE_LANES)
            store(ghost + (sphere_point(sphere, 0, k) + j) * stride,
                  load_backward(row + sphere->ntheta - 1 - j));
    }
}

/* The lanes `index` of two vectors in a row. */
INLINE real pick_lanes(real low, real high, const int64_t *index, size_t first) {
#if GCFE_LANES == 1 || defined(__clang__)
    const Lanes both[2] = {{low}, {high}};
    Lanes picked;
    EACH (lane, GCFE_LANES) {
        const size_t at = (size_t)index[lane] - first;
        picked.lane[lane] = both[at / GCFE_LANES].lane[at % GCFE_LANES];
    }
    return picked.whole;
#else
    typedef int64_t Indices __attribute__((vector_size(sizeof(real))));
    return __builtin_shuffle(low, high, *(const Indices *)index - (int64_t)first);
#endif
}

static size_t fields_apart(const Sphere *sphere, size_t stride) {
    return stride == 1 ? sphere->layer : GCFE_LANES;
}

/* Adding 0 keeps a zero from turning into -0. */
static void mirror(const Sphere *given, uint64_t which, uint64_t odd, size_t stride,
                   double *fields) {
    const Sphere sphere = *given;
    const size_t apart = fields_apart(given, stride), lanes = GCFE_LANES;
    const bool whole_vectors = (size_t)sphere.ntheta % (2 * lanes) == 0;
    for (size_t j = (size_t)sphere.ntheta / 2 / lanes * lanes; j < sphere.pitch; j += lanes) {
        const int64_t *from = sphere.northern + j;
        const size_t low =
            (size_t)(from[0] < from[lanes - 1] ? from[0] : from[lanes - 1]) / lanes * lanes;
        const size_t high = low < j ? low + lanes : low;
        const real signs[2] = {splat(1), load(sphere.side + j)};
        for (size_t row = 0; row < sphere.points; row += sphere.pitch)
            for (uint64_t left = which; left; left &= left - 1) {
                const int i = __builtin_ctzll(left);
                double *field = fields + (size_t)i * apart + row * stride;
                const real north = load(field + low * stride);
                const real image = whole_vectors
                                       ? reversed(north)
                                       : pick_lanes(north, load(field + high * stride), from, low);
                store(field + j * stride, signs[odd >> i & 1] * image + 0.0);
            }
    }
}

static void symmetrise(const Sphere *sphere, Symmetry symmetry, uint64_t twist, uint64_t odd,
                       int count, size_t stride, double *fields) {
    const uint64_t all = (UINT64_C(1) << count) - 1, zeros = symmetry & NO_TWIST ? twist & all : 0;
    for (uint64_t left = zeros; left; left &= left - 1)
        for (size_t point = 0; point < sphere->points; point += GCFE_LANES)
            store(fields + (size_t)__builtin_ctzll(left) * fields_apart(sphere, stride) +
                      point * stride,
                  splat(0));
    if (symmetry & EQUATORIAL)
        mirror(sphere, all & ~zeros, odd, stride, fields);
}

/* The real or the imaginary parts of every second component of psi, from k on. They have the same
 * parities, so just one of the folded matrices acts on them. */
INLINE void differentiate_north(const Sphere *sphere, int k, int imaginary, const double *psi,
                                double *dtheta, double *work) {
    const int rows = 3 - k, part = k != imaginary;
    const size_t first = (size_t)(2 * k + imaginary) * sphere->layer, pitch = sphere->half_pitch;
    const Rows folded = rows_from(work, 0, pitch);
    EACH (r, rows) {
        const double *row = psi + first + 4 * (size_t)r * sphere->layer;
        const double level = k || part ? 0 : row[0];
        for (size_t j = 0; j < pitch; j += GCFE_LANES)
            store(row_at(folded, r) + j, 2 * (load(row + j) - level));
    }
    multiply((Matrix){sphere->folded[k][part], sphere->half, pitch}, rows, folded,
             rows_from(dtheta + first, 0, 4 * sphere->layer));
}

static void differentiate_symmetric(const Sphere *sphere, Symmetry symmetry, const double *psi,
                                    double *dtheta, double *dphi, double *work) {
    static const bool odd[] = {0, 0, 1, 1, 0, 0, 1, 1, 0, 0};
    if (symmetry & EQUATORIAL && sphere_needs_north_only(sphere)) {
        EACH (imaginary, 2)
            EACH (k, 2)
                if (!imaginary || !(symmetry & NO_TWIST))
                    differentiate_north(sphere, k, imaginary, psi, dtheta, work);
    } else if (symmetry & NO_TWIST) {
        EACH (parity, 2) {
            Batch batch = {.odd = parity, .count = 3 - parity};
            EACH (r, 3 - parity) {
                batch.in[r] = psi + (size_t)(4 * r + 2 * parity) * sphere->layer;
                batch.out[r] = dtheta + (size_t)(4 * r + 2 * parity) * sphere->layer;
            }
            if (sphere->folded[0][0])
                differentiate_folded(sphere, 3 - parity, &batch, work);
            else
                finish_batch(sphere, &batch, work);
        }
    } else {
        differentiate(sphere, WEYL_FIELDS, odd, psi, dtheta, dphi, work);
    }
}

/* The same as remove_irregular, for rows that have the mode's own parity about the equator. */
INLINE void remove_from_north(const Sphere *sphere, const IrregularMode *mode, Rows field) {
    real overlap[2] = {0};
    for (size_t j = 0; j < sphere->half_pitch; j += GCFE_LANES)
        EACH (i, 2)
            overlap[i] +=
                (1 + load(sphere->side + j)) * load(mode->probe + j) * load(row_at(field, i) + j);
    const double amount[2] = {lanes_sum(overlap[0]), lanes_sum(overlap[1])};
    for (size_t j = 0; j < sphere->half_pitch; j += GCFE_LANES)
        EACH (i, 2)
            store(row_at(field, i) + j,
                  load(row_at(field, i) + j) - amount[i] * load(mode->shape + j));
}

/* About the equator, the irregular mode of weight 1 has the parity of ntheta - 1. Those of weight 2
 * are even, as the real parts are, and odd. */
static void project_symmetric(const Sphere *sphere, Symmetry symmetry, double *psi, double *work) {
    const size_t layer = sphere->layer;
    const IrregularMode *modes = sphere->irregular;
    if (sphere->projectors) {
        if (symmetry & EQUATORIAL)
            mirror(sphere, (1U << WEYL_FIELDS) - 1, WEYL_PARITY.equator, 1, psi);
        project(sphere, 5, 2, psi, work);
    } else if (symmetry & EQUATORIAL) {
        const size_t imaginary = (size_t)sphere->ntheta % 2;
        if (!imaginary || !(symmetry & NO_TWIST))
            remove_from_north(sphere, modes,
                              rows_from(psi + (2 + imaginary) * layer, 0, 4 * layer));
        for (size_t part = 0; part < (symmetry & NO_TWIST ? 1 : 2); part++)
            remove_from_north(sphere, modes + 1 + part,
                              rows_from(psi + part * layer, 0, 8 * layer));
    } else {
        remove_irregular(sphere, modes, rows_from(psi + 2 * layer, 0, 4 * layer));
        for (int mode = 1; mode < 3; mode++)
            remove_irregular(sphere, modes + mode, rows_from(psi, 0, 8 * layer));
    }
}

const AngularKernel FOR_WIDTH(angular_kernel) = {
    GCFE_LANES, differentiate,           project,          antipode, symmetrise,
    mirror,     differentiate_symmetric, project_symmetric};
