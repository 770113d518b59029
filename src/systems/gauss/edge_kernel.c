#include "systems/gauss/edge_kernel.h"

#include "physics/characteristics.h"

static void fill_modes(const Neighbourhood *here, const double *geometry, const WeylWork *work) {
    const Sphere *sphere = here->sphere;
    for (size_t point = 0; point < sphere->points; point += GCFE_LANES) {
        const Rotation frame = adapted_frame(geometry_at(geometry, point)->c);
        const Weyl psi = load_weyl(sphere, here->shell + shell_psi(sphere) + point);
        const Weyl modes = weyl_rotate(&frame, &psi);
        store_layers(sphere, work->modes + point, WEYL_FIELDS, modes.all);
    }
}

typedef struct {
    cplx light, slow;
} Gaps; /* target - mode */

/* The throat's mirror swaps k and 4 - k. It conjugates, or for a spinning hole it takes phi to
 * -phi. */
static Gaps reflecting_gaps(const Stage *stage, const WeylWork *work, const Weyl *modes,
                            size_t point, size_t j) {
    const Sphere *sphere = stage->here.sphere;
    const Incoming in = incoming_modes(gauss_of(stage)->edge->right);
    const size_t opposite = (sphere->points - (point - j)) % sphere->points + j;
    Weyl image =
        load_weyl(sphere, work->modes + (gauss_of(stage)->edge->turned ? opposite : point));
    for (int k = 0; k < 5 && !gauss_of(stage)->edge->turned; k++)
        image.k[k] = c_conj(image.k[k]);
    return (Gaps){c_sub(image.k[4 - in.light], modes->k[in.light]),
                  c_sub(image.k[4 - in.slow], modes->k[in.slow])};
}

static Gaps open_gaps(const Stage *stage, const Weyl *modes, size_t point) {
    const Sphere *sphere = stage->here.sphere;
    const Edge *edge = gauss_of(stage)->edge;
    const Incoming in = incoming_modes(edge->right);
    const cplx background = edge->type_d ? type_d_light_mode(modes, in)
                                         : load_complex(sphere, edge->light_background + point);
    const cplx light = c_add(background, load_complex(sphere, edge->wave + point));
    if (edge->targets == TARGETS_DATUM)
        return (Gaps){c_sub(light, modes->k[in.light]),
                      load_complex(sphere, stage->boundary + point)};

    cplx target[2] = {light, load_complex(sphere, edge->slow_background + point)};
    const cplx outgoing[2] = {modes->k[4 - in.slow], modes->k[4 - in.light]};
    for (int row = 0; row < 2; row++)
        for (int column = 0; column < 2; column++)
            target[row] = c_add_product(target[row], c_splat(edge->reflection[row][column]),
                                        outgoing[column]);
    return (Gaps){c_sub(target[0], modes->k[in.light]), c_sub(target[1], modes->k[in.slow])};
}

void FOR_WIDTH(edge_penalise)(const Stage *stage, const double *geometry, const WeylWork *work) {
    const Sphere *sphere = stage->here.sphere;
    const Edge *edge = gauss_of(stage)->edge;
    const Incoming in = incoming_modes(edge->right);
    fill_modes(&stage->here, geometry, work);
    EACH_VECTOR (sphere, point, j) {
        const Geometry *u = geometry_at(geometry, point);
        const Rotation frame = adapted_frame(u->c);
        const Weyl modes = load_weyl(sphere, work->modes + point);
        const Gaps gaps = edge->targets == TARGETS_MIRROR
                              ? reflecting_gaps(stage, work, &modes, point, j)
                              : open_gaps(stage, &modes, point);
        const Weyl penalty = penalty_rate(u, &frame, in, edge->strength, gaps.light, gaps.slow);
        Weyl rate = load_weyl(sphere, work->rate + point);
        for (int i = 0; i < WEYL_FIELDS; i++)
            rate.all[i] += penalty.all[i];
        store_layers(sphere, work->rate + point, WEYL_FIELDS, rate.all);
        if (stage->boundary_rate) {
            WeylJet psi;
            load_jet(&stage->here, work, point, j, &psi);
            store_complex(sphere, stage->boundary_rate + point,
                          preserving_rate(u, &frame, in, &psi));
        }
    }
}

void FOR_WIDTH(edge_finish)(const Stage *stage, const double *geometry, const WeylWork *work) {
    const Sphere *sphere = stage->here.sphere;
    const int slow = incoming_modes(gauss_of(stage)->edge->right).slow;
    double *delta_rate = stage->boundary_rate;
    for (size_t point = 0; point < sphere->points; point += GCFE_LANES) {
        const Rotation frame = adapted_frame(geometry_at(geometry, point)->c);
        const Weyl rate = load_weyl(sphere, work->rate + point);
        store_complex(
            sphere, delta_rate + point,
            c_sub(load_complex(sphere, delta_rate + point), weyl_rotate(&frame, &rate).k[slow]));
    }
    sphere->kernel->project(sphere, 1, 2 - slow, delta_rate, work->angular);
}
