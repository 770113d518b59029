/* The geometry of timelike scri, from the wave that deforms it. It knows no system of equations.
 *
 * Scri's metric is -dt^2 / L^2 + exp(2h), where L = sqrt(-3 / lambda), h is symmetric and
 * trace-free on the unit sphere, and the wave is h_22 - i h_23. There I = (0, 0, (-1/L, 0, 0), 0).
 * The structure equations then give the connection along scri, and the odd part of psi, o_k =
 * (psi_k - conj psi_(4-k)) / 2, which is scri's Cotton tensor. */
#ifndef GCFE_SCRI_DEFORMATION_H
#define GCFE_SCRI_DEFORMATION_H

#include "grid/sphere.h"
#include "physics/connection.h"

/* At one point. The connection's components are T along d/dt, M_2 and M_3. */
typedef union {
    struct {
        Connection connection;
        Weyl odd;
    };
    real all[GEOMETRY_FIELDS + WEYL_FIELDS];
} ScriPoint;

enum { SCRI_FIELDS = GEOMETRY_FIELDS + WEYL_FIELDS, WAVE_SAMPLES = 11 };

INLINE Tractor scri_tractor(double L) {
    return (Tractor){.h = {splat(-1 / L)}};
}

/* The wave at equally spaced times. Its derivatives are those of the polynomial through them. */
typedef struct {
    double first, spacing;
    double *layers; /* two for each sample, and room for a third */
} WaveSamples;

enum { SAMPLE_LAYERS = 3 };

/* Replaces each sample by the three components of exp(h) - 1. */
void deformation_exponentiate(const Sphere *sphere, const WaveSamples *samples);

/* The doubles of scratch space for deformation_geometry. */
size_t deformation_work(const Sphere *sphere);

/* Fills the SCRI_FIELDS layers of a ScriPoint at the time t, from exponentiated samples. */
void deformation_geometry(const Sphere *sphere, const WaveSamples *samples, double L, double t,
                          double *layers, double *memory);

/* The same with no wave, when scri is Einstein's cylinder. */
void deformation_none(const Sphere *sphere, double L, double *layers);

#endif
