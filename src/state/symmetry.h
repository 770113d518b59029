/* The symmetries of a state, which let a step leave out the zeros and the southern half.
 *
 * The state is always stored whole. It has a symmetry only if it has it to the last bit, so that is
 * a function of the stored numbers alone, and a restart finds what the run itself uses. A step uses
 * those that its boundary data share, and keeps them exact. Fields that come from elsewhere, and
 * are symmetric but for rounding, are made exactly so when they are made. */
#ifndef GCFE_STATE_SYMMETRY_H
#define GCFE_STATE_SYMMETRY_H

#include "state/state.h"

/* Collective. Those of the present state, or none if the options or the system rule them out. */
Symmetry sim_symmetry(const Sim *sim);

/* Collective. Those that every rank has found. */
Symmetry symmetry_of_all_ranks(Symmetry symmetry);

typedef enum {
    FIELDS_SET,    /* by a user; each real field is judged against its own size */
    FIELDS_DERIVED /* from something that has the symmetries, so that the rest is all rounding */
} NewFields;

/* Collective. Makes those of `candidates` exact that new fields have but for rounding. It comes
 * before they are measured. */
void sim_symmetrise(Sim *sim, Symmetry candidates, NewFields kind);

/* The symmetries, but for rounding, of layers: of a complex field with this spin weight; of a real
 * scalar; and, among `candidates`, of a Point as far as no derivative has gone into it. */
Symmetry field_symmetry(const Sphere *sphere, int weight, const double *field);
Symmetry scalar_symmetry(const Sphere *sphere, const double *layer);
Symmetry frame_symmetry(const Sphere *sphere, Symmetry candidates, const double *layers);

/* Makes symmetries exact in `count` layers. */
void symmetrise_layers(const Sphere *sphere, Symmetry symmetry, Parity parity, int count,
                       double *layers);

#endif
