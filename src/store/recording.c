#include "store/recording.h"

#include "grid/ranks.h"
#include "store/layout.h"
#include "store/provenance.h"

#include <stdlib.h>

enum { LIST_CHUNK = 256 };

static void create_list(Archive *archive, const char *path, ValueType type) {
    dataset_create(archive, path, type, (Shape){1, {0}}, (Shape){1, {LIST_CHUNK}});
}

void recording_start(Recording *recording, const Sim *sim, const char *path, bool overwrite) {
    *recording = (Recording){.slice = field_shape(sim), .shells = shells_in_block(sim)};
    Archive *archive = &recording->archive;
    const hsize_t nrho = recording->slice.size[0];
    if (ranks_index() == 0)
        archive_create(archive, path, ARCHIVE_GROWING, overwrite);
    create_list(archive, "s", VALUE_DOUBLE); /* first, so that a commit updates it last */
    create_list(archive, "steps", VALUE_INT64);
    create_list(archive, "branch", VALUE_INT);
    dataset_create(archive, "rho_by_row", VALUE_DOUBLE, (Shape){2, {0, nrho}},
                   (Shape){2, {1, nrho}});
    provenance_write(archive, sim, RECORDING_FORMAT, RECORDING_VERSION);
    archive_put_text(archive, "fields", "axes", "s rho theta phi");
}

void recording_add_field(Recording *recording, const char *name, bool is_complex) {
    const hsize_t *size = recording->slice.size;
    dataset_create(&recording->archive, object_path("fields", name).text,
                   is_complex ? VALUE_COMPLEX : VALUE_DOUBLE,
                   (Shape){4, {0, size[0], size[1], size[2]}},
                   (Shape){4, {1, (hsize_t)recording->shells, size[1], size[2]}});
}

void recording_write(Recording *recording, const char *name, bool is_complex, int first, int count,
                     const double *values) {
    const Slab slab = {
        .axis = 1, .start = {recording->rows, (hsize_t)first}, .count = (hsize_t)count};
    dataset_write(&recording->archive, object_path("fields", name).text,
                  is_complex ? VALUE_COMPLEX : VALUE_DOUBLE, slab, values);
}

bool recording_commit(Recording *recording, const Sim *sim, int branch, Error *error) {
    Archive *archive = &recording->archive;
    const Slab row = {.start = {recording->rows}, .count = 1};
    double *rho = provenance_points(archive, sim, sim_rho, sim_options(sim)->nrho);
    dataset_write(archive, "rho_by_row", VALUE_DOUBLE, row, rho);
    free(rho);
    dataset_write(archive, "branch", VALUE_INT, row, &branch);
    dataset_write(archive, "steps", VALUE_INT64, row, &(int64_t){sim_steps(sim)});
    dataset_write(archive, "s", VALUE_DOUBLE, row, &(double){sim_time(sim)});
    archive_flush(archive);
    recording->rows++;
    return archive_agree(archive, error);
}

/* Every row is already committed, and a half-written one must not be. */
void recording_close(Recording *recording) {
    Error ignored;
    if (recording->archive.disk)
        disk_sync(recording->archive.disk, &ignored);
    archive_release(&recording->archive);
}
