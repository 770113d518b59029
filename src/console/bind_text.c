/* gcfe.c.text: character encodings, through iconv. */
#include "console/bindings.h"

#include <iconv.h>
#include <stdint.h>

/* No encoding takes more than this many bytes of UTF-8 for one byte of its own. */
enum { MOST_GROWTH = 12 };

/* Returns the text as UTF-8 as far as it is valid, and whether all of it was; or nothing if the
 * encoding is unknown. */
static int text_to_utf8(lua_State *L) {
    size_t unread = 0;
    char *input = (char *)luaL_checklstring(L, 1, &unread); /* iconv does not write to it */
    const char *encoding = luaL_checkstring(L, 2);
    size_t room = MOST_GROWTH * unread;
    char *const start = lua_newuserdatauv(L, room, 0);
    char *output = start;

    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return 0;
    iconv(converter, &input, &unread, &output, &room);
    iconv(converter, NULL, NULL, &output, &room);
    iconv_close(converter);

    lua_pushlstring(L, start, (size_t)(output - start));
    lua_pushboolean(L, unread == 0);
    return 2;
}

int open_text(lua_State *L) {
    static const luaL_Reg functions[] = {{"to_utf8", text_to_utf8}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
