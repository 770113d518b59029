/* The terms of the equations in the conformal Gauss gauge. Those of the constraints serve every
 * system, since each shows its slice in this gauge. */
#include "systems/gauss/terms.h"

enum { N = 1, C = 2, T = 4, V = 8, F = 16, CHI = 32, W = 64, P0 = 128, P = 256, PSI = 512 };
enum { THETA_Z = 1024, H_A = 2048, H = 4096 };

/* Theta and z are stored at s = 0, and H takes them on. k is made of f and of the whole W. */
enum { SCALE = THETA_Z | H, WHOLE_W = W | V, K = F | WHOLE_W, JET = PSI | BY_ANY };

const Term gauss_terms[] = {
    {REALS(x.u.n, 3), "−χ_ab n_b", CHI | N, 0},
    {REALS(x.u.n, 3), "−f_a", F, 0},
    {REALS(x.u.c, 3), "−χ_ab c_b", CHI | C, 0},
    {REALS(x.u.t, 3), "−χ_ab t_b", CHI | T, 0},
    {REALS(x.u.v, 3), "−χ_ab v_b", CHI | V, 0},
    {REALS(x.u.f, 3), "−χ_ab f_b", CHI | F, 0},
    {REALS(x.u.f, 3), "p_a", P0, 0},
    {REALS(x.u.chi, 9), "−χ_am χ_mb", CHI, 0},
    {REALS(x.u.chi, 9), "P_ab", P, 0},
    {REALS(x.u.chi, 9), "−Θ E_ab", PSI, SCALE},
    {REALS(x.u.W, 9), "−χ_am W_mb", CHI | W, 0},
    {REALS(x.u.W, 9), "Θ B_ab", PSI, SCALE},
    {REALS(x.u.p, 3), "−χ_ab p_b", CHI | P0, 0},
    {REALS(x.u.p, 3), "−E_ab h_b", PSI | H_A, 0},
    {REALS(x.u.P, 9), "−χ_am P_mb", CHI | P, 0},
    {REALS(x.u.P, 9), "−z E_ab", PSI, SCALE},
    {REALS(x.u.P, 9), "(h × B_a)_b", PSI | H_A, 0},
    {REALS(x.psi, 10), "S_a c_a ∂_ρ ψ", C, JET | N},
    {REALS(x.psi, 10), "S_a t_a ∂_θ ψ", T, JET | N},
    {REALS(x.psi, 10), "S_a v_a ∂_3 ψ", V, JET | N},
    {REALS(x.psi, 10), "−2 S_a S·χ_a ψ", CHI, JET | N},
    {REALS(x.psi, 10), "−2i S_a S·W_a ψ", W, JET | N},
    {REALS(x.psi, 10), "−2 S_a (f_a + i S·(δ_a × f)) ψ", F, JET | N},
    {REALS(x.gauge.Theta, 1), "z", 0, SCALE},
    {REALS(x.gauge.z, 1), "H/2", 0, SCALE},

    {REALS(G, 6), "n_a ψ̇", THE_REST, 0},
    {REALS(G, 6), "c_a ∂_ρ ψ", C, JET},
    {REALS(G, 6), "t_a ∂_θ ψ", T, JET},
    {REALS(G, 6), "v_a ∂_3 ψ", V, JET},
    {REALS(G, 6), "−2 S·χ_a ψ", CHI, JET},
    {REALS(G, 6), "−2i S·W_a ψ", W, JET},
    {REALS(G, 6), "−2i S·(δ_a × f) ψ", F, JET},
    {REALS(constraints.torsion_n, 3), "ε_cab e_a(n_b) − k_cd n_d", THE_REST, 0},
    {REALS(constraints.torsion_n, 3), "−ε_cab χ_ab", CHI, 0},
    {REALS(constraints.torsion_c, 3), "ε_cab e_a(c_b)", THE_REST, 0},
    {REALS(constraints.torsion_c, 3), "−k_cd c_d", C, K},
    {REALS(constraints.torsion_t, 3), "ε_cab e_a(t_b)", THE_REST, 0},
    {REALS(constraints.torsion_t, 3), "−k_cd t_d", T, K},
    {REALS(constraints.torsion_v, 3), "ε_cab e_a(v_b)", THE_REST, 0},
    {REALS(constraints.torsion_v, 3), "−k_cd v_d", 0, K},
    {REALS(constraints.torsion_v, 3), "cot θ (v × t)_c", V | T, 0},
    {REALS(constraints.T, 3), "ε_cab e_a(f_b)", THE_REST, 0},
    {REALS(constraints.T, 3), "−k_cd f_d", 0, K},
    {REALS(constraints.T, 3), "ε_cab P_ab", P, 0},
    {REALS(constraints.Z, 9), "ε_cab e_a(χ_bd)", THE_REST, 0},
    {REALS(constraints.Z, 9), "ε_cab (Ŵ_a × χ_b)_d − k_cm χ_md", CHI, K},
    {REALS(constraints.Z, 9), "−Θ B_cd", PSI, SCALE},
    {REALS(constraints.Z, 9), "−ε_cdb p_b", P0, 0},
    {REALS(constraints.J, 9), "ε_cab e_a(Ŵ_bd)", THE_REST, 0},
    {REALS(constraints.J, 9), "½ ε_cab (Ŵ_a × Ŵ_b)_d − k_cm Ŵ_md", 0, K},
    {REALS(constraints.J, 9), "−½ ε_cab (χ_a × χ_b)_d", CHI, 0},
    {REALS(constraints.J, 9), "−Θ E_cd", PSI, SCALE},
    {REALS(constraints.J, 9), "δ_cd P_mm − P_dc", P, 0},
    {REALS(constraints.U_p, 3), "ε_cab e_a(p_b)", THE_REST, 0},
    {REALS(constraints.U_p, 3), "−k_cd p_d − ε_cab f_a p_b", P0, K},
    {REALS(constraints.U_p, 3), "−ε_cab χ_am P_bm", CHI | P, 0},
    {REALS(constraints.U_p, 3), "−B_cd h_d", PSI | H_A, 0},
    {REALS(constraints.U_P, 9), "ε_cab e_a(P_bd)", THE_REST, 0},
    {REALS(constraints.U_P, 9), "ε_cab ((Ŵ_a × P_b)_d − f_a P_bd) − k_cm P_md", P, K},
    {REALS(constraints.U_P, 9), "−ε_cab χ_ad p_b", CHI | P0, 0},
    {REALS(constraints.U_P, 9), "−z B_cd", PSI, SCALE},
    {REALS(constraints.U_P, 9), "(E_c × h)_d", PSI | H_A, 0},
    {REALS(constraints.gauge_h, 3), "−e_a(Θ)", THE_REST, 0},
    {REALS(constraints.gauge_h, 3), "h_a", H_A, 0},
    {REALS(constraints.gauge_h, 3), "−Θ f_a", F, SCALE},
    {REALS(constraints.gauge_p, 3), "e_a(z)", THE_REST, 0},
    {REALS(constraints.gauge_p, 3), "Θ p_a", P0, SCALE},
    {REALS(constraints.gauge_p, 3), "−χ_ab h_b", CHI | H_A, 0},
    {REALS(constraints.gauge_P, 9), "e_a(h_b)", THE_REST, 0},
    {REALS(constraints.gauge_P, 9), "Θ P_ab", P, SCALE},
    {REALS(constraints.gauge_P, 9), "−z χ_ab", CHI, SCALE},
    {REALS(constraints.gauge_P, 9), "(Ŵ_a × h)_b", H_A, WHOLE_W},
    {REALS(constraints.gauge_P, 9), "H δ_ab / 2", H, 0},
    {{0, 0}, NULL, 0, 0},
};

void gauss_transport_rate(const Point *x, Point *rate) {
    geometry_rate(&x->u, &x->psi, &x->gauge, &rate->u);
    rate->gauge = (Gauge){.Theta = x->gauge.z, .z = x->gauge.H / 2};
}

const Equations gauss_equations = {
    .groups = GAUSS_GROUPS, .terms = gauss_terms, .point_rate = gauss_transport_rate};
