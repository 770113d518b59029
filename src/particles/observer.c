/* Let eta be the rotation that moves the place along a great circle, toward larger phi. Where it is
 * a symmetry, F = nabla eta is the connection along eta. So the gradient of the circle's radius
 * |eta| is -F eta / |eta|, and its second derivative follows from the curvature. */
#include "particles/observer.h"

/* Below this, |grad r|^2 cannot be told from its value on a horizon. */
static const double LEAST_SLOPE = 1e-8;

typedef struct {
    Vector theta, phi; /* orthonormal, along the sphere */
    double radius;     /* |eta| */
    Lorentz F;
    Vector gradient; /* of the radius; its part that is normal to the sphere */
} Circle;

static Vector unit(const Vector *a) {
    return vector_times(1 / sqrt(fabs(vector_dot(a, a))), a);
}

/* Less its part along a spacelike unit vector. */
static Vector without(const Vector *a, const Vector *axis) {
    return vector_add(a, -vector_dot(a, axis), axis);
}

static Circle circle_through(const Place *place, const Surroundings *here) {
    Vector tangents[3];
    slice_tangents(here, tangents);
    const Vector theta = tangents[1], phi = tangents[2];
    const Vector eta = vector_times(place->R, &phi);
    Lorentz rescaled = {.W = {0, -1, 0}};
    EACH (a, 3) {
        rescaled.chi[a] += dot_column(eta.space, here->chi, a);
        rescaled.W[a] += dot_column(eta.space, here->W, a);
    }
    Circle circle = {.phi = unit(&phi),
                     .radius = sqrt(vector_dot(&eta, &eta)) / here->gauge.Theta,
                     .F = physical_connection(&rescaled, &eta, &here->gauge)};
    circle.theta = without(&theta, &circle.phi);
    circle.theta = unit(&circle.theta);
    const Vector inward = lorentz_apply(&circle.F, &circle.phi);
    circle.gradient = vector_times(-1, &inward);
    circle.gradient = without(&circle.gradient, &circle.theta);
    return circle;
}

bool is_trapped(const Place *place, const Surroundings *here) {
    const Vector gradient = circle_through(place, here).gradient;
    return gradient.time > 0 && vector_dot(&gradient, &gradient) < 0;
}

bool observer_at_rest(const Place *place, const Surroundings *here, Tetrad *observer) {
    const Circle circle = circle_through(place, here);
    if (!(vector_dot(&circle.gradient, &circle.gradient) > LEAST_SLOPE))
        return false;
    *observer = (Tetrad){{{.time = 1}, unit(&circle.gradient), circle.theta, circle.phi}};
    for (int i = 1; i < 4; i++)
        observer->at[0] = without(&observer->at[0], &observer->at[i]);
    observer->at[0] = unit(&observer->at[0]);
    return true;
}

/* Along a geodesic, d^2 |eta|^2 / dtau^2 = 2 |F u|^2 - 2 R(eta, u, eta, u). With u along o + v e,
 * for the observer o and the axis e along phi, it vanishes at the roots of a quadratic in v. */
double circular_velocity(const Place *place, const Surroundings *here, const Tetrad *observer,
                         double lambda, bool clockwise) {
    const Circle circle = circle_through(place, here);
    const Vector *o = &observer->at[0], *e = &observer->at[3];
    const Vector Fo = lorentz_apply(&circle.F, o), Fe = lorentz_apply(&circle.F, e);
    const double pull = circle.radius * circle.radius * (weyl_tide(here, e, o, e) - lambda / 3);
    const double a = vector_dot(&Fe, &Fe), b = vector_dot(&Fo, &Fe),
                 c = vector_dot(&Fo, &Fo) - pull;
    return pull > 0 ? (-b + (clockwise ? -1 : 1) * sqrt(b * b - a * c)) / a : NAN;
}
