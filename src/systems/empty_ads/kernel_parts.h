/* What the kernel files of empty anti-de Sitter space share: its fields, to and from their layers.
 */
#ifndef GCFE_SYSTEMS_EMPTY_ADS_KERNEL_PARTS_H
#define GCFE_SYSTEMS_EMPTY_ADS_KERNEL_PARTS_H

#include "kernel/kernel_parts.h"
#include "systems/empty_ads/kernel.h"

/* The first layer of component i of M or y. */
INLINE int layer_of(int first, int i) {
    return first + i * SO32_FIELDS;
}

/* `layers` points into layer 0, and the field starts at the layer `first`. */
INLINE So32 load_so32(size_t apart, const double *layers, int first) {
    So32 u;
    EACH (n, SO32_FIELDS)
        u.all[n] = load(layers + (size_t)(first + so32_layer[n]) * apart);
    return u;
}

INLINE void store_so32(size_t apart, double *layers, int first, const So32 *u) {
    EACH (n, SO32_FIELDS)
        store(layers + (size_t)(first + so32_layer[n]) * apart, u->all[n]);
}

INLINE Latitude latitude_of(const EmptyShell *place) {
    return (Latitude){splat(place->R), splat(place->C)};
}

/* The whole connection, along the slice and along d/dt in units of L. */
INLINE Connection load_connection(size_t apart, const double *layers, Latitude at) {
    Connection u;
    EACH (i, 3) {
        const So32 M = load_so32(apart, layers, layer_of(LAYER_M, i));
        u.M[i] = whole_connection(at, &M, i);
    }
    return u;
}

INLINE So42 load_time_connection(size_t apart, const double *layers, Latitude at) {
    const So32 M_t = load_so32(apart, layers, LAYER_M_T);
    return whole_connection(at, &M_t, ALONG_TIME);
}

/* Fills `rates` with d/dt of the stage's layers, before the boundary condition; with the equatorial
 * mirror, only in the north. `work` holds the rest of the scheme's scratch space. */
void FOR_WIDTH(empty_ads_rates)(const Stage *stage, double *rates, double *work);

#endif
