#include "data/traits.h"

#include "grid/ranks.h"
#include "physics/characteristics.h"
#include "state/state.h"

/* The asymmetry that is put down to truncation error: of an end that is said to be a throat, and of
 * any other. */
static const double LENIENT = 1e-3, STRICT = 1e-5;

/* A light mode counts from this part of psi_2 on, and may miss that of type D by this part of
 * itself. */
static const double LEAST_LIGHT = 1e-6, TYPE_D_MISFIT = 0.05;

/* How far the fields at x are from the mirror image of those at y. The mirror reverses e_1, and
 * the turned one e_3 and phi too. Only what is geometry counts: c, t_1, v_1 and W_1b tell how the
 * coordinates and the triad go on off the sphere, which the boundary condition does not mind. */
static double asymmetry(const Point *x, const Point *y, Mirror mirror) {
    const bool turned = mirror == MIRROR_TURNED;
    const double sign[3] = {-1, 1, turned ? -1 : 1}, axial = -sign[2];
    const double unit = sqrt(cross(x->u.t, x->u.v, 0)), Theta = x->gauge.Theta;
    double worst = fmax(fabs(y->gauge.Theta - Theta), fabs(y->gauge.z - x->gauge.z) / unit) / Theta;
    for (int a = 0; a < 3; a++) {
        const double vectors[] = {
            x->u.f[a] - sign[a] * y->u.f[a],
            (x->u.p[a] - sign[a] * y->u.p[a]) / unit,
            (x->gauge.h[a] - sign[a] * y->gauge.h[a]) / Theta,
            a ? x->u.t[a] - sign[a] * y->u.t[a] : 0,
            a ? x->u.v[a] - sign[a] * sign[2] * y->u.v[a] : 0,
        };
        for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
            worst = fmax(worst, fabs(vectors[i]) / unit);
        for (int b = 0; b < 3; b++) {
            const double both = sign[a] * sign[b];
            worst = fmax(worst, fabs(x->u.chi[a][b] - both * y->u.chi[a][b]) / unit);
            worst = fmax(worst, fabs(x->u.P[a][b] - both * y->u.P[a][b]) / (unit * unit));
            worst = fmax(worst, a ? fabs(x->u.W[a][b] - axial * both * y->u.W[a][b]) / unit : 0);
        }
    }
    for (int k = 0; k < 5; k++) {
        const cplx image = turned ? y->psi.k[4 - k] : c_conj(y->psi.k[4 - k]);
        worst = fmax(worst, cabs(c_value(c_sub(x->psi.k[k], image))) * Theta / (unit * unit));
    }
    return worst;
}

static bool is_symmetric(const Sim *sim, Side side, Mirror mirror) {
    const int i = sim_end_shell(sim, side), ntheta = sim->options.ntheta, nphi = sim->options.nphi;
    double worst = 0;
    for (int p = 0; p < sim_sphere_points(sim) && range_has(sim->owned, i); p++) {
        const int j = p % ntheta, k = p / ntheta;
        const int image = mirror == MIRROR_TURNED ? (nphi - k) % nphi : k;
        const Point x = sim_point(sim, i, sphere_point(sim->sphere, j, k));
        const Point y = sim_point(sim, i, sphere_point(sim->sphere, j, image));
        worst = fmax(worst, asymmetry(&x, &y, mirror));
    }
    ranks_max(&worst, 1);
    return worst <= (side == SIDE_LEFT && sim->options.throat ? LENIENT : STRICT);
}

static bool find_with(Sim *sim, Mirror mirror) {
    bool *found = sim->options.on_throat;
    for (Side side = 0; side < SIDES; side++)
        found[side] = is_symmetric(sim, side, mirror) && !sim_end(sim, side)->uncrossed;
    return found[SIDE_LEFT] || found[SIDE_RIGHT];
}

void traits_find_throats(Sim *sim, bool may_turn) {
    if (!find_with(sim, sim->options.mirror) && may_turn && find_with(sim, MIRROR_TURNED))
        sim->options.mirror = MIRROR_TURNED;
}

/* On the first slice c points along e_1, so psi is in the adapted frame. */
bool traits_need_type_d(const Sim *sim) {
    bool needed = false;
    for (Side side = 0; side < SIDES; side++) {
        const Incoming in = incoming_modes(side == SIDE_RIGHT);
        const int i = sim_end_shell(sim, side), ntheta = sim->options.ntheta;
        enum { LIGHT, MISFIT, SIZES };
        double largest[SIZES] = {0};
        for (int p = 0; p < sim_sphere_points(sim) && range_has(sim->owned, i); p++) {
            const Weyl psi =
                sim_point(sim, i, sphere_point(sim->sphere, p % ntheta, p / ntheta)).psi;
            const double complex light = c_value(psi.k[in.light]), middle = c_value(psi.k[2]);
            const double misfit = cabs((light - c_value(type_d_light_mode(&psi, in))) / middle);
            largest[LIGHT] = fmax(largest[LIGHT], cabs(light / middle));
            largest[MISFIT] = fmax(largest[MISFIT], isfinite(misfit) ? misfit : INFINITY);
        }
        ranks_max(largest, SIZES);
        if (!(largest[MISFIT] < TYPE_D_MISFIT * largest[LIGHT] + LEAST_LIGHT))
            return false;
        needed = needed || largest[LIGHT] > LEAST_LIGHT;
    }
    return needed;
}
