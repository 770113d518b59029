#include "store/provenance.h"

#include "config.h"

#include <stdlib.h>
#include <string.h>

#define OPTION(member, type) \
    { #member, type, offsetof(SimOptions, member) }

static const struct {
    const char *name;
    ValueType type;
    size_t offset;
} numeric_options[] = {
    OPTION(m, VALUE_DOUBLE),
    OPTION(a, VALUE_DOUBLE),
    OPTION(lambda, VALUE_DOUBLE),
    {"rho_left", VALUE_DOUBLE, offsetof(SimOptions, rho[SIDE_LEFT])},
    {"rho_right", VALUE_DOUBLE, offsetof(SimOptions, rho[SIDE_RIGHT])},
    OPTION(nrho, VALUE_INT),
    OPTION(ntheta, VALUE_INT),
    OPTION(nphi, VALUE_INT),
    OPTION(order, VALUE_INT),
    OPTION(dissipation, VALUE_DOUBLE),
    OPTION(cfl, VALUE_DOUBLE),
    OPTION(dt, VALUE_DOUBLE),
};

enum { NUMERIC_OPTIONS = sizeof numeric_options / sizeof numeric_options[0] };

double *provenance_points(Archive *archive, const Sim *sim,
                          double (*coordinate)(const Sim *sim, int index), int count) {
    double *points =
        archive_active(archive) ? archive_allocate(archive, (size_t)count, sizeof(double)) : NULL;
    for (int i = 0; points && i < count; i++)
        points[i] = coordinate(sim, i);
    return points;
}

static void write_axis(Archive *archive, const char *path, const Sim *sim,
                       double (*coordinate)(const Sim *sim, int index), int count) {
    double *points = provenance_points(archive, sim, coordinate, count);
    dataset_put(archive, path, VALUE_DOUBLE, (Shape){1, {(hsize_t)count}}, points);
    free(points);
}

void provenance_write(Archive *archive, const Sim *sim, const char *format, int version) {
    const SimOptions *options = sim_options(sim);
    archive_put_text(archive, "/", "format", format);
    archive_put(archive, "/", "format_version", VALUE_INT, &version);
    archive_put_text(archive, "/", "program", PACKAGE_STRING);
    archive_put_text(archive, "options", "data", data_names[options->data]);
    archive_put(archive, "options", "spherical", VALUE_INT, &(int){options->spherical});
    for (int i = 0; i < NUMERIC_OPTIONS; i++)
        archive_put(archive, "options", numeric_options[i].name, numeric_options[i].type,
                    (const char *)options + numeric_options[i].offset);
    write_axis(archive, "rho", sim, sim_rho, options->nrho);
    write_axis(archive, "theta", sim, sim_theta, options->ntheta);
    write_axis(archive, "phi", sim, sim_phi, options->nphi);
}

int provenance_read_word(Archive *archive, const char *path, const char *name,
                         const char *const *words) {
    char word[64];
    archive_get_text(archive, path, name, word, sizeof word);
    for (int i = 0; words[i]; i++)
        if (strcmp(word, words[i]) == 0)
            return i;
    if (archive_active(archive))
        archive_check(archive, -1, name);
    return 0;
}

void provenance_read_options(Archive *archive, SimOptions *options) {
    int spherical = 0;
    options->data = (DataKind)provenance_read_word(archive, "options", "data", data_names);
    archive_get(archive, "options", "spherical", VALUE_INT, &spherical);
    options->spherical = spherical != 0;
    for (int i = 0; i < NUMERIC_OPTIONS; i++)
        archive_get(archive, "options", numeric_options[i].name, numeric_options[i].type,
                    (char *)options + numeric_options[i].offset);
}
