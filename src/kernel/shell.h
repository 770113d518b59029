/* How a shell, which is all the angular points at one rho, lies in memory.
 *
 * First the geometry, as one `Geometry` or `Connection` of vectors for each vector of points. Then
 * psi, which the transforms need in whole rows, as ten layers. Then what the system adds: its other
 * evolved fields as layers, and whatever else it keeps for each shell. */
#ifndef GCFE_KERNEL_SHELL_H
#define GCFE_KERNEL_SHELL_H

#include "base/memory.h"
#include "grid/sphere.h"
#include "physics/fields.h"

static inline size_t shell_psi(const Sphere *sphere) {
    return GEOMETRY_FIELDS * sphere->points;
}

static inline size_t shell_extras(const Sphere *sphere) {
    return shell_psi(sphere) + WEYL_FIELDS * sphere->layer;
}

/* An odd number of cache lines, so that neighbouring shells do not share cache sets. */
static inline size_t odd_lines(size_t doubles) {
    return (((doubles + LINE_DOUBLES - 1) / LINE_DOUBLES) | 1U) * LINE_DOUBLES;
}

/* Where an evolved field of a point lies. */
static inline size_t shell_index(const Sphere *sphere, int field, size_t point) {
    if (field >= GEOMETRY_FIELDS)
        return shell_psi(sphere) + (size_t)(field - GEOMETRY_FIELDS) * sphere->layer + point;
    const size_t lanes = (size_t)sphere->kernel->lanes, lane = point & (lanes - 1);
    return (point - lane) * GEOMETRY_FIELDS + (size_t)field * lanes + lane;
}

#endif
