/* The table of the systems of equations, and a new simulation in one of them. */
#ifndef GCFE_SYSTEMS_SYSTEMS_H
#define GCFE_SYSTEMS_SYSTEMS_H

#include "data/kinds.h"
#include "state/system.h"

/* Or NULL. */
const System *system_named(const char *name);

/* The one in which complete options start. */
const System *system_of_data(const SimOptions *options);

/* Collective. The kind of data completes the options. */
Sim *sim_new(const SimOptions *options, const UserData *user, Error *error);

#endif
