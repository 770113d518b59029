/* The equations of the conformal Gauss gauge, term by term. */
#ifndef GCFE_SYSTEMS_GAUSS_TERMS_H
#define GCFE_SYSTEMS_GAUSS_TERMS_H

#include "state/equations.h"

#define GAUSS_GROUPS                                                                            \
    {                                                                                           \
        REALS(x.u.n, 3), REALS(x.u.c, 3), REALS(x.u.t, 3), REALS(x.u.v, 3), REALS(x.u.f, 3),    \
            REALS(x.u.chi, 9), REALS(x.u.W, 9), REALS(x.u.p, 3), REALS(x.u.P, 9),               \
            REALS(x.psi, 10), REALS(x.gauge.Theta, 2), REALS(x.gauge.h, 3), REALS(x.gauge.H, 1) \
    }

extern const Term gauss_terms[];
extern const Equations gauss_equations;

/* The rates of all the fields but psi. */
void gauss_transport_rate(const Point *x, Point *rate);

#endif
