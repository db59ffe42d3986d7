#include "cli/terminal.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <unistd.h>

#include <readline/history.h>
#include <readline/readline.h>

enum { HISTORY_LINES = 2000 };

// Signal handlers and readline's callbacks take no argument of ours.
static struct {
  lifetest *session;
  volatile sig_atomic_t interrupted;
  lua_State *L; // with the completer at index 2, while a line is read
  char *line;
  bool has_line, shows_progress;
  unsigned ticks;
} terminal;

static void on_interrupt(int signal_number) {
  (void)signal_number;
  terminal.interrupted = true;
  atomic_store(&terminal.session->cancelled, true);
}

void cli_catch_interrupts(lifetest *session) {
  struct sigaction action = {.sa_handler = on_interrupt};
  terminal.session = session;
  sigaction(SIGINT, &action, NULL);
}

// The cursor returns to the start of the line, so whatever is printed next overwrites it.
void cli_show_progress(void *user, double fraction) {
  (void)user;
  char percent[16] = "";
  if (fraction >= 0) (void)snprintf(percent, sizeof percent, " %.0f%%", 100 * fraction);
  (void)fprintf(stderr, "working %c%s\x1b[K\r", "|/-\\"[terminal.ticks++ % 4], percent);
  terminal.shows_progress = true;
}

static int clear_progress(lua_State *L) {
  (void)L;
  if (terminal.shows_progress) (void)fputs("\x1b[K", stderr);
  terminal.shows_progress = false;
  return 0;
}

static int add_traceback(lua_State *L) {
  if (lua_type(L, 1) == LUA_TSTRING) luaL_traceback(L, L, lua_tostring(L, 1), 1);
  return 1;
}

// guard(with_traceback, f, ...): as pcall, under the time limit and Ctrl-C
static int guard(lua_State *L) {
  int handler = lua_toboolean(L, 1);
  lua_pushcfunction(L, add_traceback);
  lua_replace(L, 1);
  lifetest_status status = vm_session_call(L, lua_gettop(L) - 2, LUA_MULTRET, handler);
  clear_progress(L);
  if (status == LIFETEST_TIMEOUT || status == LIFETEST_CANCELLED) {
    lifetest *session = vm_session_of(L);
    lua_settop(L, 1);
    lua_pushstring(L, session->host->stop_reason(session));
  }
  lua_pushboolean(L, status == LIFETEST_OK);
  lua_replace(L, 1);
  return lua_gettop(L);
}

// Hands readline the candidates on top of the stack, one a call. Its `index` counts the calls.
static char *next_candidate(const char *word, int index) {
  (void)word;
  lua_rawgeti(terminal.L, -1, index + 1);
  char *candidate = lua_type(terminal.L, -1) == LUA_TSTRING ? strdup(lua_tostring(terminal.L, -1)) : NULL;
  lua_pop(terminal.L, 1);
  return candidate;
}

static int call_completer(lua_State *L) {
  int start = (int)lua_tointeger(L, 2), end = (int)lua_tointeger(L, 3);
  lua_settop(L, 1);
  lua_pushlstring(L, rl_line_buffer, (size_t)start);
  lua_pushlstring(L, rl_line_buffer + start, (size_t)(end - start));
  lua_call(L, 2, 1);
  return 1;
}

// completer(before, word) gives a list, or nil to have file names completed. No error may unwind through readline.
static char **complete(const char *word, int start, int end) {
  lua_State *L = terminal.L;
  char **matches = NULL;
  lua_pushcfunction(L, call_completer);
  lua_pushvalue(L, 2);
  lua_pushinteger(L, start);
  lua_pushinteger(L, end);
  rl_attempted_completion_over = lua_pcall(L, 3, 1, 0) != LUA_OK || !lua_isnil(L, -1);
  rl_completion_suppress_append = rl_attempted_completion_over;
  if (lua_istable(L, -1)) matches = rl_completion_matches(word, next_candidate);
  lua_pop(L, 1);
  return matches;
}

static void take_line(char *line) {
  terminal.line = line;
  terminal.has_line = true;
  rl_callback_handler_remove();
}

// False if Ctrl-C came first. The signal is blocked except inside pselect, so none is missed.
static bool wait_for_line(void) {
  sigset_t interrupt, before;
  sigemptyset(&interrupt);
  sigaddset(&interrupt, SIGINT);
  sigprocmask(SIG_BLOCK, &interrupt, &before);
  while (!terminal.has_line && !terminal.interrupted) {
    fd_set input;
    FD_ZERO(&input);
    FD_SET(STDIN_FILENO, &input);
    if (pselect(STDIN_FILENO + 1, &input, NULL, NULL, NULL, &before) > 0)
      rl_callback_read_char();
    else if (errno != EINTR)
      take_line(NULL);
  }
  sigprocmask(SIG_SETMASK, &before, NULL);
  return terminal.has_line;
}

// read_line(prompt, completer): the line; nil at the end of input; false after Ctrl-C
static int read_line(lua_State *L) {
  free(terminal.line);
  terminal.line = NULL;
  terminal.L = L;
  terminal.has_line = false;
  terminal.interrupted = false;
  rl_readline_name = "lifetest";
  rl_catch_signals = 0;
  rl_attempted_completion_function = complete;
  rl_completer_word_break_characters = " \t\n\"'=,;(){}[]+*^%<>#";
  rl_callback_handler_install(luaL_checkstring(L, 1), take_line);
  if (wait_for_line()) {
    lua_pushstring(L, terminal.line);
    return 1;
  }
  rl_free_line_state();
  rl_callback_sigcleanup();
  rl_callback_handler_remove();
  (void)puts("^C");
  lua_pushboolean(L, false);
  return 1;
}

// load_history(path): makes the file and its folders if need be
static int load_history(lua_State *L) {
  size_t length;
  const char *path = luaL_checklstring(L, 1, &length);
  char *folder = memcpy(lua_newuserdatauv(L, length + 1, 0), path, length + 1);
  for (char *slash = strchr(folder + (length > 0), '/'); slash; slash = strchr(slash + 1, '/')) {
    *slash = '\0';
    mkdir(folder, 0700);
    *slash = '/';
  }
  history_truncate_file(path, HISTORY_LINES);
  if (read_history(path) == ENOENT) write_history(path);
  return 0;
}

// remember(line, path): appended at once, so that several REPLs share one file
static int remember(lua_State *L) {
  add_history(luaL_checkstring(L, 1));
  if (lua_isstring(L, 2)) append_history(1, lua_tostring(L, 2));
  return 0;
}

// columns(descriptor): the terminal's width, or nil if it is none
static int columns(lua_State *L) {
  int descriptor = (int)luaL_checkinteger(L, 1);
  struct winsize size;
  if (!isatty(descriptor)) return 0;
  lua_pushinteger(L, ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : 80);
  return 1;
}

// reserve_output(): sends standard output to standard error, and gives a descriptor for the real one
static int reserve_output(lua_State *L) {
  (void)fflush(stdout);
  lua_pushinteger(L, dup(STDOUT_FILENO));
  dup2(STDERR_FILENO, STDOUT_FILENO);
  return 1;
}

// restore_output(descriptor)
static int restore_output(lua_State *L) {
  int reserved = (int)luaL_checkinteger(L, 1);
  (void)fflush(stdout);
  dup2(reserved, STDOUT_FILENO);
  close(reserved);
  return 0;
}

// write(descriptor, text)
static int write_text(lua_State *L) {
  FILE *stream = luaL_checkinteger(L, 1) == STDERR_FILENO ? stderr : stdout;
  size_t length;
  const char *text = luaL_checklstring(L, 2, &length);
  clear_progress(L);
  (void)fflush(stdout);
  (void)fwrite(text, 1, length, stream);
  (void)fflush(stream);
  return 0;
}

// read_piped_line(): from standard input that is no terminal; nil at its end
static int read_piped_line(lua_State *L) {
  luaL_Buffer line;
  luaL_buffinit(L, &line);
  int c;
  while ((c = getchar()) != EOF && c != '\n') luaL_addchar(&line, (char)c);
  bool is_over = c == EOF && luaL_bufflen(&line) == 0;
  luaL_pushresult(&line);
  return !is_over;
}

static int environment(lua_State *L) {
  lua_pushstring(L, getenv(luaL_checkstring(L, 1)));
  return 1;
}

void cli_push_terminal(lua_State *L) {
  static const luaL_Reg functions[] = {{"guard", guard},
                                       {"read_line", read_line},
                                       {"read_piped_line", read_piped_line},
                                       {"load_history", load_history},
                                       {"remember", remember},
                                       {"columns", columns},
                                       {"reserve_output", reserve_output},
                                       {"restore_output", restore_output},
                                       {"write", write_text},
                                       {"clear_progress", clear_progress},
                                       {"getenv", environment},
                                       {NULL, NULL}};
  luaL_newlib(L, functions);
}
