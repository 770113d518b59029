/* The angular operators, built once for each vector width. */
#include "base/lanes.h"
#include "grid/sphere.h"

#include <fftw3.h>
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
INLINE void split_mode(const Sphere *sphere, Pair mode, double *restrict C, double *restrict S) {
    const double *restrict plus = mode.row[0], *restrict minus = mode.row[1];
    const double scale = 0.5 / sphere->nphi;
    const size_t pairs = sphere->pitch / 2;
#pragma omp simd
    for (size_t j = 0; j < pairs; j++) {
        C[2 * j] = scale * (plus[2 * j] + minus[2 * j]);
        C[2 * j + 1] = scale * (plus[2 * j + 1] + minus[2 * j + 1]);
        S[2 * j] = scale * (minus[2 * j + 1] - plus[2 * j + 1]);
        S[2 * j + 1] = scale * (plus[2 * j] - minus[2 * j]);
    }
}

/* The inverse of split_mode, for the rows c C and s S. */
INLINE void join_mode(const Sphere *sphere, double c, const double *restrict C, double s,
                      const double *restrict S, Pair mode) {
    const size_t pairs = sphere->pitch / 2;
    for (int side = 0; side < 2; side++) {
        double *restrict row = mode.row[side];
        const double signed_s = side ? -s : s;
#pragma omp simd
        for (size_t j = 0; j < pairs; j++) {
            row[2 * j] = c * C[2 * j] + signed_s * S[2 * j + 1];
            row[2 * j + 1] = c * C[2 * j + 1] - signed_s * S[2 * j];
        }
    }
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
    to_spectrum(sphere, layer, by_phi);
    for (int m = 0; 2 * m <= sphere->nphi; m++) {
        const Pair mode = mode_rows(sphere, by_phi, m);
        const int turn = 2 * m == sphere->nphi ? 0 : m;
        split_mode(sphere, mode, wave.row[0], wave.row[1]);
        theta_derivative(sphere, odd != m % 2, (const double *[]){wave.row[0], wave.row[1]}, slope,
                         rows + 4 * pitch);
        join_mode(sphere, 1, slope.row[0], 1, slope.row[1], mode_rows(sphere, by_theta, m));
        join_mode(sphere, turn, wave.row[1], -turn, wave.row[0], mode);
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

/* Rows of (re C, re S, im C, im S) become twice (re, im) of the modes m and -m; applied again with
 * the factor 1/2, it undoes that. */
INLINE void mix_modes(const Sphere *sphere, double factor, const double *in, double *out) {
    const size_t pitch = sphere->pitch;
    for (size_t j = 0; j < pitch; j += GCFE_LANES) {
        const real a = factor * load(in + j), b = factor * load(in + pitch + j);
        const real c = factor * load(in + 2 * pitch + j), d = factor * load(in + 3 * pitch + j);
        store(out + j, a + d);
        store(out + pitch + j, c - b);
        store(out + 2 * pitch + j, c + b);
        store(out + 3 * pitch + j, a - d);
    }
}

static void project_whole_sphere(const Sphere *sphere, int weight, double *field, double *work) {
    const size_t pitch = sphere->pitch, n = (size_t)sphere->ntheta;
    const Pair layers = pair_at(field, sphere->layer), spectra = pair_at(work, sphere->layer);
    double *rows = work + 2 * sphere->layer, *modes = rows + 4 * pitch;
    for (int i = 0; i < 2; i++)
        to_spectrum(sphere, layers.row[i], spectra.row[i]);
    for (int m = 0; m <= sphere_largest_m(sphere->nphi); m++) {
        for (size_t i = 0; i < 2; i++)
            split_mode(sphere, mode_rows(sphere, spectra.row[i], m), rows + 2 * i * pitch,
                       rows + (2 * i + 1) * pitch);
        mix_modes(sphere, 1, rows, modes);
        multiply((Matrix){sphere_projector(sphere, weight, m), n, pitch}, pair_at(modes, pitch),
                 pair_at(rows, pitch));
        multiply((Matrix){sphere_projector(sphere, weight, -m), n, pitch},
                 pair_at(modes + 2 * pitch, pitch), pair_at(rows + 2 * pitch, pitch));
        mix_modes(sphere, 0.5, rows, modes);
        for (size_t i = 0; i < 2; i++)
            join_mode(sphere, 1, modes + 2 * i * pitch, 1, modes + (2 * i + 1) * pitch,
                      mode_rows(sphere, spectra.row[i], m));
    }
    for (int i = 0; i < 2; i++) {
        if (sphere->nphi % 2 == 0)
            memset(mode_rows(sphere, spectra.row[i], sphere->nphi / 2).row[0], 0,
                   pitch * sizeof(double));
        from_spectrum(sphere, spectra.row[i], layers.row[i]);
    }
}

static void project(const Sphere *sphere, int weight, double *field, double *work) {
    const Pair rows = pair_at(field, sphere->layer);
    if (sphere->nphi > 1) {
        project_whole_sphere(sphere, weight, field, work);
    } else if (weight % 2) {
        remove_irregular(sphere, &sphere->irregular[0], rows);
    } else if (weight) {
        remove_irregular(sphere, &sphere->irregular[1], rows);
        remove_irregular(sphere, &sphere->irregular[2], rows);
    }
}

const AngularKernel FOR_WIDTH(angular_kernel) = {GCFE_LANES, differentiate, project};
