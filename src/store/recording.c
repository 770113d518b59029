#include "store/recording.h"

#include "data/kinds.h"
#include "grid/ranks.h"
#include "store/layout.h"
#include "store/provenance.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LIST_CHUNK = 256 };

static void create_list(Archive *archive, const char *path, ValueType type) {
    dataset_create(archive, path, type, (Shape){1, {0}}, (Shape){1, {LIST_CHUNK}});
}

static void create_field(Recording *recording, const Quantity *field) {
    const hsize_t *size = recording->slice.size;
    dataset_create(&recording->archive, object_path("fields", field->name).text,
                   field->is_complex ? VALUE_COMPLEX : VALUE_DOUBLE,
                   (Shape){4, {0, size[0], size[1], size[2]}},
                   (Shape){4, {1, (hsize_t)recording->shells, size[1], size[2]}});
}

bool recording_start(Recording *recording, const Sim *sim, const char *path, QuantityList fields,
                     bool overwrite, Error *error) {
    *recording = (Recording){.slice = field_shape(sim), .shells = shells_in_block(sim)};
    Archive *archive = &recording->archive;
    const hsize_t nrho = recording->slice.size[0];
    if (ranks_index() == 0)
        archive_create(archive, path, ARCHIVE_GROWING, overwrite);
    create_list(archive, "s", VALUE_DOUBLE); /* first, so that a commit updates it last */
    create_list(archive, "steps", VALUE_INT64);
    create_list(archive, "branch", VALUE_INT);
    create_list(archive, "anchored", VALUE_INT);
    dataset_create(archive, "rho_by_row", VALUE_DOUBLE, (Shape){2, {0, nrho}},
                   (Shape){2, {1, nrho}});
    provenance_write(archive, sim, RECORDING_FORMAT, RECORDING_VERSION);
    archive_put_text(archive, "fields", "axes", "s rho theta phi");
    for (int i = 0; i < fields.count; i++)
        create_field(recording, fields.at[i]);
    return archive_agree(archive, error);
}

void recording_label(Recording *recording, double fingerprint) {
    archive_put(&recording->archive, "/", "fingerprint", VALUE_DOUBLE, &fingerprint);
}

static void refuse(Archive *archive, const char *reason, const char *detail) {
    if (archive_active(archive))
        archive->failed = !FAIL(&archive->error, "cannot append to \"%.600s\": %s%s",
                                disk_path(archive->disk), reason, detail);
}

static void read_item(Archive *archive, const char *path, ValueType type, hsize_t row, void *item) {
    const Shape list = {1, {dataset_shape(archive, path).size[0]}};
    dataset_read(archive, path, type, list, (Slab){.start = {row}, .count = 1}, item);
}

static void check_format(Archive *archive) {
    char format[64] = "";
    int version = 0;
    if (archive_active(archive) && H5Aexists(archive->file, "format") > 0)
        archive_get_text(archive, "/", "format", format, sizeof format);
    if (strcmp(format, RECORDING_FORMAT) != 0 || dataset_shape(archive, "s").rank != 1)
        refuse(archive, "it is not a recording", "");
    archive_get(archive, "/", "format_version", VALUE_INT, &version);
    if (version > RECORDING_VERSION)
        refuse(archive, "a later version of gcfe wrote it", "");
}

/* The hand-over to the anchored gauge lays out a new grid in rho, and keeps these options. */
static bool outlasts_hand_over(const char *name) {
    static const char *const kept[] = {"m", "a", "lambda", "ntheta", "nphi"};
    for (size_t i = 0; i < sizeof kept / sizeof *kept; i++)
        if (strcmp(name, kept[i]) == 0)
            return true;
    return false;
}

/* The last version of checkpoints whose options the recording has. */
static int options_version(const Archive *archive, const SimOptions *now) {
    int version = CHECKPOINT_VERSION;
    Option option;
    for (int i = 0; data_option(data_kind(now->data), i, &option); i++)
        if (option.since > 1 &&
            H5Aexists_by_name(archive->file, "options", option.name, H5P_DEFAULT) <= 0)
            version = int_min(version, option.since - 1);
    return version;
}

static void check_run(Archive *archive, const SimOptions *now, bool across_hand_over) {
    static const char *const OTHER_RUN = "it holds another run, with a different ";
    if (!archive_active(archive))
        return;
    SimOptions then = *now; /* for those that an old file lacks */
    provenance_read_options(archive, options_version(archive, now), &then);
    if (strcmp(then.data, now->data) != 0)
        refuse(archive, OTHER_RUN, "kind of data");
    Option option;
    for (int i = 0; data_option(data_kind(now->data), i, &option); i++) {
        const double a = option_value(&then, &option), b = option_value(now, &option);
        if (a != b && !(isnan(a) && isnan(b)) &&
            (!across_hand_over || outlasts_hand_over(option.name)))
            refuse(archive, OTHER_RUN, option.name);
    }
    if (!across_hand_over && (then.rho[0] != now->rho[0] || then.rho[1] != now->rho[1]))
        refuse(archive, OTHER_RUN, "range of rho");
}

static herr_t list_name(hid_t group, const char *name, const H5L_info_t *link, void *context) {
    (void)group, (void)link;
    Error *list = context;
    const size_t used = strlen(list->message);
    (void)snprintf(list->message + used, sizeof list->message / 4 - used, " %s", name);
    return 0;
}

static void check_fields(Recording *recording, QuantityList fields) {
    Archive *archive = &recording->archive;
    if (!archive_active(archive))
        return;
    const hid_t group = H5Gopen2(archive->file, "fields", H5P_DEFAULT);
    Error names = {.message = ""};
    hsize_t count = 0;
    H5Literate(group, H5_INDEX_NAME, H5_ITER_INC, &count, list_name, &names);
    H5Gclose(group);
    bool same = count == (hsize_t)fields.count;
    for (int i = 0; i < fields.count; i++) {
        const Shape shape = dataset_shape(archive, object_path("fields", fields.at[i]->name).text);
        same = same && shape.rank == 4 && shape.size[0] >= recording->rows &&
               memcmp(shape.size + 1, recording->slice.size, 3 * sizeof(hsize_t)) == 0;
    }
    if (!same)
        refuse(archive, "the fields must be those that it has:", names.message);
}

/* Version 0.1 wrote no such list, and had no anchored gauge. */
static bool begins_anchored(Recording *recording) {
    Archive *archive = &recording->archive;
    int anchored = 0;
    if (dataset_shape(archive, "anchored").rank > 0) {
        read_item(archive, "anchored", VALUE_INT, 0, &anchored);
        return anchored != 0;
    }
    int *zeros = archive_allocate(archive, recording->rows, sizeof *zeros);
    create_list(archive, "anchored", VALUE_INT);
    dataset_write(archive, "anchored", VALUE_INT, (Slab){.count = recording->rows}, zeros);
    free(zeros);
    return false;
}

bool recording_resume(Recording *recording, const Sim *sim, const char *path, QuantityList fields,
                      bool anchored, Stamp *last, Error *error) {
    *recording = (Recording){.slice = field_shape(sim), .shells = shells_in_block(sim)};
    Archive *archive = &recording->archive;
    if (ranks_index() == 0)
        archive_reopen(archive, path);
    check_format(archive);
    recording->rows = dataset_shape(archive, "s").size[0];
    recording->slice.size[0] = dataset_shape(archive, "rho_by_row").size[1];
    check_run(archive, sim_options(sim), begins_anchored(recording) || anchored);
    check_fields(recording, fields);
    read_item(archive, "s", VALUE_DOUBLE, recording->rows - 1, &last->s);
    read_item(archive, "steps", VALUE_INT64, recording->rows - 1, &last->steps);
    read_item(archive, "branch", VALUE_INT, recording->rows - 1, &last->branch);
    if (archive_active(archive) && H5Aexists(archive->file, "fingerprint") > 0)
        archive_get(archive, "/", "fingerprint", VALUE_DOUBLE, &recording->fingerprint);
    ranks_broadcast(&recording->fingerprint, sizeof recording->fingerprint, 0);
    ranks_broadcast(last, sizeof *last, 0);
    ranks_broadcast(&recording->slice, sizeof recording->slice, 0);
    return archive_agree(archive, error);
}

void recording_write(Recording *recording, const char *name, bool is_complex, int first, int count,
                     const double *values) {
    const Slab slab = {
        .axis = 1, .start = {recording->rows, (hsize_t)first}, .count = (hsize_t)count};
    dataset_write(&recording->archive, object_path("fields", name).text,
                  is_complex ? VALUE_COMPLEX : VALUE_DOUBLE, slab, values);
}

bool recording_commit(Recording *recording, const Stamp *stamp, const double *rho, Error *error) {
    Archive *archive = &recording->archive;
    const Slab row = {.start = {recording->rows}, .count = 1};
    dataset_write(archive, "rho_by_row", VALUE_DOUBLE, row, rho);
    dataset_write(archive, "anchored", VALUE_INT, row, &stamp->anchored);
    dataset_write(archive, "branch", VALUE_INT, row, &stamp->branch);
    dataset_write(archive, "steps", VALUE_INT64, row, &stamp->steps);
    dataset_write(archive, "s", VALUE_DOUBLE, row, &stamp->s);
    archive_flush(archive);
    recording->rows++;
    return archive_agree(archive, error);
}

/* Every row is already committed, and a half-written one must not be. */
void recording_close(Recording *recording) {
    archive_release(&recording->archive);
}
