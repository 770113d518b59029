/* gnuplot as a child process. A request is queued whole and then pumped, so no call waits for
 * longer than it is told to, whatever the child does. */
#ifndef GCFE_PLOT_GNUPLOT_H
#define GCFE_PLOT_GNUPLOT_H

#include "base/error.h"

#include <stddef.h>

typedef struct Gnuplot Gnuplot;

typedef enum {
    GNUPLOT_SILENT,  /* nothing moved in the time allowed */
    GNUPLOT_WORKING, /* it took or gave some bytes */
    GNUPLOT_DONE,    /* it has run every command of the request */
    GNUPLOT_FAILED,
} GnuplotProgress;

typedef struct {
    const char *bytes;
    size_t length;
} GnuplotText;

/* Runs the gnuplot on the PATH, in a process group of its own so that Ctrl-C misses it. Only a
 * `personal` one reads ~/.gnuplot, since `reset` does not undo all that such a file can do. */
Gnuplot *gnuplot_start(bool personal, Error *error);

/* Lets an idle child close its files, then ends its whole process group and reaps it. */
void gnuplot_release(Gnuplot *gnuplot);

/* Queues commands. The previous request must be done. */
bool gnuplot_request(Gnuplot *gnuplot, GnuplotText commands, Error *error);

/* Moves what can be moved, after waiting at most `seconds` for the child or a signal. */
GnuplotProgress gnuplot_pump(Gnuplot *gnuplot, double seconds, Error *error);

/* What the request has written to stdout and to stderr; valid until the next request. */
GnuplotText gnuplot_output(const Gnuplot *gnuplot);
GnuplotText gnuplot_remarks(const Gnuplot *gnuplot);

#endif
