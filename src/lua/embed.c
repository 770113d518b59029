/* A build tool: prints a C file that holds Lua files, as embedded.h declares them.
 *
 *     embed text|compiled SYMBOL FOLDER FILE...
 *
 * FOLDER/a/b.lua gets the name "a.b". Compiled code loads eight times as fast as text, which is
 * most of the program's start-up. */
#include "lua/embedded.h"

#include <lauxlib.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FORM = 1, SYMBOL, FOLDER, FIRST_FILE };

static int print_bytes(__attribute__((unused)) lua_State *L, const void *bytes, size_t count,
                       __attribute__((unused)) void *context) {
    for (size_t i = 0; i < count; i++)
        printf("%d,%s", ((const unsigned char *)bytes)[i], i % 32 == 31 ? "\n" : "");
    return 0;
}

static const char *push_name(lua_State *L, const char *path, const char *folder) {
    const char *below = path + strlen(folder) + strlen("/");
    return luaL_gsub(L, lua_pushlstring(L, below, strcspn(below, ".")), "/", ".");
}

static const char *push_contents(lua_State *L, const char *path, size_t *length) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return NULL;
    luaL_Buffer contents;
    luaL_buffinit(L, &contents);
    for (int byte = getc(file); byte != EOF; byte = getc(file))
        luaL_addchar(&contents, (char)byte);
    luaL_pushresult(&contents);
    fclose(file);
    return lua_tolstring(L, -1, length);
}

/* On failure, the message is on top of the stack. */
static bool print_file(lua_State *L, const char *path, const char *name, bool compiled) {
    size_t length = 0;
    const char *text = push_contents(L, path, &length);
    if (!text) {
        lua_pushfstring(L, "cannot read %s", path);
        return false;
    }
    if (!compiled)
        return print_bytes(L, text, length, NULL) == 0;
    const char *chunk = lua_pushfstring(L, EMBEDDED_CHUNK_PREFIX "%s", name);
    return luaL_loadbuffer(L, text, length, chunk) == LUA_OK &&
           lua_dump(L, print_bytes, NULL, 0) == 0;
}

static bool print_all(lua_State *L, int argc, char *const *argv) {
    const bool compiled = strcmp(argv[FORM], "compiled") == 0;
    puts("#include \"lua/embedded.h\"");
    for (int i = FIRST_FILE; i < argc; i++, lua_settop(L, 0)) {
        printf("static const unsigned char file%d[] = {\n", i);
        if (!print_file(L, argv[i], push_name(L, argv[i], argv[FOLDER]), compiled))
            return false;
        puts("0};");
    }
    printf("const EmbeddedModule %s[] = {\n", argv[SYMBOL]);
    for (int i = FIRST_FILE; i < argc; i++, lua_settop(L, 0))
        printf("{\"%s\", (const char *)file%d, sizeof file%d - 1},\n",
               push_name(L, argv[i], argv[FOLDER]), i, i);
    puts("{NULL, NULL, 0}};");
    return true;
}

int main(int argc, char **argv) {
    lua_State *L = argc > FIRST_FILE ? luaL_newstate() : NULL;
    if (!L)
        return EXIT_FAILURE;
    const bool printed = print_all(L, argc, argv);
    if (!printed)
        fprintf(stderr, "embed: %s\n", lua_tostring(L, -1));
    lua_close(L);
    return printed && fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
