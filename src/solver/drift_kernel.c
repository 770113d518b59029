/* The terms that only the moving grid has, within one stage. */
#include "physics/regauge.h"
#include "solver/kernel_parts.h"

static Gauge load_gauge(const Stage *stage, size_t j) {
    Gauge gauge;
    load_layers(stage->here.sphere, stage->gauge + j, GAUGE_FIELDS, gauge.all);
    return gauge;
}

static Bend load_bend(const Stage *stage, size_t j) {
    Bend bend = {.cot = load(stage->here.sphere->cot + j)};
    EACH (i, 2) {
        bend.b[i + 1] = load(stage->drift->slide->bend[i] + j);
        bend.slope[i + 1] = load(stage->drift->slide->bend_slope[i] + j);
    }
    return bend;
}

void FOR_WIDTH(drift_weyl)(const Stage *stage, const WeylWork *work) {
    const Sphere *sphere = stage->here.sphere;
    for (size_t j = 0; j < sphere->pitch; j += GCFE_LANES) {
        const Weyl psi = load_weyl(sphere, stage->here.shell + shell_psi(sphere) + j);
        const Gauge gauge = load_gauge(stage, j);
        const Bend bend = load_bend(stage, j);
        Weyl rate = load_weyl(sphere, work->rate + j);
        add_weyl_bend(&psi, &gauge, &bend, &rate);
        store_layers(sphere, work->rate + j, WEYL_FIELDS, rate.all);
    }
}

/* The geometry is advected and damped as psi is. */
static void add_transport(const Stage *stage, size_t j, Geometry *rate) {
    enum { BATCH = 9 };
    real weights[STENCIL_WIDTH];
    transport_weights(stage, j, j, weights);
    for (size_t first = 0; first < GEOMETRY_FIELDS; first += BATCH) {
        real sum[BATCH];
        weighted_sum(&stage->here, weights, j * GEOMETRY_FIELDS + first * GCFE_LANES, GCFE_LANES,
                     BATCH, sum);
        EACH (i, BATCH)
            rate->all[first + i] += sum[i];
    }
}

static void add_tilts(const Slide *slide, size_t j, const Geometry *u, Geometry *rate) {
    EACH (a, 3) {
        rate->n[a] -=
            u->t[a] * load(slide->time_tilt[0] + j) + u->v[a] * load(slide->time_tilt[1] + j);
        rate->c[a] -=
            u->t[a] * load(slide->label_tilt[0] + j) + u->v[a] * load(slide->label_tilt[1] + j);
    }
}

void FOR_WIDTH(drift_geometry)(const Stage *stage) {
    for (size_t j = 0; j < stage->here.sphere->pitch; j += GCFE_LANES) {
        const Geometry *u = geometry_at(stage->here.shell, j);
        Geometry rate = {0};
        if (stage->drift->slide->bends) {
            const Gauge gauge = load_gauge(stage, j);
            const Bend bend = load_bend(stage, j);
            geometry_bend(u, &gauge, &bend, &rate);
        }
        add_transport(stage, j, &rate);
        add_tilts(stage->drift->slide, j, u, &rate);
        Geometry *out = (Geometry *)geometry_at(stage->output, j);
        for (int i = 0; i < GEOMETRY_FIELDS; i++)
            out->all[i] += stage->step * rate.all[i];
    }
}
