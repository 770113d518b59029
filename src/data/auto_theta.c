#include "data/auto_theta.h"

#include "data/recipe.h"
#include "grid/series.h"
#include "physics/spinors.h"

/* None of these depends on the grid, so that a finer one gets the same gauge. */
enum { SPHERE_NTHETA = 24, SPHERE_NPHI = 12, CURVES = 33, FALL_STEPS = 1000, BISECTIONS = 24 };

/* When scri comes in, a curve should be at this part of the horizon's radius, and have used this
 * part of its proper time to the singularity. For a throat both mean the time 2m, of pi m. */
static const double DEPTH = 0.724, LIFE = M_2_PI;

/* In a spinning hole the slices turn null sooner, and on a lopsided sphere some curves fall faster
 * than the mean. Those fall only a part of that way, but at least this. */
static const double LEAST_ROOM = 0.2;

/* In units of the mass. A curve that takes longer to fall in is as good as one that stays out. */
static const double LONGEST_FALL = 20;

/* At beta = 1 the slice is null when scri comes in. */
static const double LEAST_BETA = 1.05, USUAL_BETA = 2, MOST_BETA = 4;

/* A mass below this part of the right end's radius is taken for truncation error. */
static const double FLAT = 1e-4;

/* A coordinate sphere, as if it were round. */
typedef struct {
    double r;
    double rate;     /* dr/dtau, along the slice's normal */
    double rho_rate; /* drho/dl, across the sphere */
    double evenness; /* the least drho/dl over the largest */
    double slope;    /* dr/dl */
} RoundSphere;

/* Fills all but the slope. */
static bool average(const AutoTheta *rule, double rho, RoundSphere *mean, Error *error) {
    double weights[SPHERE_NTHETA], area = 0, least = INFINITY, most = 0;
    series_quadrature(SPHERE_NTHETA, weights);
    *mean = (RoundSphere){0};
    for (int p = 0; p < SPHERE_NTHETA * rule->nphi; p++) {
        const int j = p % SPHERE_NTHETA;
        Point x;
        if (!recipe_frame(rule->slice, rho, series_theta(SPHERE_NTHETA, j),
                          series_phi(rule->nphi, p / SPHERE_NTHETA), &x, error))
            return false;
        const double Theta = x.gauge.Theta;
        const double piece = weights[j] / (2 * rule->nphi * Theta * Theta * cross(x.u.t, x.u.v, 0));
        area += piece;
        mean->rate += piece * Theta * (x.u.chi[1][1] + x.u.chi[2][2]) / 2;
        mean->rho_rate += piece * Theta * x.u.c[0];
        least = fmin(least, Theta * x.u.c[0]);
        most = fmax(most, Theta * x.u.c[0]);
    }
    mean->evenness = least / most;
    mean->r = sqrt(area);
    mean->rate /= mean->r;
    mean->rho_rate /= area;
    return true;
}

/* The sphere at x in [0, 1]. The slope comes from a neighbour inside the domain. */
static bool sphere_at(const AutoTheta *rule, const SimOptions *options, double x,
                      RoundSphere *sphere, Error *error) {
    SimOptions spread = *options;
    spread.spacing = options->rho[SIDE_LEFT] > 0 ? SPACING_LOG : SPACING_EVEN;
    const Radial radial = options_radial(&spread);
    const double rho = fmin(radial.left + radial_at(&radial, x), options->rho[SIDE_RIGHT]);
    const double near = radial.left + radial_at(&radial, x + (x < 0.5 ? 1e-6 : -1e-6));
    RoundSphere neighbour;
    if (!average(rule, rho, sphere, error) || !average(rule, near, &neighbour, error))
        return false;
    sphere->slope = sphere->rho_rate * (neighbour.r - sphere->r) / (near - rho);
    return true;
}

/* Far from a hole, sqrt(|I| / 3) = m / r^3. Unlike Hawking's mass, this does not mind a sphere that
 * is not round. It is rounded, so that truncation error does not change the gauge. */
static bool estimate_mass(AutoTheta *rule, const Sim *sim, double r, Error *error) {
    Sim end = *sim;
    end.held = (Range){sim->options.nrho - 1, sim->options.nrho};
    if (!recipe_fill(&end, rule->slice, &(Symmetry){0}, error))
        return false;
    double weights[MAX_NTHETA], m = 0;
    series_quadrature(sim->options.ntheta, weights);
    for (int p = 0; p < sim_sphere_points(sim); p++) {
        const int j = p % sim->options.ntheta, k = p / sim->options.ntheta;
        const Point x = sim_point(&end, end.held.first, sphere_point(sim->sphere, j, k));
        m += weights[j] / (2 * sim->options.nphi) * pow(r * x.gauge.Theta, 3) *
             sqrt(cabs(weyl_invariant_I(&x.psi)) / 3);
    }
    if (!(m > FLAT * r && isfinite(m)))
        return FAIL(error,
                    "Theta = \"auto\" needs a black hole, but the curvature at the right end, of "
                    "radius %.4g, is that of the mass %.2g; if there is one, bring that end in",
                    r, m);
    const double scale = pow(10, 2 - floor(log10(m)));
    rule->m = scale >= 1 ? round(m * scale) / scale : round(m * scale) * round(1 / scale);
    return true;
}

static double Theta_at(const AutoTheta *rule, double r) {
    return pow(r / rule->m, -rule->beta) / (rule->m * rule->m);
}

/* The radius, or 0 past the singularity, after the proper time tau with the acceleration A. */
static double fall(const RoundSphere *start, double m, double A, double tau) {
    const double dt = fmin(tau, LONGEST_FALL * m) / FALL_STEPS;
    double r = start->r, rate = start->rate;
    for (int step = 0; step < FALL_STEPS; step++) {
        r += dt / 2 * rate;
        if (!(r > 0))
            return 0;
        rate += dt * (A * (start->slope + A * (r - start->r)) - m / (r * r));
        r += dt / 2 * rate;
    }
    return fmax(r, 0);
}

/* Whether the curve through `start` is deep enough at the time s. It is followed as in
 * Schwarzschild's space-time of the sphere's own mass. There it has the constant acceleration
 * A = beta slope / r, and its proper time is (2/A) artanh(A s / 2 Theta). */
static bool has_fallen(const AutoTheta *rule, const RoundSphere *start, double s) {
    const double own = start->r / 2 * (1 - start->slope * start->slope + start->rate * start->rate);
    const double m = fmin(fmax(own, rule->m / 2), rule->m);
    const double A = rule->beta * start->slope / start->r, Theta = Theta_at(rule, start->r);
    const double part = fabs(A) * s / (2 * Theta);
    const double tau = s / Theta * (part == 0 ? 1 : atanh(fmin(part, 0.999)) / part);
    /* On the horizon of Kerr, the first is sqrt(1 - a^2/m^2). */
    const double room =
        fmax(fmin(2 * pow(m / rule->m, 2) - 1, pow(start->evenness, 2)), LEAST_ROOM);
    return fall(start, m, A, tau) <= 2 * fmax(own, m) * (1 - room * (1 - DEPTH)) &&
           fall(start, m, A, tau / (LIFE * sqrt(room))) == 0;
}

/* Whether any curve is that deep when scri comes in, at s = 2 Theta / A of the right end. */
static bool scri_is_late(const AutoTheta *rule, const RoundSphere spheres[CURVES]) {
    const RoundSphere *right = &spheres[CURVES - 1];
    const double s = 2 * Theta_at(rule, right->r) * right->r / (rule->beta * right->slope);
    for (int i = 0; i < CURVES; i++)
        if (has_fallen(rule, &spheres[i], s))
            return true;
    return false;
}

/* Where no beta will do, follow_scri says why. */
static void choose_beta(AutoTheta *rule, const RoundSphere spheres[CURVES]) {
    double low = LEAST_BETA, high = MOST_BETA;
    rule->beta = USUAL_BETA;
    if (!(spheres[CURVES - 1].slope > 0))
        return;
    for (int i = 0; i < BISECTIONS; i++) {
        rule->beta = (low + high) / 2;
        *(scri_is_late(rule, spheres) ? &low : &high) = rule->beta;
    }
}

bool auto_theta_start(AutoTheta *rule, Sim *sim, const SliceSource *slice, Error *error) {
    *rule = (AutoTheta){.slice = slice,
                        .nphi = sim->options.nphi > 1 ? SPHERE_NPHI : 1,
                        .m = sim->options.m,
                        .rho = NAN};
    RoundSphere spheres[CURVES];
    for (int i = 0; i < CURVES; i++)
        if (!sphere_at(rule, &sim->options, i / (CURVES - 1.0), &spheres[i], error))
            return false;
    if (rule->m == 0 && !estimate_mass(rule, sim, spheres[CURVES - 1].r, error))
        return false;
    sim->options.m = rule->m;
    choose_beta(rule, spheres);
    return true;
}

static bool slice_at(void *context, double rho, double theta, double phi, SliceValues *values,
                     Error *error) {
    AutoTheta *rule = context;
    if (rho != rule->rho) {
        RoundSphere sphere;
        if (!average(rule, rho, &sphere, error))
            return false;
        rule->rho = rho;
        rule->Theta = Theta_at(rule, sphere.r);
    }
    if (!rule->slice->at(rule->slice->context, rho, theta, phi, values, error))
        return false;
    values->Theta = rule->Theta;
    return true;
}

SliceSource auto_theta_source(AutoTheta *rule) {
    return (SliceSource){slice_at, rule};
}
