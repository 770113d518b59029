#include "console/signals.h"

#include "grid/ranks.h"
#include "lua/module.h"

#include <errno.h>
#include <lauxlib.h>
#include <poll.h>
#include <pthread.h>
#include <sys/select.h>
#include <time.h>
#include <unistd.h>

/* Lua instructions between looks at the pending signal, in a coroutine. */
enum { WATCH_INTERVAL = 1000 };

/* After this long without an answer, a repeated request to end is obeyed at once. Hooks do not
 * run inside a C function, a finalizer or an error handler. */
enum { PATIENCE_SECONDS = 3 };

static const int caught[] = {SIGINT, SIGTERM, SIGHUP, SIGXCPU, SIGPIPE, SIGUSR1};

static lua_State *volatile main_state;
static pthread_t main_thread;
static bool has_company; /* of other ranks */
static volatile time_t asked_to_end_at;
static volatile sig_atomic_t interrupts_are_forgiven; /* there is a prompt to go back to */

static sigset_t caught_set(void) {
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < sizeof caught / sizeof *caught; i++)
        sigaddset(&set, caught[i]);
    return set;
}

/* Raises at every instruction of the user's code, so that no pcall can hold the error. */
static void interrupt_hook(lua_State *L, lua_Debug *frame) {
    const int interval = module_pending_signal ? 1 : WATCH_INTERVAL;
    if (lua_gethookcount(L) != interval && L != main_state)
        lua_sethook(L, interrupt_hook, LUA_MASKCOUNT, interval);
    if (!module_pending_signal || !lua_getinfo(L, "S", frame) || module_owns_frame(frame))
        return;
    luaL_where(L, 0);
    lua_pushliteral(L, "interrupted");
    lua_concat(L, 2);
    lua_error(L);
}

static bool stdout_has_no_reader(void) {
    struct pollfd output = {.fd = STDOUT_FILENO};
    return poll(&output, 1, 0) > 0;
}

static void note_request_to_end(int number) {
    const time_t now = time(NULL);
    if (!asked_to_end_at) {
        asked_to_end_at = now;
    } else if (now - asked_to_end_at >= PATIENCE_SECONDS) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

/* Leaves a signal to the autosaves. The ranks can only save together, so among them a request to
 * end waits for that too, unless it is repeated after too long without an answer. */
static bool hold_for_saving(int number) {
    static volatile time_t held_at;
    if (!module_has_autosaves)
        return false;
    if (number == SIGUSR1 && !module_save_signal)
        module_save_signal = SIGUSR1;
    if (!has_company || (number != SIGTERM && number != SIGHUP && number != SIGXCPU))
        return number == SIGUSR1;
    if (module_save_signal != SIGTERM)
        held_at = time(NULL);
    module_save_signal = SIGTERM;
    return time(NULL) - held_at < PATIENCE_SECONDS;
}

static void mark_pending(int number) {
    static volatile sig_atomic_t was_out_of_time;
    if (number == SIGXCPU && was_out_of_time++) /* it comes each second, and is no new request */
        return;
    if (hold_for_saving(number))
        return;
    if (number != SIGPIPE && !(number == SIGINT && interrupts_are_forgiven))
        note_request_to_end(number);
    if (!main_state)
        return;
    if (!module_pending_signal || module_pending_signal == SIGINT)
        module_pending_signal = number;
    lua_sethook(main_state, interrupt_hook, LUA_MASKCOUNT, 1); /* made to be safe in a handler */
}

static void on_signal(int number) {
    const int saved_errno = errno;
    if (!pthread_equal(pthread_self(), main_thread))
        pthread_kill(main_thread, number);
    else if (number != SIGPIPE || stdout_has_no_reader()) /* other pipes just fail to write */
        mark_pending(number);
    errno = saved_errno;
}

void signals_install(lua_State *L) {
    main_state = L;
    main_thread = pthread_self();
    has_company = ranks_count() > 1;
    struct sigaction action = {.sa_handler = on_signal, .sa_mask = caught_set()};
    for (size_t i = 0; i < sizeof caught / sizeof *caught; i++) {
        /* A script that waits for input is interrupted, except to save. */
        action.sa_flags = caught[i] == SIGUSR1 ? SA_RESTART : 0;
        struct sigaction before;
        sigaction(caught[i], NULL, &before);
        /* nohup ignores SIGHUP, and a shell script SIGINT for what it starts with &. */
        const bool may_be_ignored = caught[i] == SIGHUP || caught[i] == SIGINT;
        if (!may_be_ignored || before.sa_handler != SIG_IGN)
            sigaction(caught[i], &action, NULL);
    }
}

void signals_release(void) {
    lua_State *L = main_state;
    main_state = NULL;
    module_pending_signal = 0;
    if (L)
        lua_sethook(L, NULL, 0, 0);
}

void signals_watch(lua_State *coroutine) {
    lua_sethook(coroutine, interrupt_hook, LUA_MASKCOUNT, WATCH_INTERVAL);
}

static sigset_t hold_signals(void) {
    const sigset_t held = caught_set();
    sigset_t before;
    pthread_sigmask(SIG_BLOCK, &held, &before);
    return before;
}

void signals_interrupt(void) {
    const sigset_t before = hold_signals();
    mark_pending(SIGINT);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

void signals_forgive_interrupt(void) {
    const sigset_t before = hold_signals();
    interrupts_are_forgiven = 1;
    if (module_pending_signal == SIGINT) {
        module_pending_signal = 0;
        asked_to_end_at = 0;
        lua_sethook(main_state, NULL, 0, 0);
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

bool signals_wait_for_input(void) {
    const sigset_t before = hold_signals();
    fd_set input;
    FD_ZERO(&input);
    FD_SET(STDIN_FILENO, &input);
    const bool ready = /* also if stdin is closed, so that the read can say so */
        !module_pending_signal && !module_save_signal &&
        (pselect(STDIN_FILENO + 1, &input, NULL, NULL, NULL, &before) > 0 || errno == EBADF);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return ready && !module_pending_signal;
}
