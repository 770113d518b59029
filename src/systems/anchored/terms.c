/* The terms of the equations in the anchored gauge. A shell keeps its gauge driver, so the source A
 * stays as it is when M is switched off. */
#include "state/equations.h"

enum { M = 1, PSI = 2, TRACTOR = 4 };

static const Term terms[] = {
    {REALS(x.u, 45), "v ∂_x M_i", M | BY_RHO, 0},
    {REALS(x.u, 45), "∂_i A", 0, BY_ANY},
    {REALS(x.u, 45), "[A, M_i]", M, 0},
    {REALS(x.u, 45), "K(A, M_i)", M | PSI, TRACTOR},
    {REALS(x.gauge, 6), "v ∂_x I", THE_REST, 0},
    {REALS(x.gauge, 6), "A I", TRACTOR, 0},
    {REALS(x.psi, 10), "L^x ∂_x ψ", BY_RHO, M | PSI},
    {REALS(x.psi, 10), "L^2 ∂_2 ψ", BY_THETA, M | PSI},
    {REALS(x.psi, 10), "L^3 ∂_3 ψ", BY_PHI, M | PSI},
    {REALS(x.psi, 10), "(L^i M_i − M_t) ψ", PSI, M},
    {REALS(x.psi, 10), "constraint damping", 0, M},
    {{0, 0}, NULL, 0, 0},
};

const Equations anchored_equations = {
    .groups = {REALS(x.u, 45), REALS(x.psi, 10), REALS(x.gauge, 6)}, .terms = terms};
