#include "particles/adams.h"

/* The least spacing of the nodes, as a part of the step. Closer ones would magnify errors. */
static const double LEAST_SPACING = 0.2;

Polynomial polynomial_before(const Node *nodes, int count, double s) {
    Polynomial polynomial = {1, {nodes}};
    const double least = LEAST_SPACING * (s - nodes->s);
    for (int i = 1; i < count && polynomial.count < ADAMS_NODES - 1; i++)
        if (polynomial.nodes[polynomial.count - 1]->s - nodes[i].s > least)
            polynomial.nodes[polynomial.count++] = &nodes[i];
    return polynomial;
}

/* Lagrange's. */
static void weigh(const Polynomial *polynomial, double s, double weights[ADAMS_NODES]) {
    for (int i = 0; i < polynomial->count; i++) {
        double above = 1, below = 1;
        for (int j = 0; j < polynomial->count; j++)
            if (j != i) {
                above *= s - polynomial->nodes[j]->s;
                below *= polynomial->nodes[i]->s - polynomial->nodes[j]->s;
            }
        weights[i] = above / below;
    }
}

Reading polynomial_at(const Polynomial *polynomial, double s) {
    double weights[ADAMS_NODES];
    weigh(polynomial, s, weights);
    Reading sum = {0};
    for (int i = 0; i < polynomial->count; i++)
        for (int field = 0; field < READING_FIELDS; field++)
            sum.all[field] += weights[i] * polynomial->nodes[i]->reading.all[field];
    return sum;
}

/* Gauss's rule of three points is exact for the rates. The clock is divided by Theta only at those
 * points, which keeps tau accurate where it diverges, close to scri. */
double polynomial_advance(const Polynomial *polynomial, double from, double to, bool light,
                          Phase *y) {
    static const double points[] = {0.1127016653792583, 0.5, 0.8872983346207417};
    static const double parts[] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    double integrals[ADAMS_NODES] = {0}, tau = 0;
    for (int q = 0; q < 3; q++) {
        const double ds = parts[q] * (to - from);
        double weights[ADAMS_NODES], clock = 0, Theta = 0;
        weigh(polynomial, from + points[q] * (to - from), weights);
        for (int i = 0; i < polynomial->count; i++) {
            integrals[i] += ds * weights[i];
            clock += weights[i] * polynomial->nodes[i]->reading.clock;
            Theta += weights[i] * polynomial->nodes[i]->reading.Theta;
        }
        tau += ds * clock / (light ? Theta * Theta : Theta);
    }
    Phase change = {0};
    for (int i = 0; i < polynomial->count; i++)
        for (int field = 0; field < PHASE_FIELDS; field++)
            change.all[field] += integrals[i] * polynomial->nodes[i]->reading.rate.all[field];
    for (int field = 0; field < PHASE_FIELDS; field++)
        y->all[field] += change.all[field];
    return tau;
}
