/* The work on one shell in the conformal Gauss gauge, which is built once for each vector width.
 * After psi a shell has one layer of light speeds. */
#ifndef GCFE_SYSTEMS_GAUSS_KERNEL_H
#define GCFE_SYSTEMS_GAUSS_KERNEL_H

#include "kernel/kernel.h"

static inline size_t shell_speed(const Sphere *sphere) {
    return shell_extras(sphere);
}

/* The boundary condition of an end shell. Its arrays are complex fields. The stage's boundary field
 * is the slow mode's datum less the slow mode. */
typedef struct {
    bool right;
    EdgeTargets targets;
    bool type_d; /* the background is that of a type D field, not light_background */
    bool turned; /* the mirror takes phi to -phi */
    double complex reflection[2][2];
    double strength; /* 1 / (corner weight times spacing) */
    const double *wave, *light_background, *slow_background;
} Edge;

/* What Stage.own points to. */
typedef struct {
    const double *gauge;               /* six layers, at s = 0 */
    double flux_scale[STENCIL_FLUXES]; /* the dissipation's strength over the spacing */
    const Edge *edge;                  /* or NULL */
} GaussStage;

static inline const GaussStage *gauss_of(const Stage *stage) {
    return stage->own;
}

/* The geometry obeys ODEs, so a stage can work it out again from the step's start and the earlier
 * stages' psi, and need not keep it. That pays where arithmetic is cheap, with eight lanes, and
 * where memory is slow, with shells too large for a core's cache. */
static inline bool redoes_geometry(const Sphere *sphere) {
    return sphere->kernel->lanes == 8 || sphere->points >= 512;
}

/* Bounds on the eigenvalues of a shell's derivatives. */
typedef struct {
    double radial, angular;
    bool by_l; /* the second goes with the larger of |t| and |v|, and not with the norm of both */
} Wavenumbers;

typedef struct {
    void (*stage)(const Stage *stage);

    /* Fills the shell's light speeds, and folds the shell into `summary`. */
    void (*measure)(const Sphere *sphere, Symmetry symmetry, double *shell, Wavenumbers most,
                    Summary *summary);
} GaussKernel;

DECLARE_WIDTHS(extern const GaussKernel, gauss_kernel)

#endif
