/* gcfe.c.editor: line editing, through Readline's callback interface. */
#include "console/bindings.h"
#include "console/signals.h"
#include "lua/module.h"

#include <stdio.h> /* before Readline's headers, which need it */

#include <readline/history.h>
#include <readline/readline.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Readline's callbacks take no context. */
static struct {
    lua_State *L; /* inside editor_read, with the completer at COMPLETER */
    char *line;
    bool done;
    bool was_empty; /* the line that a signal ended */
} reading;

enum { PROMPT = 1, COMPLETER, SAVER };

static volatile sig_atomic_t was_resized, was_resumed;

static void on_terminal_signal(int number) {
    *(number == SIGWINCH ? &was_resized : &was_resumed) = 1;
}

static void on_line(char *line) {
    rl_callback_handler_remove();
    reading.line = line;
    reading.done = true;
}

/* Hands Readline the items of the list on top of the Lua stack, one a call. */
static char *next_candidate(__attribute__((unused)) const char *word, int index) {
    lua_rawgeti(reading.L, -1, index + 1);
    const char *candidate = lua_tostring(reading.L, -1);
    char *copy = candidate ? strdup(candidate) : NULL;
    lua_pop(reading.L, 1);
    return copy;
}

static char **complete(const char *word, __attribute__((unused)) int start, int end) {
    lua_State *L = reading.L;
    rl_attempted_completion_over = 1;
    rl_completion_suppress_append = 1;
    lua_pushvalue(L, COMPLETER);
    lua_pushlstring(L, rl_line_buffer, (size_t)end);
    lua_pushstring(L, word);
    const bool listed = lua_pcall(L, 2, 1, 0) == LUA_OK && lua_istable(L, -1);
    char **matches = listed ? rl_completion_matches(word, next_candidate) : NULL;
    lua_pop(L, 1);
    rl_filename_completion_desired = 0; /* listing paths sets it, but Lua has finished them */
    return matches;
}

static int indent_or_complete(int count, int key) {
    int start = rl_point;
    while (start > 0 && rl_line_buffer[start - 1] == ' ')
        start--;
    if (start == 0 || rl_line_buffer[start - 1] == '\n')
        return rl_insert_text("  ") == 0;
    return rl_complete(count, key);
}

static void set_up_readline(void) {
    rl_readline_name = "gcfe";
    rl_outstream = isatty(STDOUT_FILENO) ? stdout : stderr;
    rl_catch_signals = 0;
    rl_catch_sigwinch = 0;
    rl_change_environment = 0;
    rl_attempted_completion_function = complete;
    rl_completer_word_break_characters = " \t\n\"'()[]{},;.:=+-*/^%#<>~&|?";
    rl_basic_quote_characters = ""; /* or a completed folder would get a closing quote */
    /* These are defaults: the user's inputrc is read later. */
    rl_bind_key_in_map('\t', indent_or_complete, emacs_standard_keymap);
    rl_bind_key_in_map('\t', indent_or_complete, vi_insertion_keymap);
    rl_variable_bind("show-all-if-ambiguous", "on");
    rl_initialize();
    /* Keep pasted non-ASCII text whole even in the C locale, so that an error can name it. */
    rl_variable_bind("input-meta", "on");
    rl_variable_bind("output-meta", "on");
    rl_variable_bind("convert-meta", "off");

    const struct sigaction action = {.sa_handler = on_terminal_signal, .sa_flags = SA_RESTART};
    sigaction(SIGWINCH, &action, NULL);
    sigaction(SIGCONT, &action, NULL);
}

static void follow_terminal(void) {
    if (was_resumed) { /* after Ctrl-Z, the shell has had the terminal */
        was_resumed = 0;
        rl_deprep_terminal();
        rl_prep_terminal(1);
        rl_on_new_line();
        rl_redisplay();
    }
    if (was_resized) {
        was_resized = 0;
        rl_resize_terminal();
    }
}

static void abandon_line(void) {
    reading.was_empty = rl_end == 0;
    rl_callback_sigcleanup();
    rl_clear_message();
    rl_point = rl_end;
    rl_redisplay();
    rl_free_line_state();
    fputs(module_pending_signal == SIGINT ? "^C\n" : "\n", rl_outstream);
    rl_callback_handler_remove();
}

/* Serves a SIGUSR1, and keeps the line that is being typed. */
static void save_meanwhile(lua_State *L) {
    rl_clear_visible_line();
    fflush(rl_outstream);
    lua_pushvalue(L, SAVER);
    if (lua_pcall(L, 0, 0, 0) != LUA_OK)
        lua_pop(L, 1);
    rl_forced_update_display();
}

/* read(prompt, completer, saver) returns the line, or nil at the end of input or after a signal.
 * The completer gets the text before the cursor and the word at its end, and lists replacements. */
static int editor_read(lua_State *L) {
    const char *prompt = luaL_checkstring(L, PROMPT);
    luaL_checktype(L, COMPLETER, LUA_TFUNCTION);
    reading.L = L;
    reading.line = NULL;
    reading.done = false;
    was_resized = was_resumed = 0;
#if RL_READLINE_VERSION >= 0x0802
    rl_eof_found = 0; /* or after a Ctrl-D, each later line would be followed by an empty one */
#endif
    rl_reset_screen_size();
    rl_callback_handler_install(prompt, on_line);
    while (!reading.done && !module_pending_signal) {
        if (signals_wait_for_input())
            rl_callback_read_char();
        else if (module_save_signal)
            save_meanwhile(L);
        else
            follow_terminal();
    }
    if (!reading.done)
        abandon_line();
    else if (!reading.line)
        rl_crlf();
    fflush(rl_outstream);
    lua_pushstring(L, reading.line);
    free(reading.line);
    return 1;
}

static int editor_was_empty(lua_State *L) {
    lua_pushboolean(L, reading.was_empty);
    return 1;
}

static int editor_remember(lua_State *L) {
    add_history(luaL_checkstring(L, 1));
    return 0;
}

/* The paths that start with the given text. */
static int editor_paths(lua_State *L) {
    const char *prefix = luaL_checkstring(L, 1);
    lua_newtable(L);
    char *path = NULL;
    for (int count = 0; (path = rl_filename_completion_function(prefix, count)); count++) {
        lua_pushstring(L, path);
        free(path);
        lua_rawseti(L, -2, count + 1);
    }
    return 1;
}

int open_editor(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"read", editor_read},
        {"was_empty", editor_was_empty},
        {"remember", editor_remember},
        {"paths", editor_paths},
        {NULL, NULL},
    };
    set_up_readline();
    luaL_newlib(L, functions);
    return 1;
}
