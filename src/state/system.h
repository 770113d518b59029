/* A system of equations: all that the rest of the solver knows of one. Each is a folder of
 * src/systems, and a row of systems/systems.c. */
#ifndef GCFE_STATE_SYSTEM_H
#define GCFE_STATE_SYSTEM_H

#include "kernel/kernel.h"
#include "physics/components.h"
#include "physics/parity.h"
#include "state/ends.h"

#include <stdint.h>

typedef struct Sim Sim;

typedef struct Equations Equations; /* state/equations.h */
typedef struct Scri Scri;           /* scri/bondi.h */
typedef struct UserData UserData;   /* data/kinds.h */

typedef struct {
    bool (*at)(void *context, Side side, double s, double theta, double phi, double complex *value,
               Error *error);
    void *context;
} WaveSource;

typedef struct {
    char name[24];         /* in a checkpoint */
    bool odd;              /* it changes sign over a pole */
    Reflection reflection; /* through a centre; only for a system that has one */
} StoredField;

/* The reals at a point. The first 45 are the geometry, and the next 10 are psi. */
typedef struct {
    int evolved, fixed;     /* no step changes the fixed ones, which count last */
    bool cartan_connection; /* the geometry is a Connection, and not a Geometry */
    StoredField (*at)(int index);
    size_t (*shell_size)(const Sphere *sphere); /* in doubles; see kernel/shell.h */
} FieldTable;

/* Theta, z, h and H as six layers, which gauge_after takes on by `time` to the present. */
typedef struct {
    const double *layers;
    double time;
} GaugeLayers;

typedef enum { ITEM_DOUBLE, ITEM_INT64 } ItemType;

/* How an array lies on the grid, so that it can be taken to another. */
typedef enum {
    AS_IT_IS,     /* it does not */
    BY_LAYER,     /* [field][phi][theta] */
    BY_POINT,     /* [phi][theta][field] */
    BY_GENERATOR, /* as BY_LAYER, on twice the rings */
    BY_SHELL,     /* [shell][field] */
} ItemLayout;

/* A row of a table of items, which is ended by one without a name; see items.h. */
typedef struct {
    const char *name; /* with "/" between groups */
    size_t offset;    /* of the member */

    /* The length of an array of doubles, which the member points to. NULL for a single value. */
    size_t (*length)(const Sim *sim);

    /* Whether files have this single value; NULL if all do. It may read the rows above. */
    bool (*present)(const Sim *sim);

    ItemLayout layout;
    uint64_t odd; /* bit i: field i changes sign over a pole */

    ItemType type;
    int since; /* the format version that brought it; from an older file it is zeros */
} Item;

#define BY_LAYER_OF(odd_fields) .layout = BY_LAYER, .odd = (odd_fields)
#define ITEM_NUMBER(Type, member) .offset = offsetof(Type, member)
#define ITEM_INTEGER(Type, member) .offset = offsetof(Type, member), .type = ITEM_INT64
#define ITEM_ARRAY(Type, member, shape) .offset = offsetof(Type, member), .length = (shape)

enum { MOST_ITEM_TABLES = 3 };

enum { MOST_BOUNDARY_FIELDS = 3 };

/* Complex fields that live on an end of the grid, and are advanced with its shell. */
typedef struct {
    double *values; /* without padding */
    size_t fields;
    Parity parity;
} BoundaryFields;

/* Of the stored fields: the geometry, the evolved layers from psi on, and the fixed ones. */
typedef struct {
    Parity geometry, layers, fixed;
} Parities;

/* What a system does in a step of evolve/sweep.h, in the order in which it does it. */
typedef struct {
    size_t (*plan_bytes)(const Sim *sim);
    size_t (*work_size)(const Sim *sim); /* in doubles, for each thread */

    /* Collective. Works out all that the stages of the step to s take as given. */
    bool (*plan)(const Sim *sim, double s, const WaveSource *waves, void *plan, Error *error);

    BoundaryFields (*boundary_fields)(const Sim *sim, Side side);

    /* Both NULL if the stages know no symmetry; see state/symmetry.h. The second gives those that
     * the boundary data of a plan have. */
    Parities (*parities)(void);
    Symmetry (*plan_symmetry)(const Sim *sim, const void *plan);

    /* Completes the stage, and runs it. Several threads call this at once. */
    void (*stage)(const Sim *sim, const void *plan, Stage *stage);

    /* Collective. Whether sim->next, the state at s, is fit to go on from. */
    bool (*check)(const Sim *sim, const Summary *summary, double s, Error *error);

    /* Keeps what the plan changed, once the step is taken. May be NULL. */
    void (*accept)(Sim *sim, const void *plan);

    /* Whether the inner stages leave the geometry of their shells alone. May be NULL. */
    bool (*redoes_geometry)(const Sphere *sphere);

    /* At a centre, the fields that a stage reads in its neighbours; all the evolved ones if this is
     * empty. Those past the evolved ones are layers that the shell keeps after them: scalars,
     * unless `kept_reflection` is there to say otherwise. */
    Range ghost_fields;
    Reflection (*kept_reflection)(int field);
} Scheme;

/* A function that can fail is collective. Those marked optional may be NULL. */
typedef struct System {
    const char *name;
    const FieldTable *fields;
    const End *ends[SIDES]; /* NULL where the options choose the kind */
    const Equations *equations;
    const Scri *scri;
    const void *part; /* for the system itself, such as its outer edge */

    /* Its own state, sim->own, which starts as zeros; and the items in it. */
    size_t state_size;
    const Item *items[MOST_ITEM_TABLES];

    Radial (*radial)(const SimOptions *options);

    /* Fills a blank simulation with initial data. Optional, for one that only takes over a run. */
    bool (*start)(Sim *sim, const UserData *user, Error *error);

    /* Optional. Checks the items of a file, and derives the rest of its state; not collective.
     * Then, once the fields are there too, takes up the run. */
    bool (*restore)(Sim *sim, Error *error);
    void (*resume)(Sim *sim);

    /* Optional. Completes a twin of `old` on another grid, which has been restored; not collective.
     */
    bool (*regridded)(Sim *twin, const Sim *old, Error *error);

    /* Optional. What it derived: for a bitwise copy to share, and to let go of. */
    void (*share)(Sim *copy);
    void (*release)(Sim *sim);

    /* A step. `prepare`, which is optional, may hand the run over to another system, and may bring
     * forward the s at which the step must end. `step` changes all but the clock, or nothing. */
    bool (*prepare)(Sim *sim, double *limit, Error *error);
    double (*step_length)(const Sim *sim);
    bool (*step)(Sim *sim, double s, const WaveSource *waves, Error *error);
    const Scheme *scheme; /* for sweep_step */

    /* Health. `measure` folds shell i into the summary, and fills what the shell keeps besides its
     * fields. A slice with |n| above `largest_tilt` counts as null. */
    void (*measure)(const Sim *sim, int i, double *shell, Summary *summary);
    double largest_tilt;

    /* The slice as conformal Gauss data. The time vector d/ds has the lapse and the shift in it; it
     * is four layers of frame components, and e_0 if this is NULL. `work` has the scheme's size. */
    GaugeLayers (*gauge)(const Sim *sim, int i);
    void (*time_vector)(const Sim *sim, int i, double *layers, double *work);

    /* Optional. The s at which the curves of shell i stopped, or 0. */
    double (*stop_time)(const Sim *sim, int i);
} System;

#endif
