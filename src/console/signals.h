/* Ctrl-C and the signals that end the program. They become Lua errors in the user's own code, so
 * that the module is never cut short, and files and child processes are closed in order. */
#ifndef GCFE_CONSOLE_SIGNALS_H
#define GCFE_CONSOLE_SIGNALS_H

#include <lua.h>
#include <stdbool.h>

void signals_install(lua_State *L);

/* Call before the Lua state closes. Signals then no longer interrupt Lua code. */
void signals_release(void);

/* Lets signals interrupt a coroutine, which the handler itself cannot reach. */
void signals_watch(lua_State *coroutine);

/* Acts as Ctrl-C does, even if that is ignored. */
void signals_interrupt(void);

/* Forgets a pending Ctrl-C, and keeps any other signal. */
void signals_forgive_interrupt(void);

/* Sleeps until stdin can be read, and is then true, or until any signal comes. */
bool signals_wait_for_input(void);

#endif
