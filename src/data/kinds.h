/* The kinds of initial data. Each is one file that defines a DataKind, and one row in kinds.c. Its
 * constructor, its help, its summary and its place in files all follow from that. */
#ifndef GCFE_DATA_KINDS_H
#define GCFE_DATA_KINDS_H

#include "physics/slice.h"
#include "state/options.h"

typedef enum { ANY_NUMBER, POSITIVE, NOT_NEGATIVE } Bound;

/* A number that a constructor takes. */
typedef struct {
    const char *name;
    size_t offset; /* in SimOptions: PARAMETER(m), PARAMETER(own[0]) and so on */
    Bound bound;
    double fallback; /* or REQUIRED */
    const char *about;
} Parameter;

#define PARAMETER(member) offsetof(SimOptions, member)
#define REQUIRED NAN

enum { MOST_PARAMETERS = OWN_OPTIONS, MOST_HORIZONS = 2, CHOSEN_BY_DATA = -1 };

typedef struct {
    const char *name;  /* the constructor is gcfe.name */
    const char *title; /* for print(sim); $m stands for the value of m */
    const char *about, *example;
    Parameter parameters[MOST_PARAMETERS];
    const char
        *about_rho; /* what it is, and where the ends are if not given; NULL if they are fixed */
    bool needs_rho;

    /* Its defaults for the grid. 0 is the usual one. With CHOSEN_BY_DATA, `complete` finds 0 if the
     * user gave none, and chooses. */
    int nrho, ntheta, order;
    Spacing spacing;
    double dissipation;

    /* Refuses what it cannot take, fills in rho if that is NaN, and says what the data are: their
     * throat, mirror and background, and whether Theta is automatic. May be NULL. */
    bool (*complete)(SimOptions *options, Error *error);

    /* A warning of complete options that will give a poor result, or NULL. May be NULL. */
    const char *(*caution)(const SimOptions *options);

    /* The fields come from one of these, or with neither from the user. `point` is for spherical
     * data in closed form, and `slice` goes through the recipe. With both, `slice` serves
     * Theta = "auto". */
    Point (*point)(const SimOptions *options, double rho);
    SliceValues (*slice)(const SimOptions *options, double rho, double theta, double phi);

    /* The name of the system that they start in; NULL for the conformal Gauss gauge. */
    const char *(*system)(const SimOptions *options);

    /* `point` under Theta = "auto", with that beta. It keeps the recipe's rounding, which is 1e-8
     * of the mass, out of the energy of a weak wave. May be NULL. */
    Point (*auto_point)(const SimOptions *options, double rho, double beta);

    bool has_auto_Theta; /* Theta = "auto" may replace that of `slice` */
    bool has_cylinder;   /* `point` and `complete` heed options.cylinder */
    /* Whether the grid is a ball: never, if the user says so, always, or if `complete` makes it
     * one. */
    enum { NO_CENTRE, OPTIONAL_CENTRE, ALWAYS_CENTRE, CENTRE_BY_DATA } centre;

    /* The radii of the horizons that are known beforehand, increasing; returns how many. They are
     * areal, or with a spin Boyer and Lindquist's. May be NULL. */
    int (*horizons)(const SimOptions *options, double radii[MOST_HORIZONS]);
} DataKind;

typedef struct {
    bool (*at)(void *context, double rho, double theta, double phi, SliceValues *values,
               Error *error);
    void *context;
} SliceSource;

typedef struct {
    bool (*at)(void *context, double rho, double theta, double phi, double *value, Error *error);
    void *context;
} ScalarSource;

/* What the user gave beyond the options. */
typedef struct UserData {
    const SliceSource *slice;  /* or NULL */
    const ScalarSource *kappa; /* or NULL */
    bool chose_mirror, chose_background;
} UserData;

/* Ended by NULL. */
extern const DataKind *const data_kinds[];

/* Or NULL. */
const DataKind *data_kind(const char *name);

/* Lists the options of simulations of that kind, the common ones first: false past the last. */
bool data_option(const DataKind *kind, int index, Option *option);

/* Lets the kind check the options, and fill in those that follow from the others. */
bool data_complete(SimOptions *options, Error *error);

/* The same checks, of options that are complete. */
bool data_check(const SimOptions *options, Error *error);

#endif
