#include "data/kinds.h"

#include <string.h>

extern const DataKind minkowski_data, schwarzschild_data, kottler_data, kerr_data, de_sitter_data,
    anti_de_sitter_data, brill_lindquist_data, user_slice_data;

const DataKind *const data_kinds[] = {
    &minkowski_data,       &de_sitter_data,  &anti_de_sitter_data,
    &schwarzschild_data,   &kottler_data,    &kerr_data,
    &brill_lindquist_data, &user_slice_data, NULL,
};

const DataKind *data_kind(const char *name) {
    const DataKind *const *kind = data_kinds;
    while (*kind && strcmp((*kind)->name, name) != 0)
        kind++;
    return *kind;
}

bool data_option(const DataKind *kind, int index, Option *option) {
    for (const Option *common = common_options; common->name; common++)
        if (index-- == 0) {
            *option = *common;
            return true;
        }
    for (int i = 0; i < MOST_PARAMETERS; i++) {
        const Parameter *parameter = &kind->parameters[i];
        if (parameter->offset >= PARAMETER(own) && index-- == 0) {
            *option = (Option){parameter->name, parameter->offset, OPTION_NUMBER, 2, NULL};
            return true;
        }
    }
    return false;
}

bool data_complete(SimOptions *options, Error *error) {
    const DataKind *kind = data_kind(options->data);
    if (!kind)
        return FAIL(error, "unknown kind of data \"%s\"", options->data);
    if (options->spherical && !kind->point)
        return FAIL(error, "these data cannot take spherical = true");
    if (options->cylinder && !kind->has_cylinder)
        return FAIL(error, "these data cannot take cylinder = true");
    if (options->centre && kind->centre == NO_CENTRE)
        return FAIL(error, "these data cannot take centre = true");
    if ((options->centre || kind->centre == ALWAYS_CENTRE) && !options_make_ball(options, error))
        return false;
    if (kind->complete && !kind->complete(options, error))
        return false;
    if (options->spherical)
        options->ntheta = options->nphi = 1;
    options->first_nrho = options->nrho;
    options->first_order = options->order;
    const bool rho_is_radius = (kind->point || kind->slice) && !options->centre;
    return !rho_is_radius ||
           option_within("rho", options->rho[SIDE_LEFT], SHORTEST_LENGTH, LONGEST_LENGTH, error);
}

bool data_check(const SimOptions *options, Error *error) {
    SimOptions scratch = *options;
    return data_complete(&scratch, error);
}
