/* The gauge driver: the part of the anchored gauge's source that keeps the shells round.
 *
 * It is the divergence d_2 M_2 + cot M_2 + d_3 M_3, in the harmonics 1 <= l <= DRIVER_DEGREES, over
 * l (l + 1) - j, where j is 0 for a scalar and 1 for a vector. A shell keeps it as coefficients,
 * [row][field of a So42][l - 1]. Row 0 is m = 0. For m > 0, rows 2m - 1 and 2m have the real and
 * imaginary part of a scalar's mode m, and the modes m and -m of a vector x_2 + i x_3. */
#ifndef GCFE_SYSTEMS_ANCHORED_GAUGE_DRIVER_H
#define GCFE_SYSTEMS_ANCHORED_GAUGE_DRIVER_H

#include "grid/range.h"
#include "grid/sphere.h"
#include "physics/so42.h"

enum {
    DRIVER_DEGREES = 8,
    DRIVER_ROW = SO42_FIELDS * DRIVER_DEGREES,
    DRIVER_BLOCK = 4, /* rows that the sums over phi make at a time */
    DRIVER_VECTORS = 4,
    DRIVER_SCALARS = SO42_FIELDS - 2 * DRIVER_VECTORS,
};

/* The fields of a So42 that are scalars, and the x_2 of each vector. */
extern const int driver_scalars[DRIVER_SCALARS], driver_vectors[DRIVER_VECTORS];

/* The harmonics Y of one j and m. Along them d_2 is Y', and d_3 is i Z = i (m / sin + j cot) Y. */
typedef struct {
    Range degrees;             /* l - 1 */
    double *Y, *slope;         /* Y and Y', as [l - 1][theta] */
    double *by_phi;            /* Z / Y, a row */
    double *from_M2, *from_M3; /* the weights of M_2 and i M_3, as [theta][l - 1] */
} DriverHarmonics;

/* One complex Fourier mode: where its real and imaginary part lie. */
typedef struct {
    int row[2], field[2];
    const DriverHarmonics *harmonics;
} DriverMode;

typedef struct {
    int references;
    int rows, mode_count;
    DriverMode modes[8 + SO42_FIELDS * DRIVER_DEGREES];
    DriverHarmonics scalars[DRIVER_DEGREES + 1], vectors[2 * DRIVER_DEGREES + 1];

    /* From the rows of a shell to those of its spectrum, as [row][phi], and back, as [phi][row].
     * Zeros pad the first index to whole blocks. */
    double *to_spectrum, *from_spectrum;
    double *work; /* for a caller outside the sweep */
    double *memory;
} GaugeDriver;

static inline int driver_rows(const Sphere *sphere) {
    return 1 +
           2 * int_min(int_min(sphere_largest_m(sphere->nphi), sphere->ntheta - 1), DRIVER_DEGREES);
}

/* The doubles of scratch space that filling a shell's driver, or its source, takes. */
static inline size_t driver_work(const Sphere *sphere) {
    const size_t rows = (size_t)driver_rows(sphere);
    return (rows + DRIVER_BLOCK) * sphere->pitch * 4 * SO42_FIELDS + 2 * rows * DRIVER_ROW;
}

/* It is counted by reference. The last two take NULL too. */
GaugeDriver *driver_new(const Sphere *sphere, Error *error);
void driver_share(GaugeDriver *driver);
void driver_release(GaugeDriver *driver);

#endif
