/* Rank 0 reads each part and shares it, so the file need not be visible to the others. */
#include "data/kinds.h"
#include "evolve/boundary.h"
#include "evolve/life.h"
#include "grid/ranks.h"
#include "store/checkpoint.h"
#include "store/layout.h"
#include "store/moving_grid.h"
#include "store/provenance.h"
#include "store/seal.h"
#include "systems/systems.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Collective. Gives all ranks what rank 0 has read, or else its failure. */
static bool share(Archive *archive, void *data, size_t bytes, Error *error) {
    if (!archive_agree(archive, error))
        return false;
    if (bytes > 0)
        ranks_broadcast(data, bytes, 0);
    return true;
}

static const char *seal_objection(const Disk *disk, SealState seal) {
    switch (seal) {
    case SEAL_BROKEN:
        return "its checksum does not match, so it is damaged or was altered";
    case SEAL_TRUNCATED:
        return "it is truncated";
    case SEAL_EARLY:
        return seal_finds_format(disk, RECORDING_FORMAT)
                   ? "it is a recording; only a checkpoint, from sim:save, can be loaded"
                   : "it is not a gcfe checkpoint, or another program has rewritten it";
    case SEAL_FOREIGN:
        return "it is not an HDF5 file, so not a gcfe checkpoint";
    case SEAL_UNREADABLE:
        return "the disk cannot read it";
    default:
        return NULL;
    }
}

/* Of a file with no seal, only the label is read, to say what it is. */
static bool check_label(Archive *archive, bool sealed, Error *why) {
    char format[64], program[64];
    int version = 0;
    archive_open(archive);
    archive_get_text(archive, "/", "format", format, sizeof format);
    archive_get(archive, "/", "format_version", VALUE_INT, &version);
    archive_get_text(archive, "/", "program", program, sizeof program);
    if (strcmp(format, CHECKPOINT_FORMAT) != 0)
        return FAIL(why, "it is not a gcfe checkpoint, or it is damaged");
    if (version > CHECKPOINT_VERSION)
        return FAIL(why,
                    "it has the newer format version %d, written by %s, and this program reads "
                    "up to version %d",
                    version, program, CHECKPOINT_VERSION);
    if (!sealed)
        return FAIL(why, "its checksum is missing, so it was altered or truncated");
    return version >= 1 || FAIL(why, "its format version is not valid");
}

static void open_checkpoint(Archive *archive, const char *path) {
    archive->disk = disk_open(path, &archive->error);
    archive->failed = !archive->disk;
    if (archive->failed)
        return;
    Error why;
    const SealState seal = seal_examine(archive->disk);
    const char *objection = seal_objection(archive->disk, seal);
    if (objection || !check_label(archive, seal == SEAL_INTACT, &why)) {
        archive->failed = true;
        error_set(&archive->error, "cannot load \"%.700s\": %.250s", path,
                  objection ? objection : why.message);
    }
}

/* Collective. Reads a table of doubles if there is one. The caller frees it. */
static bool load_table(Archive *archive, const char *path, Shape *shape, double **values,
                       Error *error) {
    *shape = dataset_shape(archive, path);
    if (shape->rank > 0) {
        const hsize_t most = disk_size(archive->disk) / sizeof(double);
        const bool fits =
            shape->rank == 2 && shape->size[1] > 0 && shape->size[0] <= most / shape->size[1];
        archive_check(archive, fits ? 0 : -1, path);
    }
    if (!share(archive, shape, sizeof *shape, error))
        return false;
    const size_t count = shape->size[0] * shape->size[1];
    if (count > 0) {
        *values = archive_allocate(archive, count, sizeof(double));
        dataset_get(archive, path, VALUE_DOUBLE, *shape, *values);
    }
    return share(archive, *values, count * sizeof(double), error);
}

/* A value that the solver will refuse, unless x is a small integer. */
static int small_integer(double x) {
    return fabs(x) <= MAX_NTHETA && x == floor(x) ? (int)x : -2 * MAX_NTHETA;
}

static bool set_boundary(Archive *archive, Sim *sim, Side side, BoundarySettings settings,
                         const double *rows, size_t columns, Error *error) {
    const size_t count = (size_t)settings.pulse_count;
    Pulse *pulses = archive_allocate(archive, count, sizeof *pulses);
    for (size_t i = 0; pulses && i < count; i++) {
        PulseRow row = {0};
        memcpy(&row, rows + i * columns, columns * sizeof *rows);
        pulses[i] = (Pulse){.start = row.start,
                            .duration = row.duration,
                            .l = small_integer(row.l),
                            .m = small_integer(row.m),
                            .omega = row.omega,
                            .phase = row.phase,
                            .shape = (WaveShape)small_integer(row.shape)};
        memcpy(&pulses[i].amplitude, row.amplitude, sizeof row.amplitude);
    }
    settings.pulses = pulses;
    const bool ok = archive_agree(archive, error) && sim_set_boundary(sim, side, &settings, error);
    free(pulses);
    return ok;
}

static bool load_boundary(Archive *archive, Sim *sim, Side side, Error *error) {
    const char *group = boundary_group(side);
    BoundarySettings settings = {0};
    int lua_wave = 0;
    char mode[32];
    archive_get_text(archive, group, "mode", mode, sizeof mode);
    settings.mode = boundary_mode_named(mode);
    if (archive_active(archive))
        archive_check(archive, settings.mode, "mode");
    archive_get(archive, group, "lua_wave", VALUE_INT, &lua_wave);
    settings.external_wave = lua_wave != 0;
    dataset_get(archive, object_path(group, "reflection").text, VALUE_COMPLEX, (Shape){2, {2, 2}},
                settings.reflection);
    Shape shape = {0};
    double *rows = NULL;
    bool ok = share(archive, &settings, sizeof settings, error) &&
              load_table(archive, object_path(group, "pulses").text, &shape, &rows, error);
    if (ok && rows &&
        ((shape.size[1] != PULSE_COLUMNS && shape.size[1] != OLD_PULSE_COLUMNS) ||
         shape.size[0] > INT32_MAX))
        ok = FAIL(error, "its table of pulses has the wrong shape");
    settings.pulse_count = rows ? (int)shape.size[0] : 0;
    ok = ok && set_boundary(archive, sim, side, settings, rows, shape.size[1], error);
    free(rows);
    return ok;
}

/* An item that the file's version lacks keeps its zeros. */
static bool load_items(Archive *archive, Sim *sim, int version, Error *error) {
    StateItem item;
    for (int i = 0; sim_item(sim, i, &item); i++) {
        if (item.count == 0 || item.row->since > version)
            continue;
        dataset_get(archive, object_path("state", item.row->name).text, item_type(item.row),
                    (Shape){1, {item.count}}, item.data);
        if (!share(archive, item.data, item.count * sizeof(double), error))
            return false;
    }
    return true;
}

static bool load_block(Archive *archive, Sim *sim, const Block *block, int first, Error *error) {
    const Slab slab = block_slab(block, first);
    for (int field = 0; field < stored_fields(sim); field++)
        dataset_read(archive, object_path("fields", stored_field(sim, field).name).text,
                     VALUE_DOUBLE, block->shape, slab, block_at(block, field, 0));
    const size_t values = stored_fields(sim) * block->points * (size_t)block->shells;
    if (!share(archive, block->values, values * sizeof(double), error))
        return false;
    for (int shell = 0; shell < (int)slab.count; shell++) {
        if (!sim_holds_shell(sim, first + shell))
            continue;
        for (int field = 0; field < stored_fields(sim); field++)
            memcpy(block->shell + (size_t)field * block->points, block_at(block, field, shell),
                   block->points * sizeof(double));
        sim_write_shell(sim, first + shell, block->shell);
    }
    return true;
}

static bool load_fields(Archive *archive, Sim *sim, Error *error) {
    Block block;
    bool ok = block_start(&block, sim, archive, error);
    for (int first = 0; ok && first < sim_options(sim)->nrho; first += block.shells)
        ok = load_block(archive, sim, &block, first, error);
    block_release(&block);
    return ok;
}

static bool load_lines(Archive *archive, const char *path, Lines *lines, Error *error) {
    *lines = dataset_get_lines(archive, path);
    size_t sizes[] = {lines->count, lines->width};
    if (!share(archive, sizes, sizeof sizes, error))
        return false;
    const size_t bytes = sizes[0] * sizes[1];
    if (ranks_index() > 0)
        *lines = (Lines){sizes[0], sizes[1], archive_allocate(archive, bytes, 1)};
    return share(archive, lines->text, bytes, error);
}

static bool load_notes(Archive *archive, CheckpointNotes *notes, Error *error) {
    Shape shape;
    if (!load_table(archive, "signal", &shape, &notes->signal, error))
        return false;
    notes->signal_rows = shape.size[0];
    notes->signal_columns = shape.size[1];
    double *events = NULL;
    const bool read = load_table(archive, "particles", &shape, &events, error);
    notes->events = (Event *)events;
    notes->event_count = shape.size[0];
    if (!read)
        return false;
    if (events && shape.size[1] != EVENT_COLUMNS)
        return FAIL(error, "its table of particles has the wrong shape");
    return load_lines(archive, "log", &notes->log, error) &&
           load_lines(archive, "monitors", &notes->monitors, error);
}

static bool is_set(Archive *archive, const char *path) {
    int64_t flag = 0;
    dataset_get(archive, path, VALUE_INT64, (Shape){1, {1}}, &flag);
    return flag != 0;
}

/* Before format 3, a flag marked each system that a run does not start in; else the name is "". */
static void read_system(Archive *archive, int version, char *name, size_t size) {
    if (version > 2)
        archive_get_text(archive, "/", "system", name, size);
    else if (is_set(archive, "state/grid/following"))
        (void)snprintf(name, size, "%s", moving_grid_system.name);
    else if (version == 2 && is_set(archive, "state/anchor/active"))
        (void)snprintf(name, size, "anchored");
}

/* Format 1 does not say what the data are, but their kind knows. */
static Sim *load_blank(Archive *archive, int *version, Error *error) {
    SimOptions options = options_blank();
    archive_get(archive, "/", "format_version", VALUE_INT, version);
    provenance_read_options(archive, *version, &options);
    char name[64] = "";
    read_system(archive, *version, name, sizeof name);
    const bool ok = share(archive, version, sizeof *version, error) &&
                    share(archive, name, sizeof name, error) &&
                    share(archive, &options, sizeof options, error) &&
                    (*version > 1 || data_complete(&options, error));
    if (!ok)
        return NULL;
    const System *system = strcmp(name, moving_grid_system.name) == 0 ? &moving_grid_system
                           : name[0]                                  ? system_named(name)
                                                                      : system_of_data(&options);
    if (!system)
        error_set(error, "it names the unknown system of equations \"%s\"", name);
    return system ? sim_new_blank(system, &options, error) : NULL;
}

Sim *checkpoint_load(const char *path, CheckpointNotes *notes, Error *error) {
    Archive archive = {0};
    int version = 0;
    if (ranks_index() == 0)
        open_checkpoint(&archive, path);
    Sim *sim = load_blank(&archive, &version, error);
    const bool ok = sim && load_boundary(&archive, sim, SIDE_LEFT, error) &&
                    load_boundary(&archive, sim, SIDE_RIGHT, error) &&
                    load_items(&archive, sim, version, error) && sim_items_restored(sim, error) &&
                    load_fields(&archive, sim, error) && load_notes(&archive, notes, error) &&
                    sim_restored(sim, error);
    archive_release(&archive);
    if (ok)
        return sim;
    if (!archive.failed) { /* the solver's own refusal, which does not know the file */
        const Error cause = *error;
        error_set(error, "cannot load \"%.400s\": %.600s", path, cause.message);
    }
    if (sim)
        sim_release(sim);
    return NULL;
}

void checkpoint_notes_release(CheckpointNotes *notes) {
    free(notes->log.text);
    free(notes->monitors.text);
    free(notes->signal);
    free(notes->events);
    *notes = (CheckpointNotes){0};
}
