/* The work on one shell of empty anti-de Sitter space, which is built once for each vector width.
 */
#ifndef GCFE_SYSTEMS_EMPTY_ADS_KERNEL_H
#define GCFE_SYSTEMS_EMPTY_ADS_KERNEL_H

#include "kernel/kernel.h"
#include "physics/parity.h"
#include "systems/empty_ads/equations.h"

/* The layers that follow a shell's Connection. The stages work on these alone. The last thirty are
 * that Connection less the cylinder's, which the last stage turns back into it. */
enum {
    LAYER_PSI = 0,
    LAYER_PHI = LAYER_PSI + WEYL_FIELDS,
    LAYER_M_T = LAYER_PHI + PHI_FIELDS,
    LAYER_Y = LAYER_M_T + SO32_FIELDS,
    LAYER_M = LAYER_Y + 3 * SO32_FIELDS,
    EMPTY_LAYERS = LAYER_M + 3 * SO32_FIELDS,
};

/* The layer of each component. Neighbours pair up into complex fields of spin weight 0 or -1. */
static const int so32_layer[SO32_FIELDS] = {0, 1, 2, 3, 4, 6, 7, 5, 8, 9};
static const int phi_layer[PHI_FIELDS] = {0, 2, 3, 1, 4, 5};

/* The parities of physics/parity.h, in the order of the layers. Im phi and y are axial. */
#define SO32_BITS(V) ((V) << 1 | ((V)&1) << 4 | ((V)&6) << 5 | (~(V)&1) << 5 | (~(V)&6) << 7)
#define SO32_ALONG(V, direction) ((V) == (direction) ? SO32_BITS(V) ^ 0x3ff : SO32_BITS(V))
#define ONE_FORM_BITS(V) (SO32_BITS(V) | SO32_ALONG(V, 2) << 10 | SO32_ALONG(V, 4) << 20)
#define PHI_BITS(V) (((V)&1) | ((V)&6) << 1 | (~(V)&1) << 1 | (~(V)&6) << 3)
#define AUXILIARY_BITS(V) (PHI_BITS(V) | SO32_BITS(V) << 6 | (ONE_FORM_BITS(V) ^ 0x3fffffff) << 16)

/* Of the layers before LAYER_M, and of those from there on. */
#define EVOLVED_LAYER_PARITY parity_join(WEYL_PARITY, WEYL_FIELDS, PARITY_OF(AUXILIARY_BITS))
#define M_LAYER_PARITY PARITY_OF(ONE_FORM_BITS)

typedef struct {
    double R, C;          /* sin rho and cos rho */
    double L;             /* sqrt(-3 / lambda), the unit of s and of psi */
    double radial_bound;  /* on the eigenvalues of d/drho */
    double angular_bound; /* and on those of the derivatives on the unit sphere */
} EmptyShell;

/* What Stage.own points to. */
typedef struct {
    EmptyShell shell;
    const bool *odd; /* by layer */
    double dissipation;

    /* On scri, the layers of a ScriPoint at the stage's time and at its output's. Else NULL. */
    const double *scri, *next_scri;

    /* For sim:terms, whose stage outruns its plan: scri's data go on by this many times their
     * change, and the output gets its Connection. */
    double overrun;
} EmptyStage;

/* In layers, beyond sphere->work doubles. */
enum { EMPTY_WORK_LAYERS = 4 * EMPTY_LAYERS };

typedef struct {
    void (*stage)(const Stage *stage);

    /* Fills the layers of M from the Connection, and folds the shell into the summary. */
    void (*measure)(const Sphere *sphere, const EmptyShell *place, double *shell, Summary *summary);

    /* The whole M_t, as SO42_FIELDS layers. */
    void (*time_vector)(const Sphere *sphere, const EmptyShell *place, const double *shell,
                        double *layers);
} EmptyKernel;

DECLARE_WIDTHS(extern const EmptyKernel, empty_ads_kernel)

#endif
