#include "state/options.h"

#include "grid/ranks.h"

#include <math.h>

enum { LEAST_SLAB = 8 };

const char *const side_names[] = {"left", "right", NULL};
const char *const spacing_names[] = {"even", "log", NULL};
static const char *const mirror_names[] = {"plain", "turned", NULL};
static const char *const background_names[] = {"fixed", "type D", NULL};

#define MEMBER(name) #name, offsetof(SimOptions, name)

const Option common_options[] = {
    {MEMBER(m), OPTION_NUMBER, 1, NULL},
    {MEMBER(a), OPTION_NUMBER, 1, NULL},
    {MEMBER(lambda), OPTION_NUMBER, 1, NULL},
    {MEMBER(nrho), OPTION_INTEGER, 1, NULL},
    {MEMBER(ntheta), OPTION_INTEGER, 1, NULL},
    {MEMBER(nphi), OPTION_INTEGER, 1, NULL},
    {MEMBER(order), OPTION_INTEGER, 1, NULL},
    {MEMBER(dissipation), OPTION_NUMBER, 1, NULL},
    {MEMBER(cfl), OPTION_NUMBER, 1, NULL},
    {MEMBER(dt), OPTION_NUMBER, 1, NULL},
    {MEMBER(spherical), OPTION_FLAG, 1, NULL},
    {MEMBER(spacing), OPTION_WORD, 2, spacing_names},
    {MEMBER(first_nrho), OPTION_INTEGER, 2, NULL},
    {MEMBER(first_order), OPTION_INTEGER, 2, NULL},
    {MEMBER(kappa), OPTION_NUMBER, 2, NULL},
    {MEMBER(auto_Theta), OPTION_FLAG, 2, NULL},
    {MEMBER(cylinder), OPTION_FLAG, 2, NULL},
    {MEMBER(throat), OPTION_FLAG, 2, NULL},
    {"left_on_throat", offsetof(SimOptions, on_throat[SIDE_LEFT]), OPTION_FLAG, 2, NULL},
    {"right_on_throat", offsetof(SimOptions, on_throat[SIDE_RIGHT]), OPTION_FLAG, 2, NULL},
    {MEMBER(mirror), OPTION_WORD, 2, mirror_names},
    {MEMBER(background), OPTION_WORD, 2, background_names},
    {MEMBER(centre), OPTION_FLAG, 3, NULL},
    {MEMBER(scale), OPTION_NUMBER, 3, NULL},
    {MEMBER(symmetry), OPTION_FLAG, 3, NULL},
    {0},
};

_Static_assert(sizeof(Spacing) == sizeof(int), "an enumeration is read and set as an int");

double option_value(const SimOptions *options, const Option *option) {
    const void *member = (const char *)options + option->offset;
    if (option->type == OPTION_NUMBER)
        return *(const double *)member;
    return option->type == OPTION_FLAG ? *(const bool *)member : *(const int *)member;
}

void option_set(SimOptions *options, const Option *option, double value) {
    void *member = (char *)options + option->offset;
    if (option->type == OPTION_NUMBER)
        *(double *)member = value;
    else if (option->type == OPTION_FLAG)
        *(bool *)member = value != 0;
    else
        *(int *)member = (int)value;
}

SimOptions options_blank(void) {
    SimOptions options = {.kappa = 1, .scale = 1, .symmetry = true, .rho = {NAN, NAN}};
    for (int i = 0; i < OWN_OPTIONS; i++)
        options.own[i] = NAN;
    return options;
}

const SbpOperator *options_operator(const SimOptions *options) {
    return options->order == 4 ? &sbp_d43 : &sbp_d84;
}

int options_least_nrho(int order) {
    return 2 * options_operator(&(SimOptions){.order = order})->rows;
}

Radial options_radial(const SimOptions *options) {
    const double left = options->rho[SIDE_LEFT], right = options->rho[SIDE_RIGHT];
    if (options->centre) {
        const double half_spacing = right / (2 * options->nrho - 1);
        return (Radial){options->nrho, half_spacing, right - half_spacing, 0};
    }
    return (Radial){options->nrho, left, right - left,
                    options->spacing == SPACING_LOG ? log(right / left) : 0};
}

void options_default_rho(SimOptions *options, double left, double right) {
    if (isnan(options->rho[SIDE_LEFT])) {
        options->rho[SIDE_LEFT] = left;
        options->rho[SIDE_RIGHT] = right;
    }
}

bool options_make_ball(SimOptions *options, Error *error) {
    options->centre = true;
    options_default_rho(options, 0, M_PI_2);
    if (options->spherical || options->cylinder)
        return FAIL(error, "a grid with a centre cannot take %s = true; leave one of them out",
                    options->spherical ? "spherical" : "cylinder");
    if (options->spacing != SPACING_EVEN)
        return FAIL(error, "a grid with a centre has even spacing; leave spacing out");
    const double *rho = options->rho;
    return (rho[SIDE_LEFT] == 0 && rho[SIDE_RIGHT] < M_PI) ||
           FAIL(error,
                "with a centre, rho is an angle on Einstein's cylinder, which must start at 0 and "
                "end below pi; got {%g, %g}",
                rho[SIDE_LEFT], rho[SIDE_RIGHT]);
}

void options_place_throat(SimOptions *options, double rho) {
    for (Side side = 0; side < SIDES; side++)
        options->on_throat[side] = fabs(options->rho[side] - rho) <= 1e-12 * rho;
    options->throat = options->on_throat[SIDE_LEFT];
}

bool option_within(const char *name, double value, double least, double most, Error *error) {
    return (value >= least && value <= most) ||
           FAIL(error, "%s must be from %.7g to %.7g, got %.10g", name, least, most, value);
}

static bool check_points(const SimOptions *o, Error *error) {
    if (o->order != 4 && o->order != 8)
        return FAIL(error, "order must be 4 or 8, got %d", o->order);
    const int least = options_least_nrho(o->order);
    if (o->nrho < least)
        return FAIL(error, "nrho must be at least %d at order %d, got %d", least, o->order,
                    o->nrho);
    if (ranks_count() > 1 && o->nrho / ranks_count() < LEAST_SLAB)
        return FAIL(error,
                    "too many ranks for this grid: each needs %d shells, so nrho = %d allows %d, "
                    "and there are %d",
                    LEAST_SLAB, o->nrho, o->nrho / LEAST_SLAB, ranks_count());
    return option_within("nrho", o->nrho, least, MAX_NRHO, error) &&
           option_within("ntheta", o->ntheta, o->spherical ? 1 : LEAST_NTHETA, MAX_NTHETA, error) &&
           option_within("nphi", o->nphi, 1, MAX_NPHI, error);
}

static bool check_ends(const SimOptions *o, Error *error) {
    const double left = o->rho[SIDE_LEFT], right = o->rho[SIDE_RIGHT];
    if (!option_within("rho", left, -LONGEST_LENGTH, LONGEST_LENGTH, error) ||
        !option_within("rho", right, -LONGEST_LENGTH, LONGEST_LENGTH, error))
        return false;
    if (!(right - left > 1e-9 * fmax(fabs(left), SHORTEST_LENGTH)))
        return FAIL(error, "rho must be two increasing numbers, got {%.12g, %.12g}", left, right);
    return o->spacing != SPACING_LOG || left >= SHORTEST_LENGTH ||
           FAIL(error, "spacing = \"log\" needs a positive rho, and the left end is at %g", left);
}

bool options_check(const SimOptions *options, Error *error) {
    if (!(options->cfl > 0 && isfinite(options->cfl)))
        return FAIL(error, "cfl must be positive, got %g", options->cfl);
    return check_ends(options, error) && check_points(options, error) &&
           option_within("lambda", options->lambda, -LONGEST_LENGTH, LONGEST_LENGTH, error) &&
           option_within("dissipation", options->dissipation, 0, 100, error) &&
           option_within("dt", options->dt, 0, LONGEST_LENGTH, error);
}
