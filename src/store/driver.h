/* An HDF5 file driver that keeps the file on a Disk. HDF5 then never meets a failed write, which
 * it does not survive; it takes no lock; and its flushes reach the file in a safe order.
 *
 * HDF5's own mode for a file that is read while it grows, single-writer/multiple-reader, will not
 * do for a recording: it shuts out plain readers such as h5py's default and h5dump, and the file of
 * a writer that was killed cannot be appended to. */
#ifndef GCFE_STORE_DRIVER_H
#define GCFE_STORE_DRIVER_H

#include "store/disk.h"

#include <hdf5.h>

/* A new file access property list. The disk must outlive the file. */
hid_t driver_access(Disk *disk);

#endif
