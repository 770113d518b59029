/* An equation at one place, term by term. */
#ifndef GCFE_DEBUG_TERMS_H
#define GCFE_DEBUG_TERMS_H

#include "measure/inspect.h"
#include "state/system.h"

enum { MOST_TERMS = 24 };

typedef struct {
    double complex sum; /* the rate of a field, or the value of a constraint */
    int count;
    const char *text[MOST_TERMS];
    double complex value[MOST_TERMS];
} Terms;

/* Collective. Without `split` it finds only the sum. */
bool sim_terms(const Sim *sim, const Quantity *quantity, const Places *place,
               const WaveSource *waves, bool split, Terms *terms, Error *error);

#endif
