#include "grid/sphere_setup.h"

#include "base/memory.h"
#include "grid/projection.h"
#include "grid/series.h"

#include <fftw3.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const AngularKernel *const kernels[WIDTHS] = {WIDTH_ADDRESSES(angular_kernel)};

static size_t round_up(size_t count, size_t multiple) {
    return (count + multiple - 1) / multiple * multiple;
}

/* FFTW_ESTIMATE, since measured plans round differently from run to run. */
static void plan_transforms(Sphere *sphere, double *work) {
    const unsigned flags = FFTW_ESTIMATE;
    double *in = work, *out = work + sphere->layer;
    const int n = sphere->ntheta;
    sphere->analyse[0] = fftw_plan_r2r_1d(n, in, out, FFTW_REDFT10, flags | FFTW_UNALIGNED);
    sphere->analyse[1] = fftw_plan_r2r_1d(n, in, out, FFTW_RODFT10, flags | FFTW_UNALIGNED);
    sphere->synthesise[0] = fftw_plan_r2r_1d(n, in, out, FFTW_REDFT01, flags | FFTW_UNALIGNED);
    sphere->synthesise[1] = fftw_plan_r2r_1d(n, in, out, FFTW_RODFT01, flags | FFTW_UNALIGNED);
    if (sphere->nphi == 1)
        return;

    /* Two neighbours in theta pass as one complex number, which lets FFTW use its SIMD code. */
    const int pairs = (int)sphere->pitch / 2;
    Transform *plans[] = {&sphere->phi_forward, &sphere->phi_backward};
    for (int i = 0; i < 2; i++)
        *plans[i] = fftw_plan_many_dft(1, &sphere->nphi, pairs, (fftw_complex *)in, NULL, pairs, 1,
                                       (fftw_complex *)out, NULL, pairs, 1,
                                       i ? FFTW_BACKWARD : FFTW_FORWARD, flags);
}

/* Column j of folded[odd][part] is the derivative of the row that is 1/2 at point j and +-1/2 at
 * its mirror image. It goes on past the equator to whole vectors, with its exact symmetry. */
static bool build_folded(Sphere *sphere, bool odd, int part, double *work, Error *error) {
    const size_t last = (size_t)sphere->ntheta - 1;
    double *matrix = memory_zeros(sphere->half * sphere->half_pitch, sizeof(double), error);
    sphere->folded[odd][part] = matrix;
    double *row = work + 2 * sphere->pitch, *derivative = row + sphere->pitch;
    for (size_t j = 0; matrix && j < sphere->half; j++) {
        memset(row, 0, sphere->pitch * sizeof *row);
        row[j] = row[last - j] = 0.5;
        if (part)
            row[last - j] = j == last - j ? 0 : -0.5;
        sphere_transform_derivative(sphere, odd, row, derivative, work);
        for (size_t i = 0; i < sphere->half_pitch; i++) {
            const size_t mirror = i < last ? last - i : 0;
            matrix[j * sphere->half_pitch + i] = i < sphere->half ? derivative[i]
                                                 : part           ? derivative[mirror]
                                                                  : -derivative[mirror];
        }
    }
    return matrix != NULL;
}

static void lay_out(Sphere *sphere) {
    const size_t lanes = (size_t)sphere->kernel->lanes;
    const size_t multiple = sphere->nphi > 1 && lanes == 1 ? 2 : lanes;
    sphere->pitch = round_up((size_t)sphere->ntheta, multiple);
    sphere->points = sphere->pitch * (size_t)sphere->nphi;

    /* Large layers lie an odd number of cache lines apart, so as not to share cache sets. */
    sphere->layer = sphere->points;
    if (sphere->points % (4 * (size_t)LINE_DOUBLES) == 0)
        sphere->layer += LINE_DOUBLES;
    sphere->half = ((size_t)sphere->ntheta + 1) / 2;
    sphere->half_pitch = round_up(sphere->half, lanes);
    sphere->work = 10 * sphere->layer + 4 * sphere->pitch * BATCH_ROWS;
}

static bool build(Sphere *sphere, int dense_limit, double *work, Error *error) {
    sphere->cot = memory_zeros(3 * sphere->pitch, sizeof(double), error);
    sphere->northern = memory_zeros(sphere->pitch, sizeof(int64_t), error);
    if (!sphere->cot || !sphere->northern)
        return false;
    sphere->cosec = sphere->cot + sphere->pitch;
    for (int j = 0; j < sphere->ntheta; j++) {
        const double theta = series_theta(sphere->ntheta, j);
        sphere->cosec[j] = 1 / sin(theta);
        sphere->cot[j] = sin(M_PI_2 - theta) / sin(theta);
    }
    sphere->side = sphere->cosec + sphere->pitch;
    for (int j = 0; j < sphere->ntheta; j++) {
        const int image = sphere->ntheta - 1 - j;
        sphere->side[j] = (j < image) - (j > image);
        sphere->northern[j] = j < image ? j : image;
    }
    sphere_pad(sphere, 3, sphere->cot);
    plan_transforms(sphere, work);
    for (int i = 0; i < 4 && sphere->ntheta <= dense_limit; i++)
        if (!build_folded(sphere, i / 2, i % 2, work, error))
            return false;
    return projection_build(sphere, error);
}

Sphere *sphere_new(int ntheta, int nphi, Width width, int dense_limit, Error *error) {
    Sphere *sphere = memory_zeros(1, sizeof *sphere, error);
    if (!sphere)
        return NULL;
    *sphere = (Sphere){
        .references = 1, .width = width, .kernel = kernels[width], .ntheta = ntheta, .nphi = nphi};
    lay_out(sphere);
    double *work = memory_zeros(sphere->work, sizeof *work, error);
    if (!work || !build(sphere, dense_limit, work, error)) {
        sphere_release(sphere);
        sphere = NULL;
    }
    free(work);
    return sphere;
}

Sphere *sphere_share(Sphere *sphere) {
    sphere->references++;
    return sphere;
}

void sphere_release(Sphere *sphere) {
    if (!sphere || --sphere->references > 0)
        return;
    const Transform plans[] = {sphere->analyse[0],    sphere->analyse[1],  sphere->synthesise[0],
                               sphere->synthesise[1], sphere->phi_forward, sphere->phi_backward};
    for (int i = 0; i < 6; i++)
        if (plans[i])
            fftw_destroy_plan(plans[i]);
    for (int i = 0; i < 4; i++)
        free(sphere->folded[i / 2][i % 2]);
    for (int i = 0; i < 3; i++) {
        free(sphere->irregular[i].probe);
        free(sphere->irregular[i].shape);
    }
    projection_free_band(sphere);
    free(sphere->operators);
    free(sphere->cot);
    free(sphere->northern);
    free(sphere);
}

double sphere_bytes(int ntheta, int nphi) {
    return (double)sizeof(double) * ntheta * ntheta * (6.5 * nphi + 1);
}
