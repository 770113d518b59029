/* Format 1 followed scri on a conformal Gauss grid whose ends moved. A checkpoint from such a run
 * opens in this system, which can be looked at, and hands over before its first step. */
#ifndef GCFE_STORE_MOVING_GRID_H
#define GCFE_STORE_MOVING_GRID_H

#include "state/system.h"

extern const System moving_grid_system;

#endif
