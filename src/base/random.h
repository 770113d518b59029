/* Random numbers as a function of a key and a counter. With no generator state, they do not
 * depend on threads, ranks or restarts. */
#ifndef GCFE_BASE_RANDOM_H
#define GCFE_BASE_RANDOM_H

#include <stdint.h>

/* A new key, by the mixing function of SplitMix64. */
static inline uint64_t random_key(uint64_t key, uint64_t counter) {
    uint64_t x = key + (counter + 1) * 0x9e3779b97f4a7c15U;
    x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9U;
    x = (x ^ (x >> 27U)) * 0x94d049bb133111ebU;
    return x ^ (x >> 31U);
}

/* Uniform in [-1, 1). */
static inline double random_uniform(uint64_t key, uint64_t counter) {
    return (double)(random_key(key, counter) >> 11U) * 0x1p-52 - 1;
}

#endif
