/* From a shell's connection to the coefficients of its gauge driver, and from those to the source.
 */
#include "systems/anchored/kernel_parts.h"

enum {
    SOURCE_FIELDS = 4 * SO42_FIELDS,
    TILE = 3, /* vectors of each row of a block that stay in registers */
    DEGREE_VECTORS = DRIVER_DEGREES / GCFE_LANES,
};

/* Rows whose vectors of points each hold `fields` fields, of which those from `first` on count,
 * and only in the first `columns`. */
typedef struct {
    size_t pitch, columns, fields, first;
} Rows;

/* out[r] = sum over k < count of weights[r][k] in[k], for a block of rows r. */
static void combine_rows(Rows rows, const double *weights, size_t count, const double *in,
                         double *out) {
    const size_t length = rows.pitch * rows.fields;
    for (size_t j = 0; j < rows.columns; j += GCFE_LANES)
        for (size_t field = rows.first; field < rows.fields; field += TILE) {
            const size_t at = j * rows.fields + field * GCFE_LANES;
            real sum[DRIVER_BLOCK][TILE] = {0};
            for (size_t k = 0; k < count; k++)
                EACH (r, DRIVER_BLOCK)
                    EACH (i, TILE)
                        sum[r][i] += weights[(size_t)r * count + k] *
                                     load(in + k * length + at + (size_t)i * GCFE_LANES);
            EACH (r, DRIVER_BLOCK)
                EACH (i, TILE)
                    store(out + (size_t)r * length + at + (size_t)i * GCFE_LANES, sum[r][i]);
        }
}

/* A vector's parts (A, B) along cos m phi and -sin m phi become its modes A + iB and A - iB, or the
 * other way round. */
INLINE void mix_vectors(Rows rows, int count, bool back, double *spectrum) {
    const size_t length = rows.pitch * rows.fields;
    for (size_t row = 1; row < (size_t)count; row += 2)
        for (size_t j = 0; j < rows.columns; j += GCFE_LANES)
            for (size_t motion = rows.first; motion < rows.fields; motion += SO42_FIELDS)
                for (int i = 0; i < DRIVER_VECTORS; i++) {
                    real *A = (real *)(spectrum + row * length + j * rows.fields) + motion +
                              driver_vectors[i];
                    real *B = A + length / GCFE_LANES;
                    const cplx a = {A[0], A[1]}, b = {B[0], B[1]};
                    const cplx first = back ? c_times(0.5, c_add(a, b)) : c_add(a, times_i(b));
                    const cplx second =
                        back ? c_times(0.5, times_i(c_sub(b, a))) : c_sub(a, times_i(b));
                    A[0] = first.re, A[1] = first.im;
                    B[0] = second.re, B[1] = second.im;
                }
}

static double *coefficients_of(const DriverMode *mode, int part, double *coefficients) {
    return coefficients + (size_t)mode->row[part] * DRIVER_ROW +
           (size_t)mode->field[part] * DRIVER_DEGREES;
}

/* With the equatorial mirror and m = 0, a field has only even l, or if it belongs to the twist only
 * odd l. This is the first l - 1 of those. */
INLINE size_t first_mirrored_degree(int field) {
    return !has_bit(SO42_PARITY.twist, field);
}

INLINE void analyse_mode(const Sphere *sphere, bool north, const DriverMode *mode,
                         const double *spectrum, double strength, double *coefficients) {
    const size_t to_M3 = (size_t)SO42_FIELDS * GCFE_LANES;
    const double *M2[2];
    for (int part = 0; part < 2; part++)
        M2[part] = spectrum + (size_t)mode->row[part] * sphere->pitch * GEOMETRY_FIELDS + to_M3 +
                   (size_t)mode->field[part] * GCFE_LANES;
    real along[2][DEGREE_VECTORS] = {0}, across[2][DEGREE_VECTORS] = {0};
    for (size_t j = 0; j < (north ? sphere->half : (size_t)sphere->ntheta); j++) {
        const double weight = north ? (1 + sphere->side[j]) / 2 : 1;
        const size_t lane = j % GCFE_LANES, at = (j - lane) * GEOMETRY_FIELDS + lane;
        EACH (v, DEGREE_VECTORS) {
            const size_t entry = j * DRIVER_DEGREES + (size_t)v * GCFE_LANES;
            EACH (part, 2) {
                along[part][v] += M2[part][at] * (weight * load(mode->harmonics->from_M2 + entry));
                across[part][v] +=
                    M2[part][at + to_M3] * (weight * load(mode->harmonics->from_M3 + entry));
            }
        }
    }
    _Alignas(CACHE_LINE) static const double doubled[2][DRIVER_DEGREES] = {
        {2, 0, 2, 0, 2, 0, 2, 0}, {0, 2, 0, 2, 0, 2, 0, 2}};
    EACH (v, DEGREE_VECTORS) {
        const size_t at = (size_t)v * GCFE_LANES;
        const real sums[2] = {along[0][v] - across[1][v], along[1][v] + across[0][v]};
        EACH (part, 2) {
            const real factor =
                north ? load(doubled[first_mirrored_degree(mode->field[part])] + at) : splat(1);
            store(coefficients_of(mode, part, coefficients) + at, strength * factor * sums[part]);
        }
    }
}

void FOR_WIDTH(north_fill_driver)(const Sphere *sphere, const GaugeDriver *driver, double strength,
                                  double *shell) {
    for (int i = 0; i < driver->mode_count; i++)
        analyse_mode(sphere, true, &driver->modes[i], shell, strength,
                     shell + shell_driver(sphere));
}

void FOR_WIDTH(shell_fill_driver)(const Sphere *sphere, const GaugeDriver *driver, double strength,
                                  double *shell, double *work) {
    const double *spectrum = shell;
    if (sphere->nphi > 1) {
        const Rows rows = {sphere->pitch, sphere->pitch, GEOMETRY_FIELDS, SO42_FIELDS};
        const size_t nphi = (size_t)sphere->nphi;
        for (size_t row = 0; row < (size_t)driver->rows; row += DRIVER_BLOCK)
            combine_rows(rows, driver->to_spectrum + row * nphi, nphi, shell,
                         work + row * rows.pitch * rows.fields);
        mix_vectors(rows, driver->rows, false, work);
        spectrum = work;
    }
    for (int i = 0; i < driver->mode_count; i++)
        analyse_mode(sphere, false, &driver->modes[i], spectrum, strength,
                     shell + shell_driver(sphere));
}

/* A mode's coefficients and results, by real and imaginary part. */
typedef struct {
    const double *own[2], *slope[2]; /* the series of A and of dA/dx */
    double level[2][2];              /* what those two have besides */
    double *out[2];
    size_t first[2], end[2], step; /* the l - 1 that a symmetry leaves */
} Synthesis;

INLINE void add_degree(const DriverHarmonics *harmonics, const Synthesis *mode, int part, size_t l,
                       size_t at, real sum[3]) {
    sum[0] += mode->own[part][l] * load(harmonics->Y + at);
    sum[1] += mode->slope[part][l] * load(harmonics->Y + at);
    sum[2] += mode->own[part][l] * load(harmonics->slope + at);
}

INLINE void synthesise_tile(const DriverHarmonics *harmonics, const Synthesis *mode, size_t pitch,
                            size_t first, int vectors, bool sparse) {
    real sum[2][2][3] = {0};
    if (sparse) {
        EACH (part, 2)
            for (size_t l = mode->first[part]; l < mode->end[part]; l += mode->step)
                EACH (v, vectors)
                    add_degree(harmonics, mode, part, l, l * pitch + first + (size_t)v * GCFE_LANES,
                               sum[v][part]);
    } else {
        for (size_t l = (size_t)harmonics->degrees.first; l < (size_t)harmonics->degrees.end; l++)
            EACH (part, 2)
                EACH (v, vectors)
                    add_degree(harmonics, mode, part, l, l * pitch + first + (size_t)v * GCFE_LANES,
                               sum[v][part]);
    }
    EACH (v, vectors) {
        const size_t j = first + (size_t)v * GCFE_LANES;
        const real by_phi = load(harmonics->by_phi + j);
        EACH (part, 2) {
            const real values[4] = {sum[v][part][0] + mode->level[part][0],
                                    sum[v][part][1] + mode->level[part][1], sum[v][part][2],
                                    (part ? by_phi : -by_phi) * sum[v][1 - part][0]};
            EACH (i, 4)
                store(mode->out[part] + j * SOURCE_FIELDS + (size_t)i * SO42_FIELDS * GCFE_LANES,
                      values[i]);
        }
    }
}

INLINE void synthesise_mode(const Stage *stage, Symmetry symmetry, const DriverMode *given,
                            double *own, double *slope, double *spectrum) {
    const DriverHarmonics harmonics = *given->harmonics;
    const size_t pitch = stage->here.sphere->pitch, pair = (size_t)2 * GCFE_LANES;
    const double weight = given->row[0] ? 0 : anchored_of(stage)->ramp;
    Synthesis mode;
    mode.step = symmetry & EQUATORIAL ? 2 : 1;
    EACH (part, 2) {
        const size_t least = (size_t)harmonics.degrees.first;
        const bool zero = symmetry & NO_TWIST && has_bit(SO42_PARITY.twist, given->field[part]);
        mode.first[part] =
            least + ((least ^ first_mirrored_degree(given->field[part])) & (mode.step - 1));
        mode.end[part] = zero ? 0 : (size_t)harmonics.degrees.end;
        mode.own[part] = coefficients_of(given, part, own);
        mode.slope[part] = coefficients_of(given, part, slope);
        mode.out[part] = spectrum + (size_t)given->row[part] * pitch * SOURCE_FIELDS +
                         (size_t)given->field[part] * GCFE_LANES;
        EACH (order, 2)
            mode.level[part][order] =
                weight * anchored_of(stage)->spherical[order * SO42_FIELDS + given->field[part]];
    }
    const size_t columns = stage_columns(stage);
    size_t j = 0;
    for (; j + pair <= columns; j += pair)
        synthesise_tile(&harmonics, &mode, pitch, j, 2, symmetry != 0);
    if (j < columns)
        synthesise_tile(&harmonics, &mode, pitch, j, 1, symmetry != 0);
}

void FOR_WIDTH(source_spectrum)(const Stage *stage, double *spectrum) {
    const Neighbourhood *here = &stage->here;
    const Sphere *sphere = here->sphere;
    const AnchoredStage *anchored = anchored_of(stage);
    const GaugeDriver *driver = anchored->driver;
    const size_t count = (size_t)driver->rows * DRIVER_ROW, first = shell_driver(sphere);
    const double gain = anchored->ramp * anchored->driver_gain;
    double *own = spectrum + (size_t)driver->rows * sphere->pitch * SOURCE_FIELDS,
           *slope = own + count;
    for (size_t at = 0; at < count; at += (size_t)SO42_FIELDS * GCFE_LANES) {
        real sum[SO42_FIELDS];
        radial_derivative(here, here->near, first + at, GCFE_LANES, SO42_FIELDS, sum);
        EACH (i, SO42_FIELDS) {
            const size_t entry = at + (size_t)i * GCFE_LANES;
            store(own + entry, gain * load(here->shell + first + entry));
            store(slope + entry, gain * sum[i]);
        }
    }
    const Symmetry symmetry = sphere->nphi == 1 ? stage->symmetry : 0;
    for (int i = 0; i < driver->mode_count && symmetry; i++)
        synthesise_mode(stage, symmetry, &driver->modes[i], own, slope, spectrum);
    for (int i = 0; i < driver->mode_count && !symmetry; i++)
        synthesise_mode(stage, 0, &driver->modes[i], own, slope, spectrum);
    mix_vectors((Rows){sphere->pitch, stage_columns(stage), SOURCE_FIELDS, 0}, driver->rows, true,
                spectrum);
}

void FOR_WIDTH(source_block)(const Sphere *sphere, const GaugeDriver *driver,
                             const double *spectrum, size_t columns, int row, double *block) {
    combine_rows((Rows){sphere->pitch, columns, SOURCE_FIELDS, 0},
                 driver->from_spectrum + (size_t)row * driver->rows, (size_t)driver->rows, spectrum,
                 block);
}
