/* A simulation's options: what they are, how they are named, and what they may be. */
#ifndef GCFE_STATE_OPTIONS_H
#define GCFE_STATE_OPTIONS_H

#include "base/error.h"
#include "grid/radial.h"
#include "grid/sbp.h"

#include <stddef.h>

typedef enum { SIDE_LEFT, SIDE_RIGHT, SIDES } Side;
typedef enum { SPACING_EVEN, SPACING_LOG } Spacing;

/* A throat's symmetry: the mirror alone, or with phi -> -phi, as a spinning hole needs. */
typedef enum { MIRROR_PLAIN, MIRROR_TURNED } Mirror;

/* The incoming light mode without a wave: its value at s = 0, or that of a type D field. */
typedef enum { BACKGROUND_FIXED, BACKGROUND_TYPE_D } Background;

/* Indexed by those enumerations, and ended by NULL. */
extern const char *const side_names[], *const spacing_names[];

enum { LEAST_NTHETA = 3, MAX_NRHO = 1000001, MAX_NTHETA = 1024, MAX_NPHI = 1024, OWN_OPTIONS = 6 };

/* Lengths beyond these overflow or underflow the fields, which go as high powers of them. */
#define SHORTEST_LENGTH 1e-12
#define LONGEST_LENGTH 1e12

typedef struct {
    char data[32]; /* the name of a row of data/kinds.h */
    double m;      /* the total mass, or 0 if the data do not say */
    double a, lambda;
    double own[OWN_OPTIONS]; /* what else that kind takes */

    double kappa;    /* the scale of the gauge; NaN if a function gave it */
    bool auto_Theta; /* the conformal factor is that of data/auto_theta.h */
    bool cylinder;   /* the right end is spacelike infinity */
    bool centre;     /* the left end is a regular centre, and rho an angle on Einstein's cylinder */
    double scale;    /* of flat space on that cylinder: r = 2 scale tan(rho / 2) */

    bool throat;           /* the left end starts as a mirror */
    bool on_throat[SIDES]; /* a mirror is exact there */
    Mirror mirror;
    Background background;

    double rho[SIDES];
    Spacing spacing;
    int nrho, ntheta, nphi;
    int order;
    int first_nrho, first_order; /* as at s = 0, before following scri changed them */
    double dissipation;
    double cfl; /* the fraction of the stable step */
    double dt;  /* a fixed step, or 0 to use cfl */
    bool spherical;
    bool symmetry; /* steps may use the reflections that the run is symmetric in */
} SimOptions;

typedef enum { OPTION_NUMBER, OPTION_INTEGER, OPTION_FLAG, OPTION_WORD } OptionType;

/* A member of SimOptions, under the name that it has in Lua and in files. */
typedef struct {
    const char *name;
    size_t offset;
    OptionType type;
    int since;                /* the version of the checkpoint format that brought it */
    const char *const *words; /* of an enumeration */
} Option;

/* Those that every kind of data has, less `data` and `rho`. Ended by one without a name. */
extern const Option common_options[];

/* An option of any type, as a number. */
double option_value(const SimOptions *options, const Option *option);
void option_set(SimOptions *options, const Option *option, double value);

/* What stands for each option that a caller leaves out, or an older file lacks. */
SimOptions options_blank(void);

/* Fails, naming the option, unless least <= value <= most. */
bool option_within(const char *name, double value, double least, double most, Error *error);

/* Sets the ends, unless they were given. */
void options_default_rho(SimOptions *options, double left, double right);

/* Makes the grid a ball: sets `centre`, and the ends to {0, pi/2} or checks those that were given.
 */
bool options_make_ball(SimOptions *options, Error *error);

/* Notes which ends lie on a throat at that rho. A left end there starts as a mirror. */
void options_place_throat(SimOptions *options, double rho);

/* Checks the grid and the step, and that they suit the number of ranks. */
bool options_check(const SimOptions *options, Error *error);

int options_least_nrho(int order);
const SbpOperator *options_operator(const SimOptions *options);

/* The shells that the options describe. */
Radial options_radial(const SimOptions *options);

#endif
