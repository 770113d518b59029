#include "particles/geodesic.h"

#include "physics/connection.h"

/* In sin^2 theta. */
static const double NEAR_AXIS = 0.01;

Tetrad phase_tetrad(const Phase *y, bool light, const Place *place) {
    Tetrad tetrad;
    EACH (i, 4)
        EACH (a, 3)
            tetrad.at[i].space[a] = dot(y->tetrad[i], place->axes[a]);
    tetrad.at[0].time = sqrt(!light + dot(y->tetrad[0], y->tetrad[0]));
    for (int i = 1; i < 4; i++)
        tetrad.at[i].time = dot(y->tetrad[i], y->tetrad[0]) / tetrad.at[0].time;
    return tetrad;
}

static void to_cartesian(const Place *place, const double x[3], double cartesian[3]) {
    EACH (a, 3)
        cartesian[a] = dot_column(x, place->axes, a);
}

void phase_set(Phase *y, const Place *place, const Tetrad *tetrad) {
    to_cartesian(place, (const double[]){place->R, 0, 0}, y->X);
    for (int i = 0; i < 4; i++)
        to_cartesian(place, tetrad->at[i].space, y->tetrad[i]);
}

void slice_tangents(const Surroundings *here, Vector tangents[3]) {
    double y[3][3];
    dual_basis((const double *const[]){here->c, here->t, here->v}, y);
    for (int i = 0; i < 3; i++)
        tangents[i] = (Vector){-dot(here->n, y[i]), {y[i][0], y[i][1], y[i][2]}};
}

/* d/dphi / sin theta, in the physical frame. */
static Vector around(const Place *place, const Surroundings *here) {
    Vector tangents[3];
    slice_tangents(here, tangents);
    return vector_times(place->R / here->gauge.Theta, &tangents[2]);
}

static double sin_theta(const Place *place) {
    return -place->axes[1][2];
}

double axial_momentum(const Phase *y, const Place *place, const Surroundings *here) {
    const Vector eta = around(place, here);
    return sin_theta(place) * vector_dot(&eta, phase_tetrad(y, false, place).at);
}

void add_angular_momentum(Phase *y, const Place *place, const Surroundings *here, double amount) {
    Tetrad tetrad = phase_tetrad(y, false, place);
    const Vector U = tetrad.at[0], eta = around(place, here);
    const Vector push = vector_add(&eta, vector_dot(&eta, &U), &U);
    const double sine = sin_theta(place), square = vector_dot(&push, &push);
    const double size = square > 0 ? amount * sine / (square * (sine * sine + NEAR_AXIS)) : 0;
    tetrad.at[0] = vector_add(&U, size, &push);
    for (int i = 0; i < 4; i++) {
        if (i > 0)
            tetrad.at[i] = vector_add(&tetrad.at[i], size * vector_dot(&tetrad.at[i], &push), &U);
        to_cartesian(place, tetrad.at[i].space, y->tetrad[i]);
    }
}

double sphere_radius(const Place *place, const Surroundings *here) {
    const double re = here->t[1] + here->v[2], im = here->v[1] - here->t[2];
    return 2 * place->R / sqrt(re * re + im * im);
}

static void plane(const Vector *a, const Vector *u, cplx b[3]) {
    EACH (i, 3)
        b[i] = (cplx){a->space[i] * u->time - a->time * u->space[i], cross(a->space, u->space, i)};
}

double weyl_tide(const Surroundings *here, const Vector *a, const Vector *u, const Vector *b) {
    const WeylTensor weyl = weyl_tensor(&here->psi);
    const double Theta = here->gauge.Theta;
    cplx first[3], second[3];
    double re[3], im[3], sum = 0;
    plane(a, u, first);
    plane(b, u, second);
    weyl_apply(&weyl, second, re, im);
    EACH (i, 3)
        sum += first[i].re * re[i] - first[i].im * im[i];
    return Theta * Theta * Theta * sum;
}

/* The special conformal transformation that takes z and h to zero. */
Lorentz physical_connection(const Lorentz *rescaled, const Vector *w, const Gauge *gauge) {
    Lorentz u = *rescaled;
    EACH (a, 3) {
        u.chi[a] -= (gauge->h[a] * w->time + gauge->z * w->space[a]) / gauge->Theta;
        u.W[a] += cross(w->space, gauge->h, a) / gauge->Theta;
    }
    return u;
}

Vector lorentz_apply(const Lorentz *u, const Vector *a) {
    Vector image = {.time = dot(u->chi, a->space)};
    EACH (i, 3)
        image.space[i] = u->chi[i] * a->time + cross(u->W, a->space, i);
    return image;
}

static void read_tide(const Surroundings *here, const Tetrad *tetrad, bool light, double *tide) {
    const double scale = light ? here->gauge.Theta * here->gauge.Theta : 1;
    for (int a = 1; a < 3; a++)
        for (int b = a; b < 4; b++)
            *tide++ = scale * weyl_tide(here, &tetrad->at[a], &tetrad->at[0], &tetrad->at[b]);
}

static void read_ruler(const Place *place, const Surroundings *here, const Tetrad *tetrad,
                       double ruler[3][3]) {
    Vector tangents[3];
    slice_tangents(here, tangents);
    for (int a = 0; a < 3; a++) {
        double lengths[3];
        EACH (i, 3)
            lengths[i] = vector_dot(&tetrad->at[a + 1], &tangents[i]) / here->gauge.Theta;
        to_cartesian(place, lengths, ruler[a]);
    }
}

/* The world line's tangent is w = d/ds + y_a (e_a - n_a e_0), and is the clock times the velocity.
 */
Reading geodesic_read(const Phase *y, bool light, const Place *place, const Surroundings *here) {
    const Tetrad tetrad = phase_tetrad(y, light, place);
    const Vector *U = &tetrad.at[0];
    const Gauge *gauge = &here->gauge;
    Reading reading = {
        .clock = (here->time.theta0 + dot(here->n, here->time.theta)) /
                 (U->time + dot(here->n, U->space)),
        .Theta = gauge->Theta,
        .radius = sphere_radius(place, here),
        .tilt = here->n[0],
    };
    const Vector w = vector_times(reading.clock, U);
    double across[3];
    EACH (a, 3)
        across[a] = w.space[a] - here->time.theta[a];
    to_cartesian(place,
                 (const double[]){dot(here->c, across), dot(here->t, across), dot(here->v, across)},
                 reading.rate.X);

    const double f = here->time.f + dot(here->f, across);
    Lorentz connection;
    EACH (a, 3) {
        connection.chi[a] = here->time.chi[a] + dot_column(across, here->chi, a);
        connection.W[a] = here->time.W[a] + dot_column(across, here->W, a);
    }
    if (!light)
        connection = physical_connection(&connection, &w, gauge);
    for (int i = 0; i < 4; i++) {
        const Vector turn = lorentz_apply(&connection, &tetrad.at[i]);
        const Vector growth = vector_times(light && i == 0 ? f : 0, &tetrad.at[i]);
        to_cartesian(place, vector_add(&growth, -1, &turn).space, reading.rate.tetrad[i]);
    }
    reading.rate.Theta = w.time * gauge->z + dot(w.space, gauge->h) - f * gauge->Theta;
    read_tide(here, &tetrad, light, reading.tide);
    read_ruler(place, here, &tetrad, reading.ruler);
    return reading;
}
