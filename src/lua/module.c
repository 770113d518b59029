/* Loads the bindings and the embedded Lua modules, which together fill the gcfe table. */
#include "lua/module.h"

#include "lua/bindings.h"
#include "lua/embedded.h"

#include <string.h>

volatile sig_atomic_t module_pending_signal, module_has_autosaves, module_save_signal;

bool module_owns_frame(const lua_Debug *frame) {
    return strncmp(frame->source, EMBEDDED_CHUNK_PREFIX, strlen(EMBEDDED_CHUNK_PREFIX)) == 0;
}

static void preload(lua_State *L) {
    static const luaL_Reg bindings[] = {
        {"gcfe.c.fork", open_fork},       {"gcfe.c.host", open_host},
        {"gcfe.c.solver", open_solver},   {"gcfe.c.violation", open_violation},
        {"gcfe.c.store", open_store},     {"gcfe.c.gnuplot", open_gnuplot},
        {"gcfe.c.lessons", open_lessons}, {"gcfe.c.particles", open_particles},
        {"gcfe.c.rays", open_rays},       {"gcfe.c.signal", open_signal},
        {"gcfe.c.fit", open_fit},         {NULL, NULL},
    };
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
    luaL_setfuncs(L, bindings, 0);
    for (const EmbeddedModule *module = embedded_modules; module->name; module++) {
        if (luaL_loadbufferx(L, module->text, module->length, module->name, "b") != LUA_OK)
            lua_error(L);
        lua_setfield(L, -2, module->name);
    }
    lua_pop(L, 1);
}

static void push_required(lua_State *L, const char *name) {
    lua_getglobal(L, "require");
    lua_pushstring(L, name);
    lua_call(L, 1, 1);
}

int luaopen_gcfe(lua_State *L) {
    preload(L);
    for (const EmbeddedModule *module = embedded_modules; module->name; module++) {
        push_required(L, module->name);
        lua_pop(L, 1);
    }
    push_required(L, "gcfe.base.api");
    lua_getfield(L, -1, "public");
    return 1;
}
