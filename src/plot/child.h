/* A child process with all three standard streams connected to this one. */
#ifndef GCFE_PLOT_CHILD_H
#define GCFE_PLOT_CHILD_H

#include <stdbool.h>
#include <sys/types.h>

enum { CHILD_STDIN, CHILD_STDOUT, CHILD_STDERR, CHILD_STREAMS };

typedef struct {
    pid_t pid;                  /* also its process group; 0 once it is reaped */
    int streams[CHILD_STREAMS]; /* never block; stdin is a socket, for MSG_NOSIGNAL */
} Child;

/* Runs the program with one option, or NULL for none. Returns 0, or an errno. */
int child_start(Child *child, const char *program, const char *option);

/* Ends its input, gives it `grace` milliseconds to leave, and kills what remains of its group.
 * Returns the status of waitpid, or -1 if that is not known. */
int child_end(Child *child, int grace);

#endif
