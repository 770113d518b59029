#include "console/leave.h"

#include "console/signals.h"
#include "grid/ranks.h"

#include <stdio.h>
#include <stdlib.h>

static lua_State *open_state;

static void close_state(void) {
    lua_State *L = open_state;
    open_state = NULL; /* a finalizer may call os.exit */
    signals_release();
    if (L)
        lua_close(L);
}

void leave_closes(lua_State *L) {
    open_state = L;
    atexit(close_state);
}

static void report(const char *message) {
    fprintf(stderr, "gcfe: %s\n", message);
}

void leave(int status, const char *message) {
    static char copy[8192]; /* the message may belong to the Lua state */
    if (message) {
        snprintf(copy, sizeof copy, "%s", message);
        message = copy;
    }
    close_state();
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == EXIT_SUCCESS) {
        status = EXIT_FAILURE;
        message = "could not write all of the output to stdout";
    }
    exit(ranks_finish(status, message, report));
}
