/* An HDF5 file driver that keeps the file on a Disk. HDF5 then never meets a failed write, which
 * it does not survive; it takes no lock; and its flushes reach the file in a safe order. */
#ifndef GCFE_STORE_DRIVER_H
#define GCFE_STORE_DRIVER_H

#include "store/disk.h"

#include <hdf5.h>

/* A new file access property list. The disk must outlive the file. */
hid_t driver_access(Disk *disk);

#endif
