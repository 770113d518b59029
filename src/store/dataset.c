#include "store/dataset.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_CHUNK_VALUES = 1 << 17 };

static void create(Archive *archive, const char *path, hid_t type, Shape shape, Shape chunk) {
    Shape most = shape;
    if (shape.size[0] == 0)
        most.size[0] = H5S_UNLIMITED;
    const hid_t space = H5Screate_simple(shape.rank, shape.size, most.size);
    archive_make_groups(archive, path);
    const hid_t creation = archive_object_properties(H5P_DATASET_CREATE);
    H5Pset_chunk(creation, chunk.rank, chunk.size);
    if (shape.size[0] > 0 || shape.rank > 1)
        H5Pset_fletcher32(creation);
    const hid_t set =
        H5Dcreate2(archive->file, path, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    archive_check(archive, H5Dclose(set), path);
    H5Pclose(creation);
    H5Sclose(space);
}

void dataset_create(Archive *archive, const char *path, ValueType type, Shape shape, Shape chunk) {
    if (!archive_active(archive))
        return;
    const hid_t stored = archive_type(type);
    create(archive, path, stored, shape, chunk);
    H5Tclose(stored);
}

static Shape shape_of(hid_t set) {
    Shape shape = {0};
    const hid_t space = H5Dget_space(set);
    const int rank = H5Sget_simple_extent_ndims(space);
    if (rank > 0 && rank <= MAX_RANK)
        shape.rank = H5Sget_simple_extent_dims(space, shape.size, NULL);
    H5Sclose(space);
    return shape;
}

/* Reads the slab into `in`, or else writes it from `out`. */
static herr_t transfer(hid_t set, hid_t type, Slab slab, void *in, const void *out) {
    Shape part = shape_of(set);
    for (int axis = 0; axis <= slab.axis; axis++)
        part.size[axis] = axis < slab.axis ? 1 : slab.count;
    const hid_t space = H5Dget_space(set), memory = H5Screate_simple(part.rank, part.size, NULL);
    herr_t status = H5Sselect_hyperslab(space, H5S_SELECT_SET, slab.start, NULL, part.size, NULL);
    if (status >= 0 && slab.count > 0)
        status = in ? H5Dread(set, type, memory, space, H5P_DEFAULT, in)
                    : H5Dwrite(set, type, memory, space, H5P_DEFAULT, out);
    H5Sclose(memory);
    H5Sclose(space);
    return status;
}

static void write_slab(Archive *archive, const char *path, hid_t type, Slab slab,
                       const void *data) {
    const hid_t set = H5Dopen2(archive->file, path, H5P_DEFAULT);
    Shape shape = shape_of(set);
    const hsize_t end = slab.start[0] + (slab.axis == 0 ? slab.count : 1);
    if (end > shape.size[0]) {
        shape.size[0] = end;
        archive_check(archive, H5Dset_extent(set, shape.size), path);
    }
    archive_check(archive, transfer(set, type, slab, NULL, data), path);
    archive_check(archive, H5Dclose(set), path);
}

void dataset_write(Archive *archive, const char *path, ValueType type, Slab slab,
                   const void *data) {
    if (!archive_active(archive))
        return;
    const hid_t memory = archive_type(type);
    write_slab(archive, path, memory, slab, data);
    H5Tclose(memory);
}

/* Closes the type. */
static void put(Archive *archive, const char *path, hid_t type, Shape shape, const void *data) {
    Shape chunk = shape;
    hsize_t row = 1;
    for (int axis = 1; axis < shape.rank; axis++)
        row *= shape.size[axis];
    if (row > 0 && chunk.size[0] * row > MOST_CHUNK_VALUES)
        chunk.size[0] = MOST_CHUNK_VALUES / row;
    if (chunk.size[0] == 0)
        chunk.size[0] = 1;
    create(archive, path, type, shape, chunk);
    write_slab(archive, path, type, (Slab){.count = shape.size[0]}, data);
    H5Tclose(type);
}

void dataset_put(Archive *archive, const char *path, ValueType type, Shape shape,
                 const void *data) {
    if (archive_active(archive))
        put(archive, path, archive_type(type), shape, data);
}

/* Closes the type. */
static void read_slab(Archive *archive, const char *path, hid_t type, Shape shape, Slab slab,
                      void *data) {
    const hid_t set = H5Dopen2(archive->file, path, H5P_DEFAULT);
    const Shape found = shape_of(set);
    const bool fits =
        found.rank == shape.rank && memcmp(found.size, shape.size, sizeof shape.size) == 0;
    archive_check(archive, fits ? transfer(set, type, slab, data, NULL) : -1, path);
    H5Dclose(set);
    H5Tclose(type);
}

void dataset_read(Archive *archive, const char *path, ValueType type, Shape shape, Slab slab,
                  void *data) {
    if (archive_active(archive))
        read_slab(archive, path, archive_type(type), shape, slab, data);
}

void dataset_get(Archive *archive, const char *path, ValueType type, Shape shape, void *data) {
    dataset_read(archive, path, type, shape, (Slab){.count = shape.size[0]}, data);
}

Shape dataset_shape(Archive *archive, const char *path) {
    if (!archive_active(archive))
        return (Shape){0};
    const hid_t set = H5Dopen2(archive->file, path, H5P_DEFAULT);
    const Shape shape = shape_of(set);
    H5Dclose(set);
    return shape;
}

void dataset_put_lines(Archive *archive, const char *path, Lines lines) {
    if (archive_active(archive) && lines.count > 0)
        put(archive, path, archive_text_type(lines.width), (Shape){1, {lines.count}}, lines.text);
}

Lines dataset_get_lines(Archive *archive, const char *path) {
    const Shape shape = dataset_shape(archive, path);
    if (shape.rank != 1 || shape.size[0] == 0)
        return (Lines){0};
    const hid_t set = H5Dopen2(archive->file, path, H5P_DEFAULT), stored = H5Dget_type(set);
    Lines lines = {.count = shape.size[0], .width = H5Tget_size(stored) + 1};
    H5Tclose(stored);
    H5Dclose(set);
    if (lines.count <= disk_size(archive->disk) / lines.width)
        lines.text = calloc(lines.count, lines.width);
    if (!lines.text) {
        archive_check(archive, -1, path);
        return (Lines){0};
    }
    read_slab(archive, path, archive_text_type(lines.width), shape, (Slab){.count = lines.count},
              lines.text);
    return lines;
}
