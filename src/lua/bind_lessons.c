/* gcfe.c.lessons: the scripts of scripts/demos, as a list of {name =, text =}, and make_folder. */
#include "lua/bindings.h"
#include "lua/embedded.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

extern const EmbeddedModule embedded_lessons[];

/* make_folder(path) -> nothing, or why it failed. It makes the folders above it too. */
static int make_folder(lua_State *L) {
    const char *path = lua_pushfstring(L, "%s/.", luaL_checkstring(L, 1));
    for (size_t length = 1; path[length - 1]; length++) {
        if (path[length] && path[length] != '/')
            continue;
        if (mkdir(lua_pushlstring(L, path, length), 0777) != 0 && errno != EEXIST) {
            lua_pushstring(L, strerror(errno));
            return 1;
        }
        lua_pop(L, 1);
    }
    return 0;
}

int open_lessons(lua_State *L) {
    lua_newtable(L);
    lua_pushcfunction(L, make_folder);
    lua_setfield(L, -2, "make_folder");
    for (int i = 0; embedded_lessons[i].name; i++) {
        const EmbeddedModule *lesson = &embedded_lessons[i];
        lua_newtable(L);
        lua_pushstring(L, lesson->name);
        lua_setfield(L, -2, "name");
        lua_pushlstring(L, lesson->text, lesson->length);
        lua_setfield(L, -2, "text");
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}
