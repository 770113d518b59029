/* The angular operators, built once for each vector width. */
#include "base/lanes.h"
#include "grid/sphere.h"

#include <fftw3.h>
#include <stdlib.h>
#include <string.h>

enum { TILE = 4 }; /* vectors of a product that stay in registers */

/* Rows go through the matrices two at a time, which halves the loads. */
typedef struct {
    double *row[2];
} Pair;

typedef struct {
    const double *columns;
    size_t count, pitch;
} Matrix;

INLINE void multiply_tile(Matrix matrix, size_t first, int vectors, Pair in, Pair out) {
    real sum[2][TILE] = {0};
    const double *column = matrix.columns + first;
    for (size_t j = 0; j < matrix.count; j++, column += matrix.pitch) {
        UNROLL
        for (int v = 0; v < vectors; v++) {
            const real entry = load(column + (size_t)v * GCFE_LANES);
            sum[0][v] += in.row[0][j] * entry;
            sum[1][v] += in.row[1][j] * entry;
        }
    }
    UNROLL
    for (int v = 0; v < vectors; v++) {
        store(out.row[0] + first + (size_t)v * GCFE_LANES, sum[0][v]);
        store(out.row[1] + first + (size_t)v * GCFE_LANES, sum[1][v]);
    }
}

INLINE void multiply(Matrix matrix, Pair in, Pair out) {
    const size_t lanes = GCFE_LANES;
    size_t first = 0;
    for (; first + TILE * lanes <= matrix.pitch; first += TILE * lanes)
        multiply_tile(matrix, first, TILE, in, out);
    for (; first + 2 * lanes <= matrix.pitch; first += 2 * lanes)
        multiply_tile(matrix, first, 2, in, out);
    if (first < matrix.pitch)
        multiply_tile(matrix, first, 1, in, out);
}

static Pair pair_at(double *first, size_t apart) {
    return (Pair){{first, first + apart}};
}

/* A constant is taken off an even row, so that a spherical field's derivative is exactly zero. */
INLINE void fold(const Sphere *sphere, bool odd, const double *restrict row, double *restrict sum,
                 double *restrict difference) {
    const size_t last = (size_t)sphere->ntheta - 1, half = sphere->half;
    const double level = odd ? 0 : row[0] + row[last];
#pragma omp simd
    for (size_t j = 0; j < half; j++) {
        sum[j] = row[j] + row[last - j] - level;
        difference[j] = row[j] - row[last - j];
    }
}

INLINE void unfold(const Sphere *sphere, const double *restrict antisymmetric,
                   const double *restrict symmetric, double *restrict row) {
    const size_t last = (size_t)sphere->ntheta - 1, half = sphere->half;
#pragma omp simd
    for (size_t j = 0; j < half; j++) {
        row[last - j] = symmetric[j] - antisymmetric[j];
        row[j] = symmetric[j] + antisymmetric[j];
    }
}

/* d/dtheta of two rows of the same parity; `work` holds eight rows. */
static void theta_derivative(const Sphere *sphere, bool odd, const double *const in[2], Pair out,
                             double *work) {
    if (sphere->folded[0][0]) {
        const size_t pitch = sphere->half_pitch;
        const Pair parts[2] = {pair_at(work, pitch), pair_at(work + 2 * pitch, pitch)};
        const Pair slopes[2] = {pair_at(work + 4 * pitch, pitch), pair_at(work + 6 * pitch, pitch)};
        for (int i = 0; i < 2; i++)
            fold(sphere, odd, in[i], parts[0].row[i], parts[1].row[i]);
        for (int part = 0; part < 2; part++)
            multiply((Matrix){sphere->folded[odd][part], sphere->half, pitch}, parts[part],
                     slopes[part]);
        for (int i = 0; i < 2; i++)
            unfold(sphere, slopes[0].row[i], slopes[1].row[i], out.row[i]);
    } else {
        for (int i = 0; i < 2; i++)
            sphere_transform_derivative(sphere, odd, in[i], out.row[i], work);
    }
    for (int i = 0; i < 2; i++)
        sphere_pad(sphere, 1, out.row[i]);
}

/* The rows m and -m of a layer in Fourier space; the same row twice for m = 0 and for Nyquist. */
static Pair mode_rows(const Sphere *sphere, double *spectrum, int m) {
    return (Pair){{spectrum + sphere_point(sphere, 0, m),
                   spectrum + sphere_point(sphere, 0, (sphere->nphi - m) % sphere->nphi)}};
}

/* FFTW sees two neighbours in theta as one complex number, so the rows +-m of its transform are
 * C -+ iS, with C and S the real rows that go with cos m phi and sin m phi. */
INLINE void split_mode(Pair mode, double scale, size_t j, real *C, real *S) {
    *C = scale * (load(mode.row[0] + j) + load(mode.row[1] + j));
    *S = scale * (load_turned(mode.row[1], j) - load_turned(mode.row[0], j));
}

/* The inverse, from C and from -iS. */
INLINE void join_mode(Pair mode, size_t j, real C, real turned_S) {
    store(mode.row[0] + j, C + turned_S);
    store(mode.row[1] + j, C - turned_S);
}

static void to_spectrum(const Sphere *sphere, const double *layer, double *spectrum) {
    fftw_execute_dft(sphere->phi_forward, (fftw_complex *)layer, (fftw_complex *)spectrum);
}

static void from_spectrum(const Sphere *sphere, double *spectrum, double *layer) {
    fftw_execute_dft(sphere->phi_backward, (fftw_complex *)spectrum, (fftw_complex *)layer);
    sphere_pad(sphere, sphere->nphi, layer);
}

/* The Fourier mode m adds m to a field's parity. */
static void differentiate_layer(const Sphere *sphere, bool odd, const double *layer, double *dtheta,
                                double *dphi, double *work) {
    const size_t pitch = sphere->pitch;
    double *by_phi = work, *by_theta = work + sphere->layer, *rows = work + 2 * sphere->layer;
    const Pair wave = pair_at(rows, pitch), slope = pair_at(rows + 2 * pitch, pitch);
    const double scale = 0.5 / sphere->nphi;
    to_spectrum(sphere, layer, by_phi);
    for (int m = 0; 2 * m <= sphere->nphi; m++) {
        const Pair mode = mode_rows(sphere, by_phi, m);
        const double turn = 2 * m == sphere->nphi ? 0 : m;
        for (size_t j = 0; j < pitch; j += GCFE_LANES)
            split_mode(mode, scale, j, (real *)(wave.row[0] + j), (real *)(wave.row[1] + j));
        theta_derivative(sphere, odd != m % 2, (const double *[]){wave.row[0], wave.row[1]}, slope,
                         rows + 4 * pitch);
        const Pair slope_mode = mode_rows(sphere, by_theta, m);
        for (size_t j = 0; j < pitch; j += GCFE_LANES) {
            join_mode(slope_mode, j, load(slope.row[0] + j), load_turned(slope.row[1], j));
            join_mode(mode, j, turn * load(wave.row[1] + j), -turn * load_turned(wave.row[0], j));
        }
    }
    from_spectrum(sphere, by_theta, dtheta);
    from_spectrum(sphere, by_phi, dphi);
}

static void differentiate(const Sphere *sphere, int count, const bool *odd, const double *layers,
                          double *dtheta, double *dphi, double *work) {
    for (int i = 0; i < count; i++) {
        const size_t at = (size_t)i * sphere->layer;
        if (sphere->nphi > 1) {
            differentiate_layer(sphere, odd[i], layers + at, dtheta + at, dphi + at, work);
            continue;
        }
        if (i + 1 < count && odd[i + 1] == odd[i])
            i++;
        const size_t partner = (size_t)i * sphere->layer;
        theta_derivative(sphere, odd[i], (const double *[]){layers + at, layers + partner},
                         (Pair){{dtheta + at, dtheta + partner}}, work);
    }
}

static void remove_irregular(const Sphere *sphere, const IrregularMode *mode, Pair field) {
    real overlap[2] = {0};
    for (size_t j = 0; j < sphere->pitch; j += GCFE_LANES)
        for (int i = 0; i < 2; i++)
            overlap[i] += load(mode->probe + j) * load(field.row[i] + j);
    const double amount[2] = {lanes_sum(overlap[0]), lanes_sum(overlap[1])};
    for (size_t j = 0; j < sphere->pitch; j += GCFE_LANES)
        for (int i = 0; i < 2; i++)
            store(field.row[i] + j, load(field.row[i] + j) - amount[i] * load(mode->shape + j));
}

/* In place; `work` holds four rows. */
static void apply_projector(const Sphere *sphere, const Projector *projector, Pair rows,
                            double *work) {
    const size_t pitch = sphere->pitch;
    const Pair amounts = pair_at(work, pitch), change = pair_at(work + 2 * pitch, pitch);
    multiply((Matrix){projector->probe, (size_t)sphere->ntheta, projector->rank_pitch}, rows,
             amounts);
    multiply((Matrix){projector->shape, projector->rank, pitch}, amounts,
             projector->removes ? change : rows);
    for (size_t j = 0; projector->removes && j < pitch; j += GCFE_LANES)
        for (int i = 0; i < 2; i++)
            store(rows.row[i] + j, load(rows.row[i] + j) + load(change.row[i] + j));
}

/* With C and S now complex, the modes +-m of the field are (C -+ iS) / 2. Each has its own matrix.
 */
static void project_mode(const Sphere *sphere, int weight, int m, Pair re, Pair im, double *work) {
    const size_t pitch = sphere->pitch;
    const double scale = 0.25 / sphere->nphi;
    const Pair modes[2] = {pair_at(work, pitch), pair_at(work + 2 * pitch, pitch)};
    for (size_t j = 0; j < pitch; j += GCFE_LANES) {
        real C[2], S[2];
        split_mode(re, scale, j, &C[0], &S[0]);
        split_mode(im, scale, j, &C[1], &S[1]);
        store(modes[0].row[0] + j, C[0] + S[1]);
        store(modes[0].row[1] + j, C[1] - S[0]);
        store(modes[1].row[0] + j, C[0] - S[1]);
        store(modes[1].row[1] + j, C[1] + S[0]);
    }
    for (int side = 0; side < 2; side++)
        apply_projector(sphere, sphere_projector(sphere, weight, side ? -m : m), modes[side],
                        work + 4 * pitch);
    for (size_t j = 0; j < pitch; j += GCFE_LANES) {
        join_mode(re, j, load(modes[0].row[0] + j) + load(modes[1].row[0] + j),
                  load_turned(modes[1].row[1], j) - load_turned(modes[0].row[1], j));
        join_mode(im, j, load(modes[0].row[1] + j) + load(modes[1].row[1] + j),
                  load_turned(modes[0].row[0], j) - load_turned(modes[1].row[0], j));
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
            memset(mode_rows(sphere, work + i * layer, sphere->nphi / 2).row[0], 0,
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
        const Pair rows = pair_at(fields + 2 * (size_t)k * sphere->layer, sphere->layer);
        const int size = abs(weight - k);
        for (int mode = size - 1; mode < 2 * size - 1; mode++)
            remove_irregular(sphere, &sphere->irregular[mode], rows);
    }
}

const AngularKernel FOR_WIDTH(angular_kernel) = {GCFE_LANES, differentiate, project};
