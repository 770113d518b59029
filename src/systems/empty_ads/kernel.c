/* One Runge-Kutta stage of one shell of empty anti-de Sitter space, and the shell's health. */
#include "physics/stress.h"
#include "scri/deformation.h"
#include "systems/empty_ads/kernel_parts.h"

INLINE void advance(const Stage *given, bool last, const double *restrict rates,
                    double *restrict output) {
    const Stage stage = *given;
    const size_t first = shell_psi(stage.here.sphere),
                 size = EMPTY_LAYERS * stage.here.sphere->layer;
    const real step = step_of(&stage, stage.index) / ((const EmptyStage *)stage.own)->shell.L;
    for (size_t at = 0; at < size; at += GCFE_LANES)
        store(output + first + at, start_value(&stage, last, first + at) + step * load(rates + at));
}

/* An element's pairs of layers have the weights 0, -1, 0, -1 and -1. */
static void project_so32(const Sphere *sphere, double *layers, double *work) {
    for (int pair = 0; pair < 5; pair += 2)
        sphere->kernel->project(sphere, pair < 4 ? 2 : 1, pair < 4 ? 0 : -1,
                                layers + 2 * (size_t)pair * sphere->layer, work);
}

/* The components 2 and 3 of M or y have one more angular index. So in a pair of layers u of the
 * one, and the same pair v of the other, two scalars make two fields of weight -1: Re u + i Re v
 * and Im u + i Im v. A vector makes u - iv of weight 0, and u + iv of weight -2. This goes there,
 * or `back`. */
INLINE void regroup(const Sphere *sphere, bool scalars, bool back, double *of_2, double *of_3) {
    for (size_t point = 0; point < sphere->points; point += GCFE_LANES) {
        const cplx u = load_complex(sphere, of_2 + point), v = load_complex(sphere, of_3 + point);
        const cplx first = back ? c_times(0.5, c_add(u, v)) : c_sub(u, times_i(v));
        const cplx second = back ? c_times(0.5, times_i(c_sub(u, v))) : c_add(u, times_i(v));
        store_complex(sphere, of_2 + point, scalars ? (cplx){u.re, v.re} : first);
        store_complex(sphere, of_3 + point, scalars ? (cplx){u.im, v.im} : second);
    }
}

static void project_one_form(const Sphere *sphere, double *layers, double *work) {
    project_so32(sphere, layers, work);
    EACH (pair, 5) {
        const bool scalars = pair == 0 || pair == 2;
        double *u = layers + (SO32_FIELDS + 2 * (size_t)pair) * sphere->layer,
               *v = u + SO32_FIELDS * sphere->layer;
        regroup(sphere, scalars, false, u, v);
        sphere->kernel->project(sphere, 1, scalars ? -1 : 0, u, work);
        sphere->kernel->project(sphere, 1, scalars ? -1 : -2, v, work);
        regroup(sphere, scalars, true, u, v);
    }
}

/* Keeps the harmonics that the shell carries. It acts on the fields and not on their rates, since
 * whatever else an edit or rounding left in y or M_t would stay, and would drive M without end. */
static void project(const Sphere *sphere, double *layers, double *work) {
    const size_t layer = sphere->layer;
    sphere->kernel->project(sphere, 5, 2, layers + LAYER_PSI * layer, work);
    sphere->kernel->project(sphere, 2, 0, layers + LAYER_PHI * layer, work);
    sphere->kernel->project(sphere, 1, -1, layers + (LAYER_PHI + 4) * layer, work);
    project_so32(sphere, layers + LAYER_M_T * layer, work);
    project_one_form(sphere, layers + LAYER_Y * layer, work);
    project_one_form(sphere, layers + LAYER_M * layer, work);
}

/* The boundary condition is imposed, with no penalty: M_t, M_2, M_3 and the odd part of psi are
 * scri's own, and Re phi_1, Im phi_2 and Im phi_3 vanish. That stops every flux of the norm in
 * which the system is symmetric. */
static void impose_scri(const Sphere *sphere, const EmptyStage *own, double *layers) {
    const EmptyShell *place = &own->shell;
    static const int vanishing[] = {0, 4, 5};
    const Latitude at = latitude_of(place);
    for (size_t point = 0; point < sphere->points; point += GCFE_LANES) {
        ScriPoint scri;
        for (size_t field = 0; field < SCRI_FIELDS; field++) {
            const size_t entry = field * sphere->layer + point;
            const real next = load(own->next_scri + entry);
            scri.all[field] = next + own->overrun * (next - load(own->scri + entry));
        }

        /* The unit of time is taken out after the cylinder is, so that a mirror leaves a zero. */
        So42 T = scri.connection.M[0];
        add_cylinder_connection(&T, -1 / place->L, at, ALONG_TIME);
        const So32 change = so42_to_so32(at, &T);
        const So32 M_t = so32_add(&(So32){0}, splat(place->L), &change);
        store_so32(sphere->layer, layers + point, LAYER_M_T, &M_t);
        EACH (a, 2) {
            const So32 M = connection_change(at, &scri.connection.M[a + 1], a + 1);
            store_so32(sphere->layer, layers + point, layer_of(LAYER_M, a + 1), &M);
        }

        const Weyl psi = load_weyl(sphere, layers + point);
        EACH (k, 5)
            store_complex(
                sphere, layers + 2 * (size_t)k * sphere->layer + point,
                c_add(c_times(0.5, c_add(psi.k[k], c_conj(psi.k[4 - k]))), scri.odd.k[k]));
        EACH (n, 3)
            store(layers + (size_t)(LAYER_PHI + phi_layer[vanishing[n]]) * sphere->layer + point,
                  splat(0));
    }
}

/* The boundary field is the work that has been done on scri. */
static void fill_power(const Stage *stage, const double *given) {
    const Sphere *sphere = stage->here.sphere;
    for (size_t point = 0; point < sphere->points; point += GCFE_LANES) {
        Connection scri;
        load_layers(sphere, given + point, GEOMETRY_FIELDS, scri.all);
        const Weyl psi = load_weyl(sphere, stage->here.shell + shell_psi(sphere) + point);
        const StressTensor T = stress_tensor(&psi);
        store_complex(sphere, stage->boundary_rate + point,
                      (cplx){stress_power(&T, &scri), splat(0)});
    }
}

/* The speed of light along coordinate i, or that of the gauge and the constraints if it is more. */
INLINE real fastest(const Frame *frame, const So42 *M_t, int i, double on_cylinder) {
    const Fronts fronts = light_fronts(frame, M_t, i);
    return real_max(real_max(fronts.centre, -fronts.centre) +
                        real_max(fronts.spread, -fronts.spread),
                    splat(on_cylinder));
}

static bool all_finite(const Sphere *sphere, const double *layers) {
    real zero[2] = {0};
    for (size_t at = 0; at < EMPTY_LAYERS * sphere->layer; at += 2 * (size_t)GCFE_LANES)
        EACH (v, 2)
            zero[v] += 0.0 * load(layers + at + (size_t)v * GCFE_LANES);
    return lanes_sum(zero[0] + zero[1]) == 0;
}

static void measure(const Sphere *sphere, const EmptyShell *place, double *shell,
                    Summary *summary) {
    const Latitude at = latitude_of(place);
    double *layers = shell + shell_psi(sphere);
    real rate = splat(0), tilt = splat(0);
    for (size_t point = 0; point < sphere->points; point += GCFE_LANES) {
        const Connection *u = connection_at(shell, point);
        EACH (i, 3) {
            const So32 M = connection_change(at, &u->M[i], i);
            store_so32(sphere->layer, layers + point, layer_of(LAYER_M, i), &M);
        }
        const Frame frame = connection_frame(u);
        const So42 M_t = load_time_connection(sphere->layer, layers + point, at);
        const real angular = real_max(fastest(&frame, &M_t, ALONG_THETA, 1 / place->R),
                                      fastest(&frame, &M_t, ALONG_PHI, 1 / place->R));
        rate = real_max(rate, place->radial_bound * fastest(&frame, &M_t, ALONG_RHO, 1) +
                                  place->angular_bound * angular);
        tilt = real_max(tilt, dot(frame.n, frame.n));
    }
    summary_merge(summary, &(Summary){.bad = !all_finite(sphere, layers),
                                      .tilt = sqrt(lanes_max(tilt)),
                                      .rate = lanes_max(rate) / place->L});
}

static void fill_connection(const Stage *stage, const EmptyShell *place) {
    const Sphere *sphere = stage->here.sphere;
    for (size_t point = 0; point < sphere->points; point += GCFE_LANES)
        *(Connection *)connection_at(stage->output, point) = load_connection(
            sphere->layer, stage->output + shell_psi(sphere) + point, latitude_of(place));
}

static void symmetrise(const Stage *stage, double *layers) {
    const Sphere *sphere = stage->here.sphere;
    const Parity first = EVOLVED_LAYER_PARITY, second = M_LAYER_PARITY;
    sphere->kernel->symmetrise(sphere, stage->symmetry, first.twist, first.equator, LAYER_M, 1,
                               layers);
    sphere->kernel->symmetrise(sphere, stage->symmetry, second.twist, second.equator,
                               EMPTY_LAYERS - LAYER_M, 1, layers + LAYER_M * sphere->layer);
}

static void stage(const Stage *stage) {
    const Sphere *sphere = stage->here.sphere;
    const EmptyStage *own = stage->own;
    double *rates = stage->work;
    FOR_WIDTH(empty_ads_rates)(stage, rates, rates + EMPTY_LAYERS * sphere->layer);
    if (stage->symmetry)
        symmetrise(stage, rates);
    if (stage->index == LAST_STAGE)
        advance(stage, true, rates, stage->output);
    else
        advance(stage, false, rates, stage->output);
    project(sphere, stage->output + shell_psi(sphere), stage->work);
    if (own->scri) {
        fill_power(stage, own->scri);
        impose_scri(sphere, own, stage->output + shell_psi(sphere));
    }
    if (stage->symmetry && stage->summary) /* against the rounding of the last two */
        symmetrise(stage, stage->output + shell_psi(sphere));
    if (stage->summary || own->overrun > 0)
        fill_connection(stage, &own->shell);

    /* M is taken from the Connection again, as it would be from a file's. */
    if (stage->summary)
        measure(sphere, &own->shell, stage->output, stage->summary);
}

static void time_vector(const Sphere *sphere, const EmptyShell *place, const double *shell,
                        double *layers) {
    for (size_t point = 0; point < sphere->points; point += GCFE_LANES) {
        const So42 unit = load_time_connection(sphere->layer, shell + shell_psi(sphere) + point,
                                               latitude_of(place));
        const So42 M_t = so42_add(&(So42){0}, splat(1 / place->L), &unit);
        store_layers(sphere, layers + point, SO42_FIELDS, M_t.all);
    }
}

const EmptyKernel FOR_WIDTH(empty_ads_kernel) = {stage, measure, time_vector};
