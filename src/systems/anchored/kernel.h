/* The work on one shell in the anchored gauge, which is built once for each vector width. After psi
 * a shell has six layers of the tractor I, then the coefficients of the gauge driver. */
#ifndef GCFE_SYSTEMS_ANCHORED_KERNEL_H
#define GCFE_SYSTEMS_ANCHORED_KERNEL_H

#include "kernel/kernel.h"
#include "physics/parity.h"
#include "systems/anchored/gauge_driver.h"

static inline size_t shell_tractor(const Sphere *sphere) {
    return shell_extras(sphere);
}

static inline size_t shell_driver(const Sphere *sphere) {
    return shell_tractor(sphere) + GAUGE_FIELDS * sphere->layer;
}

static inline Parity psi_and_tractor_parity(void) {
    return parity_join(WEYL_PARITY, WEYL_FIELDS, GAUGE_PARITY);
}

/* Im psi_2 and psi_3, through which an edge damps its constraints. */
enum { FIRST_DAMPED = 5, DAMPED_FIELDS = 3 };

/* An outer edge's boundary condition, in one vector width. */
typedef struct {
    /* Adds the penalties of some rows to the stage's output, or to the layers of psi's rate.
     * `source` has a Source for each vector of points. */
    void (*penalise)(const Stage *stage, Range rows, const double *source, double *weyl_rate);

    /* Optional. Completes the stage's boundary_rate; `work` holds sphere->work doubles. */
    void (*finish)(const Stage *stage, double *work);
} EdgeKernel;

/* What Stage.own points to. The gauge source is
 * A = (1 - ramp) first source + ramp (spherical part + gauge driver). */
typedef struct {
    const GaugeDriver *driver;
    double driver_strength; /* by shell; the coefficients that a shell keeps have it in them */
    double driver_gain;     /* a rate, by which those are multiplied */
    double ramp;
    const double *const *first_source; /* the layers of each neighbour, while ramp < 1 */
    const double *spherical;           /* two So42: the spherical part, and its d/dx */
    const double *tractor_rate;        /* a Tractor to add to the rate of I, or NULL */
    double speed;                      /* v */
    double dissipation;                /* its strength times its alpha */
    const double *damping;             /* layers to add to the rates of the damped fields */
    double damping_weight;             /* of the first of those */
    double margin;                     /* of Summary.inflow */

    const EdgeKernel *edge; /* NULL but on the last shell */
    const void *edge_plan;
    double edge_strength; /* 1 / (corner weight times spacing) */
} AnchoredStage;

static inline const AnchoredStage *anchored_of(const Stage *stage) {
    return stage->own;
}

typedef struct {
    /* The speeds that the last stage sums up stand for the new state's. */
    void (*stage)(const Stage *stage);

    /* Fills a shell's gauge driver from its connection. */
    void (*fill_driver)(const Sphere *sphere, const GaugeDriver *driver, double strength,
                        double *shell, double *work);

    /* M_t, as layers. */
    void (*time_vector)(const Stage *stage, double *layers);
} AnchoredKernel;

DECLARE_WIDTHS(extern const AnchoredKernel, anchored_kernel)

#endif
