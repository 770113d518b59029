/* Finite changes of the frame and the scale, g = exp(eta(x) u), that bring a slice to a standard
 * form. The space-time does not change, nor do the coordinates. */
#ifndef GCFE_SYSTEMS_ANCHORED_HANDOVER_REGAUGE_H
#define GCFE_SYSTEMS_ANCHORED_HANDOVER_REGAUGE_H

#include "physics/connection.h"

/* Each u has one component, and sets one property of the spheres of constant x. */
typedef enum {
    REGAUGE_SCALE, /* f: M_2.theta_2 + M_3.theta_3 = 2 */
    REGAUGE_BOOST, /* chi_1: n_1 = -0.55 */
    REGAUGE_TIME,  /* p: M_2.chi_2 + M_3.chi_3 = 0, once the scale is set */
    REGAUGE_SPACE, /* P_1: M_2.W_3 - M_3.W_2 = 0, likewise */
    REGAUGES
} Regauge;

/* The eta that would give this point that property. */
double regauge_wanted(Regauge which, const ConnectionPoint *x);

/* M_i becomes g M_i / g, M_x gains (deta/dx) u besides, and I becomes g I. */
void regauge(Regauge which, double eta, double slope, ConnectionPoint *x);

#endif
