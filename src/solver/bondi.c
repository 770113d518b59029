#include "solver/bondi.h"

#include "grid/series.h"
#include "physics/scri.h"
#include "solver/cut.h"

#include <stdlib.h>

/* The functions of theta that a cut is worked out in. */
typedef enum {
    ROW_MAP, /* the sine coefficients of dx/dtheta - 1/sin theta, with x = log tan(theta'/2) */
    ROW_OMEGA,
    ROW_COSINE, /* of theta' */
    ROW_M,      /* re and im of its four components; then their slopes, likewise for the bend */
    ROW_M_SLOPE = ROW_M + 8,
    ROW_BEND = ROW_M_SLOPE + 8,
    ROW_BEND_SLOPE = ROW_BEND + 2,
    ROW_NEWS = ROW_BEND_SLOPE + 2,
    ROW_PSI4 = ROW_NEWS + 2,
    ROW_ASPECT = ROW_PSI4 + 2,
    ROW_DS_DU,
    ROW_SCRATCH,
    ROW_COUNT = ROW_SCRATCH + 4,
} Row;

typedef struct {
    const Sim *sim;
    int n;
    Point *points;
    CutFrame *frames;
    double *rows;
    double x_offset;
} Cut;

static double *row(const Cut *cut, int which) {
    return cut->rows + (size_t)which * cut->sim->sphere->pitch;
}

static void put_complex(const Cut *cut, int which, int j, double complex value) {
    row(cut, which)[j] = creal(value);
    row(cut, which + 1)[j] = cimag(value);
}

static double complex get_complex(const Cut *cut, int which, int j) {
    return row(cut, which)[j] + I * row(cut, which + 1)[j];
}

static void differentiate(const Cut *cut, bool odd, int from, int to) {
    sphere_transform_derivative(cut->sim->sphere, odd, row(cut, from), row(cut, to),
                                row(cut, ROW_SCRATCH + 2));
}

static double series_value(int n, bool odd, const double *values, double theta) {
    double weights[MAX_NTHETA], sum = 0;
    series_weights(n, odd, theta, weights);
    for (int j = 0; j < n; j++)
        sum += weights[j] * values[j];
    return sum;
}

/* x - log tan(theta/2) */
static double map_correction(const Cut *cut, double theta) {
    double sum = cut->x_offset;
    for (int k = 1; k <= cut->n; k++)
        sum -= row(cut, ROW_MAP)[k - 1] * cos(k * theta) / k;
    return sum;
}

/* Isothermal coordinates: dx/dtheta = area / (circle^2 sin theta), Omega = circle sin theta cosh x
 * and cos theta' = -tanh x. */
static void find_unit_sphere(Cut *cut) {
    double *integrand = row(cut, ROW_SCRATCH);
    for (int j = 0; j < cut->n; j++) {
        const CutFrame *frame = &cut->frames[j];
        integrand[j] =
            (frame->area / (frame->circle * frame->circle) - 1) * cut->sim->sphere->cosec[j];
    }
    series_sine_coefficients(cut->n, integrand, row(cut, ROW_MAP));
    const double equator = cut->sim->bondi.started ? cut->sim->bondi.equator : M_PI_2;
    cut->x_offset = -atanh(sin(equator - M_PI_2)) - map_correction(cut, equator);

    /* sin theta cosh x and tanh x, by the addition formulas, which leave a round cut exact. */
    for (int j = 0; j < cut->n; j++) {
        const double theta = sim_theta(cut->sim, j), boost = map_correction(cut, theta);
        const double scale = cosh(boost) - cos(theta) * sinh(boost);
        row(cut, ROW_OMEGA)[j] = cut->frames[j].circle * scale;
        row(cut, ROW_COSINE)[j] = (cos(theta) * cosh(boost) - sinh(boost)) / scale;
    }
}

/* M^0, M^1 and the bend are odd over the poles; M^2, M^3 and Omega are even. */
static void find_slopes(const Cut *cut) {
    differentiate(cut, false, ROW_OMEGA, ROW_SCRATCH);
    for (int j = 0; j < cut->n; j++) {
        const double log_slope = row(cut, ROW_SCRATCH)[j] / row(cut, ROW_OMEGA)[j];
        put_complex(cut, ROW_BEND, j, cut_bend(&cut->points[j], &cut->frames[j], log_slope));
        for (int k = 0; k < 4; k++)
            put_complex(cut, ROW_M + 2 * k, j, cut->frames[j].M[k]);
    }
    for (int i = 0; i < 8; i++)
        differentiate(cut, i < 4, ROW_M + i, ROW_M_SLOPE + i);
    for (int i = 0; i < 2; i++)
        differentiate(cut, true, ROW_BEND + i, ROW_BEND_SLOPE + i);
}

static void find_radiation(const Cut *cut) {
    for (int j = 0; j < cut->n; j++) {
        CutSlopes slopes = {.cot = cut->sim->sphere->cot[j],
                            .Omega = row(cut, ROW_OMEGA)[j],
                            .bend = get_complex(cut, ROW_BEND, j),
                            .bend_slope = get_complex(cut, ROW_BEND_SLOPE, j)};
        for (int k = 0; k < 4; k++)
            slopes.M_slope[k] = get_complex(cut, ROW_M_SLOPE + 2 * k, j);
        const Radiation radiation = cut_radiation(&cut->points[j], &cut->frames[j], &slopes);
        put_complex(cut, ROW_NEWS, j, radiation.news);
        put_complex(cut, ROW_PSI4, j, radiation.psi4);
        row(cut, ROW_ASPECT)[j] = radiation.aspect;
        row(cut, ROW_DS_DU)[j] = slopes.Omega * scri_s_rate(&cut->points[j]);
    }
}

static void cut_release(const Cut *cut) {
    free(cut->points);
    free(cut->frames);
    free(cut->rows);
}

/* Takes over `points`. */
static bool cut_work_out(const Sim *sim, Point *points, Cut *cut, Error *error) {
    *cut = (Cut){.sim = sim, .n = sim->options.ntheta, .points = points};
    cut->frames = memory_zeros((size_t)cut->n, sizeof *cut->frames, error);
    cut->rows = memory_zeros(ROW_COUNT * sim->sphere->pitch, sizeof *cut->rows, error);
    if (!cut->frames || !cut->rows)
        return false;
    for (int j = 0; j < cut->n; j++) {
        if (!(scri_s_rate(&points[j]) > 0))
            return FAIL(error, "the slice meets Theta = 0, but not future null infinity");
        cut->frames[j] = cut_frame(&points[j]);
    }
    find_unit_sphere(cut);
    find_slopes(cut);
    find_radiation(cut);
    return true;
}

static Bondi integrate(const Cut *cut) {
    double *weights = row(cut, ROW_SCRATCH);
    series_quadrature(cut->n, weights);
    Bondi sum = {0};
    for (int j = 0; j < cut->n; j++) {
        const double weight = weights[j] / 2 * cut->frames[j].area / pow(row(cut, ROW_OMEGA)[j], 2);
        sum.energy += weight * row(cut, ROW_ASPECT)[j];
        sum.momentum += weight * row(cut, ROW_ASPECT)[j] * row(cut, ROW_COSINE)[j];
        sum.flux += weight * pow(cabs(get_complex(cut, ROW_NEWS, j)), 2) / row(cut, ROW_DS_DU)[j];
    }
    sum.mass =
        copysign(sqrt(fmax(sum.energy * sum.energy - sum.momentum * sum.momentum, 0)), sum.energy);
    return sum;
}

/* The theta at which the generator crosses the cut: the fixed point of x(theta) = its x. */
static double generator_theta(const Cut *cut, int generator) {
    const double tangent = tan(series_theta(2 * cut->n, generator) / 2);
    double theta = 2 * atan(tangent);
    for (int pass = 0; pass < 100; pass++) {
        const double last = theta;
        theta = 2 * atan(tangent * exp(-map_correction(cut, theta)));
        if (fabs(theta - last) < 1e-15)
            break;
    }
    return theta;
}

static double complex even_value(const Cut *cut, int which, double theta) {
    return series_value(cut->n, false, row(cut, which), theta) +
           I * series_value(cut->n, false, row(cut, which + 1), theta);
}

bool sim_has_bondi(const Sim *sim, Error *error) {
    if (sim->options.lambda != 0)
        return FAIL(error, "scri is null only for lambda = 0, and these data have lambda = %g",
                    sim->options.lambda);
    if (sim->options.nphi > 1)
        return FAIL(error,
                    "scri can be read only in axisymmetry, with nphi = 1; this run has nphi = %d",
                    sim->options.nphi);
    return true;
}

bool sim_bondi(const Sim *sim, Bondi *bondi, Generator *generators, Error *error) {
    Point *points = sim_has_bondi(sim, error) ? cut_points(sim, error) : NULL;
    if (!points)
        return false;
    Cut cut;
    const bool ok = cut_work_out(sim, points, &cut, error);
    if (ok)
        *bondi = integrate(&cut);
    for (int g = 0; ok && generators && g < sim_generators(sim); g++) {
        const double theta = generator_theta(&cut, g);
        generators[g] =
            (Generator){sim->bondi.u[g], series_value(cut.n, false, row(&cut, ROW_DS_DU), theta),
                        even_value(&cut, ROW_NEWS, theta), even_value(&cut, ROW_PSI4, theta)};
    }
    cut_release(&cut);
    return ok;
}

/* Heun's method, on dtheta/ds along the generators. */
static void carry_equator(Sim *sim, const Point *points, double dt, const double *lapse) {
    const int n = sim->options.ntheta;
    double rates[MAX_NTHETA];
    for (int j = 0; j < n; j++)
        rates[j] = scri_theta_rate(&points[j]) * (lapse ? lapse[j] : 1);
    BondiFrame *frame = &sim->bondi;
    if (frame->started) {
        const double ahead =
            series_value(n, true, rates, frame->equator + dt * frame->equator_rate);
        frame->equator += dt * (frame->equator_rate + ahead) / 2;
    } else {
        frame->started = true;
        frame->equator = M_PI_2;
    }
    frame->equator_rate = series_value(n, true, rates, frame->equator);
}

/* Near timelike infinity ds/du falls linearly to zero, for which this quadrature is exact. */
static void carry_time(Sim *sim, const Cut *cut, double dt, const double *lapse) {
    BondiFrame *frame = &sim->bondi;
    for (int g = 0; g < sim_generators(sim); g++) {
        const double theta = generator_theta(cut, g);
        const double ds_du = series_value(cut->n, false, row(cut, ROW_DS_DU), theta);
        if (dt > 0) {
            const double growth = (ds_du - frame->ds_du[g]) / frame->ds_du[g];
            frame->u[g] += dt * series_value(cut->n, false, lapse, theta) / frame->ds_du[g] *
                           (growth == 0 ? 1 : log1p(growth) / growth);
        }
        frame->ds_du[g] = ds_du;
    }
}

void bondi_carry_frame(Sim *sim, double dt, const double *lapse) {
    Error ignored;
    Point *points = sim_has_bondi(sim, &ignored) ? cut_points(sim, &ignored) : NULL;
    if (!points)
        return;
    carry_equator(sim, points, dt, lapse);
    Cut cut = {.points = points};
    if (sim->following.active && cut_work_out(sim, points, &cut, &ignored))
        carry_time(sim, &cut, dt, lapse);
    cut_release(&cut);
}
