#include "systems/anchored/gauge_driver.h"

#include "base/memory.h"
#include "grid/harmonics.h"
#include "grid/series.h"

#include <stdlib.h>

#define AT(member) FIELD_INDEX(So42, member)

const int driver_scalars[DRIVER_SCALARS] = {AT(theta0), AT(theta), AT(f), AT(chi),
                                            AT(W),      AT(p),     AT(P)};
const int driver_vectors[DRIVER_VECTORS] = {AT(theta) + 1, AT(chi) + 1, AT(W) + 1, AT(P) + 1};

typedef struct {
    double Y[DRIVER_DEGREES], slope[DRIVER_DEGREES], by_phi[DRIVER_DEGREES];
} Profiles;

static double by_phi_at(int j, int m, double theta) {
    return (m + j * cos(theta)) / sin(theta);
}

/* Y' + Z raises the spin weight, which is -j. */
static Profiles profiles_at(int j, int m, double theta) {
    double own[DRIVER_DEGREES + 1], raised[DRIVER_DEGREES + 1];
    harmonics_at(-j, m, theta, DRIVER_DEGREES + 1, own);
    harmonics_at(1 - j, m, theta, DRIVER_DEGREES + 1, raised);
    Profiles at;
    for (int l = 1; l <= DRIVER_DEGREES; l++) {
        at.Y[l - 1] = own[l];
        at.by_phi[l - 1] = by_phi_at(j, m, theta) * own[l];
        at.slope[l - 1] = sqrt(l * (l + 1.0)) * raised[l] - at.by_phi[l - 1];
    }
    return at;
}

static void fill_synthesis(const Sphere *sphere, int j, int m, const DriverHarmonics *harmonics) {
    for (size_t point = 0; point < sphere->pitch; point++) {
        const int n = sphere->ntheta;
        const double theta = series_theta(n, int_min((int)point, n - 1));
        const Profiles at = profiles_at(j, m, theta);
        harmonics->by_phi[point] = by_phi_at(j, m, theta);
        for (size_t l = 0; l < DRIVER_DEGREES; l++) {
            harmonics->Y[l * sphere->pitch + point] = at.Y[l];
            harmonics->slope[l * sphere->pitch + point] = at.slope[l];
        }
    }
}

/* By parts, a coefficient of the divergence is the integral of -Y' M_2 + i Z M_3. On twice the
 * points the quadrature is exact. `scratch` holds four rows. */
static void fill_analysis(int n, int j, int m, const DriverHarmonics *harmonics, double *scratch) {
    double *quadrature = scratch, *series = scratch + 2 * (size_t)n;
    const double *own = series + ((j + m + 1) % 2 ? n : 0);
    series_quadrature(2 * n, quadrature);
    for (int q = 0; q < 2 * n; q++) {
        const Profiles at = profiles_at(j, m, series_theta(2 * n, q));
        series_weights(n, series_theta(2 * n, q), series);
        for (int l = harmonics->degrees.first; l < harmonics->degrees.end; l++)
            for (int point = 0; point < n; point++) {
                const double weight =
                    2 * M_PI * quadrature[q] * own[point] / ((l + 1) * (l + 2) - j);
                harmonics->from_M2[point * DRIVER_DEGREES + l] -= weight * at.slope[l];
                harmonics->from_M3[point * DRIVER_DEGREES + l] += weight * at.by_phi[l];
            }
    }
}

static size_t table_size(const Sphere *sphere) {
    return DRIVER_DEGREES * sphere->pitch;
}

/* Takes five tables from `*memory`. */
static DriverHarmonics make_harmonics(const Sphere *sphere, int j, int m, double **memory,
                                      double *scratch) {
    const size_t size = table_size(sphere);
    double *at = *memory;
    const Range degrees = {int_max(abs(m) - 1, 0), int_min(sphere->ntheta - 1, DRIVER_DEGREES)};
    const DriverHarmonics harmonics = {degrees,       at,           at + size, at + 2 * size,
                                       at + 3 * size, at + 4 * size};
    fill_synthesis(sphere, j, m, &harmonics);
    fill_analysis(sphere->ntheta, j, m, &harmonics, scratch);
    *memory += 5 * size;
    return harmonics;
}

/* For m = 0 nothing mixes two scalars, so any two can share a mode. */
static void list_modes(GaugeDriver *driver) {
    for (int i = 0; i < DRIVER_SCALARS; i += 2)
        driver->modes[driver->mode_count++] =
            (DriverMode){{0, 0},
                         {driver_scalars[i], driver_scalars[int_min(i + 1, DRIVER_SCALARS - 1)]},
                         driver->scalars};
    for (int row = 0; row < driver->rows; row++) {
        for (int i = 0; i < DRIVER_SCALARS && row % 2; i++)
            driver->modes[driver->mode_count++] =
                (DriverMode){{row, row + 1},
                             {driver_scalars[i], driver_scalars[i]},
                             &driver->scalars[(row + 1) / 2]};
        for (int i = 0; i < DRIVER_VECTORS; i++)
            driver->modes[driver->mode_count++] = (DriverMode){
                {row, row}, {driver_vectors[i], driver_vectors[i] + 1}, &driver->vectors[row]};
    }
}

static void fill_waves(const GaugeDriver *driver, int nphi) {
    for (int row = 0; row < driver->rows; row++)
        for (int k = 0; k < nphi; k++) {
            const int m = (row + 1) / 2;
            const double angle = series_phi(nphi, m * k % nphi);
            const double wave = row == 0 || row % 2 ? cos(angle) : -sin(angle);
            driver->to_spectrum[row * nphi + k] = wave / nphi;
            driver->from_spectrum[k * driver->rows + row] = row ? 2 * wave : wave;
        }
}

static bool build(GaugeDriver *driver, const Sphere *sphere, Error *error) {
    *driver = (GaugeDriver){.references = 1, .rows = driver_rows(sphere)};
    const size_t rows = (size_t)driver->rows,
                 tables = 5 * (rows + (rows + 1) / 2) * table_size(sphere);
    const size_t waves = (rows + DRIVER_BLOCK) * ((size_t)sphere->nphi + DRIVER_BLOCK);
    double *memory = driver->memory =
        memory_zeros(tables + driver_work(sphere) + 2 * waves, sizeof(double), error);
    if (!memory)
        return false;
    driver->work = memory + tables;
    driver->to_spectrum = driver->work + driver_work(sphere);
    driver->from_spectrum = driver->to_spectrum + waves;
    for (int row = 0; row < driver->rows; row++) {
        const int m = (row + 1) / 2;
        driver->vectors[row] = make_harmonics(sphere, 1, row % 2 ? m : -m, &memory, driver->work);
        if (row % 2 == 0)
            driver->scalars[m] = make_harmonics(sphere, 0, m, &memory, driver->work);
    }
    list_modes(driver);
    fill_waves(driver, sphere->nphi);
    return true;
}

GaugeDriver *driver_new(const Sphere *sphere, Error *error) {
    GaugeDriver *driver = memory_blank(1, sizeof *driver, error);
    if (driver && build(driver, sphere, error))
        return driver;
    free(driver);
    return NULL;
}

void driver_share(GaugeDriver *driver) {
    if (driver)
        driver->references++;
}

void driver_release(GaugeDriver *driver) {
    if (!driver || --driver->references > 0)
        return;
    free(driver->memory);
    free(driver);
}
