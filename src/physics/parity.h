/* How the fields change under the two reflections that a run may be symmetric in: phi -> -phi,
 * which reverses e_3, and theta -> pi - theta, which reverses e_2. A component changes sign once
 * for each index along the reversed vector, and W once more, since it is a rotation. Both
 * reflections conjugate a spin-weighted field, and the second multiplies it by (-1)^weight. */
#ifndef GCFE_PHYSICS_PARITY_H
#define GCFE_PHYSICS_PARITY_H

#include "physics/so42.h"

#include <stdint.h>

/* Bit i is set if real i changes sign. In axisymmetry those of `twist` vanish without twist. */
typedef struct {
    uint64_t twist, equator;
} Parity;

/* In these, V is the bit of the reversed vector among the three of the triad. */
#define VECTOR_ALONG(V, direction) ((V) == (direction) ? (V) ^ 7 : (V))
#define TENSOR_BITS(V) ((V) | VECTOR_ALONG(V, 2) << 3 | VECTOR_ALONG(V, 4) << 6)
#define GEOMETRY_BITS(V)                                            \
    ((V) | TENSOR_BITS(V) << 3 | (V) << 12 | TENSOR_BITS(V) << 15 | \
     (TENSOR_BITS(V) ^ 0x1ff) << 24 | (V) << 33 | TENSOR_BITS(V) << 36)
#define GAUGE_BITS(V) ((V) << 2)
#define SO42_BITS(V) ((V) << 1 | (V) << 5 | ((V) ^ 7) << 8 | (V) << 12)
#define SO42_ALONG(V, direction) ((V) == (direction) ? SO42_BITS(V) ^ 0x7fff : SO42_BITS(V))
#define CONNECTION_BITS(V) (SO42_BITS(V) | SO42_ALONG(V, 2) << 15 | SO42_ALONG(V, 4) << 30)
#define SOURCE_BITS(V) (SO42_BITS(V) | CONNECTION_BITS(V) << 15)
#define PARITY_OF(BITS) ((Parity){BITS(UINT64_C(4)), BITS(UINT64_C(2))})

#define GEOMETRY_PARITY PARITY_OF(GEOMETRY_BITS)
#define GAUGE_PARITY PARITY_OF(GAUGE_BITS)
#define SO42_PARITY PARITY_OF(SO42_BITS)
#define CONNECTION_PARITY PARITY_OF(CONNECTION_BITS)
#define SOURCE_PARITY PARITY_OF(SOURCE_BITS)
#define WEYL_PARITY ((Parity){0x2aa, 0x266})

/* Of one complex field. */
INLINE Parity spin_parity(int weight) {
    return (Parity){2, weight % 2 ? 1 : 2};
}

/* Of `count` reals and those that follow them. */
INLINE Parity parity_join(Parity first, int count, Parity second) {
    return (Parity){first.twist | second.twist << count, first.equator | second.equator << count};
}

INLINE bool has_bit(uint64_t bits, int i) {
    return bits >> i & 1;
}

#endif
