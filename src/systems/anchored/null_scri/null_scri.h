/* Null scri as the outer edge of the anchored gauge. */
#ifndef GCFE_SYSTEMS_ANCHORED_NULL_SCRI_NULL_SCRI_H
#define GCFE_SYSTEMS_ANCHORED_NULL_SCRI_NULL_SCRI_H

#include "systems/anchored/null_scri/state.h"

extern const System null_scri_system;

#endif
