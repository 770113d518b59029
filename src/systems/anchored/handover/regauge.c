#include "systems/anchored/handover/regauge.h"

/* With n_1 on scri as the conformal Gauss gauge leaves it, an l = 0 mode grows at 0.07/m. */
static const double SCRI_TILT = -0.55;

static const So42 generators[REGAUGES] = {{.f = 1}, {.chi = {1}}, {.p = 1}, {.P = {1}}};

double regauge_wanted(Regauge which, const ConnectionPoint *x) {
    const So42 *M = x->connection.M;
    switch (which) {
    case REGAUGE_SCALE:
        return log((M[1].theta[1] + M[2].theta[2]) / 2);
    case REGAUGE_BOOST:
        return atanh(SCRI_TILT) - atanh(connection_frame(&x->connection).n[0]);
    case REGAUGE_TIME:
        return (M[1].chi[1] + M[2].chi[2]) / 2;
    default:
        return (M[1].W[2] - M[2].W[1]) / 2;
    }
}

/* g = 1 + first u + second u^2, on tractors and on so(4,2) alike. */
static void transform(const So42 *u, double first, double second, ConnectionPoint *x) {
    for (int i = 0; i < 3; i++) {
        So42 *M = &x->connection.M[i], once = {0}, twice = {0};
        add_bracket(&once, u, M);
        add_bracket(&twice, u, &once);
        *M = so42_add(M, first, &once);
        *M = so42_add(M, second, &twice);
    }
    const Tractor once = so42_act(u, &x->gauge), twice = so42_act(u, &once);
    x->gauge = tractor_add(&x->gauge, first, &once);
    x->gauge = tractor_add(&x->gauge, second, &twice);
}

void regauge(Regauge which, double eta, double slope, ConnectionPoint *x) {
    const So42 *u = &generators[which];
    if (which == REGAUGE_TIME || which == REGAUGE_SPACE) {
        transform(u, eta, eta * eta / 2, x);
    } else {
        /* In parts, since cosh - sinh of a large eta would cancel. */
        const int parts = 1 + (int)fmin(fabs(eta), 1000);
        for (int part = 0; part < parts; part++)
            transform(u, sinh(eta / parts), cosh(eta / parts) - 1, x);
    }
    x->connection.M[0] = so42_add(&x->connection.M[0], slope, u);
    for (int k = 0; k < 5; k++)
        x->psi.k[k] = c_scale(exp(eta * (3 * u->f + (2 - k) * u->chi[0])), x->psi.k[k]);
}
