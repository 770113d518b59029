#include "evolve/boundary_modes.h"
#include "grid/ranks.h"
#include "state/state.h"
#include "store/checkpoint.h"
#include "store/layout.h"
#include "store/provenance.h"

#include <stdlib.h>
#include <string.h>

static void save_pulses(Archive *archive, const char *path, const BoundarySettings *settings) {
    const size_t count = (size_t)settings->pulse_count;
    PulseRow *rows = archive_allocate(archive, count, sizeof *rows);
    for (size_t i = 0; rows && i < count; i++) {
        const Pulse *pulse = &settings->pulses[i];
        rows[i] = (PulseRow){.amplitude = {creal(pulse->amplitude), cimag(pulse->amplitude)},
                             .start = pulse->start,
                             .duration = pulse->duration,
                             .l = pulse->l,
                             .m = pulse->m,
                             .omega = pulse->omega,
                             .phase = pulse->phase,
                             .shape = pulse->shape};
    }
    dataset_put(archive, path, VALUE_DOUBLE, (Shape){2, {count, PULSE_COLUMNS}}, rows);
    archive_put_text(archive, path, "columns",
                     "amplitude.re amplitude.im start duration l m omega phase shape");
    free(rows);
}

static void save_boundary(Archive *archive, const Sim *sim, Side side) {
    const BoundarySettings settings = sim_boundary(sim, side);
    const char *group = boundary_group(side);
    archive_put_text(archive, group, "mode", boundary_modes[settings.mode].name);
    archive_put(archive, group, "lua_wave", VALUE_INT, &(int){settings.external_wave});
    dataset_put(archive, object_path(group, "reflection").text, VALUE_COMPLEX, (Shape){2, {2, 2}},
                settings.reflection);
    if (settings.pulse_count > 0)
        save_pulses(archive, object_path(group, "pulses").text, &settings);
}

static void save_items(Archive *archive, Sim *sim) {
    StateItem item;
    for (int i = 0; sim_item(sim, i, &item); i++)
        if (item.count > 0)
            dataset_put(archive, object_path("state", item.row->name).text, item_type(item.row),
                        (Shape){1, {item.count}}, item.data);
}

static void save_notes(Archive *archive, const CheckpointNotes *notes) {
    dataset_put_lines(archive, "log", notes->log);
    dataset_put_lines(archive, "monitors", notes->monitors);
    if (notes->event_count > 0) {
        dataset_put(archive, "particles", VALUE_DOUBLE,
                    (Shape){2, {notes->event_count, EVENT_COLUMNS}}, notes->events);
        archive_put_text(archive, "particles", "columns",
                         "number s tau rho r theta phi E11 E12 E13 E22 E23 X[3] ruler[3][3]");
    }
    if (notes->signal)
        dataset_put(archive, "signal", VALUE_DOUBLE,
                    (Shape){2, {notes->signal_rows, notes->signal_columns}}, notes->signal);
}

static void save_block(Archive *archive, const Sim *sim, const Block *block, int first) {
    const Slab slab = block_slab(block, first);
    for (int shell = 0; shell < (int)slab.count; shell++) {
        sim_read_shell(sim, first + shell, block->shell);
        for (int field = 0; field < stored_fields(sim); field++)
            memcpy(block_at(block, field, shell), block->shell + (size_t)field * block->points,
                   block->points * sizeof(double));
    }
    for (int field = 0; field < stored_fields(sim); field++)
        dataset_write(archive, object_path("fields", stored_field(sim, field).name).text,
                      VALUE_DOUBLE, slab, block_at(block, field, 0));
}

static void save_fields(Archive *archive, const Sim *sim, Error *error) {
    Block block;
    bool ok = block_start(&block, sim, archive, error);
    Shape chunk = block.shape;
    chunk.size[0] = (hsize_t)block.shells;
    archive_put_text(archive, "fields", "axes", "rho theta phi");
    for (int field = 0; field < stored_fields(sim); field++)
        dataset_create(archive, object_path("fields", stored_field(sim, field).name).text,
                       VALUE_DOUBLE, block.shape, chunk);
    for (int first = 0; ok && first < sim_options(sim)->nrho; first += block.shells) {
        save_block(archive, sim, &block, first);
        ok = archive_agree(archive, error);
    }
    block_release(&block);
}

bool checkpoint_save(Sim *sim, const CheckpointNotes *notes, const char *path, Error *error) {
    Archive archive = {0};
    if (ranks_index() == 0)
        archive_create(&archive, path, ARCHIVE_WHOLE, true);
    provenance_write(&archive, sim, CHECKPOINT_FORMAT, CHECKPOINT_VERSION);
    archive_put_text(&archive, "/", "system", sim->system->name);
    archive_put(&archive, "/", "s", VALUE_DOUBLE, &(double){sim_time(sim)});
    archive_put(&archive, "/", "steps", VALUE_INT64, &(int64_t){sim_steps(sim)});
    save_boundary(&archive, sim, SIDE_LEFT);
    save_boundary(&archive, sim, SIDE_RIGHT);
    save_items(&archive, sim);
    save_notes(&archive, notes);
    save_fields(&archive, sim, error);
    archive_finish(&archive, true);
    return archive_agree(&archive, error);
}
