/* gcfe.c.lessons: the scripts of scripts/demos, as a list of {name =, text =}. */
#include "lua/bindings.h"
#include "lua/embedded.h"

extern const EmbeddedModule embedded_lessons[];

int open_lessons(lua_State *L) {
    lua_newtable(L);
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
