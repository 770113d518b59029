/* The series in time that an outer edge records, by name. Rows, checkpoints, w:mode, fits, plots
 * and the help all follow from the table in series.c. */
#ifndef GCFE_SIGNAL_SERIES_H
#define GCFE_SIGNAL_SERIES_H

#include <stdbool.h>

enum { MOST_SERIES = 4 };

typedef struct {
    const char *name;
    int weight;        /* the spin weight of a field */
    const char *about; /* of a number that users see, as w.name; or NULL */
} Series;

/* Every edge has the energy and the momentum as well. A list ends at an entry without a name. */
typedef struct {
    int lambda_sign;                 /* of the space-times that have this edge */
    bool bondi;                      /* its cuts are not those of constant u; see signal.h */
    Series numbers[MOST_SERIES + 1]; /* one real for each cut */
    Series fields[MOST_SERIES + 1];  /* harmonic modes for each cut */
} SeriesSet;

/* Ended by a set without fields. */
extern const SeriesSet series_sets[];

/* Those of null scri. The strain r h has dh/du = -2 conj(news) and d^2h/du^2 = -2 Psi_4. */
enum { BONDI_STRAIN, BONDI_NEWS, BONDI_PSI4 };

/* Or NULL. */
const SeriesSet *series_for(double lambda);

/* The place of that name in a list; for NULL or an unknown name, the list's length. */
int series_find(const Series *list, const char *name);

#endif
