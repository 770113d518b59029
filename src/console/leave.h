/* The one way out of the program. */
#ifndef GCFE_CONSOLE_LEAVE_H
#define GCFE_CONSOLE_LEAVE_H

#include <lua.h>

/* Names the Lua state that must be closed, also when a library calls exit. */
void leave_closes(lua_State *L);

/* Closes the Lua state, so that finalizers end files and child processes, reports `message` if
 * it is not NULL, and exits together with the other ranks. */
_Noreturn void leave(int status, const char *message);

#endif
