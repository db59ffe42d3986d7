// The lifetest program: reads the options, opens a session, and hands over to stdlib/lifetest/cli/main.lua.
#include "cli/options.h"
#include "cli/terminal.h"
#include "module.h"
#include "system.h"

#include <locale.h>
#include <stdio.h>

static void set_list(lua_State *L, const char *name, const char *const *items) {
  lua_newtable(L);
  for (lua_Integer i = 0; items[i]; i++) {
    lua_pushstring(L, items[i]);
    lua_rawseti(L, -2, i + 1);
  }
  lua_setfield(L, -2, name);
}

static void set_flag(lua_State *L, const char *name, bool value) {
  lua_pushboolean(L, value);
  lua_setfield(L, -2, name);
}

static void set_text(lua_State *L, const char *name, const char *value) {
  lua_pushstring(L, value);
  lua_setfield(L, -2, name);
}

static int run(lua_State *L) {
  const cli_options *options = lua_touserdata(L, 1);
  vm_require(L, "lifetest.cli.main");
  lua_newtable(L);
  set_list(L, "code", options->code.items);
  set_list(L, "settings", options->settings.items);
  set_list(L, "reports", options->reports.items);
  set_list(L, "protocols", options->protocols.items);
  set_list(L, "events", options->events.items);
  set_list(L, "arguments", (const char *const *)options->arguments);
  set_text(L, "script", options->script);
  set_text(L, "starter", options->starter);
  set_flag(L, "interactive", options->interactive);
  set_flag(L, "json", options->json);
  set_flag(L, "prints_plan", options->prints_plan);
  set_flag(L, "verdict", options->verdict);
  set_flag(L, "traceback", options->traceback);
  cli_push_terminal(L);
  lua_call(L, 2, 1);
  return 1;
}

// The sandbox may read below the script's folder, or without a script file below the current one.
static void name_folders(cli_options *options, char *folder) {
  if (vm_folder_of(options->script ? options->script : "", folder) && vm_kind_of_file(folder) == VM_OTHER_FILE)
    options->read_folders.items[options->read_folders.count++] = folder;
  options->config.read_folders = options->read_folders.items;
  options->config.write_folders = options->write_folders.items;
}

static int run_session(cli_options *options) {
  char folder[VM_PATH_SIZE];
  lifetest *session;
  name_folders(options, folder);
  if (vm_terminal_columns(VM_STANDARD_ERROR)) options->config.progress = cli_show_progress;
  lifetest_status opened =
      vm_session_open(&options->config, (vm_session_options){true, options->interactive}, &session);
  if (opened != LIFETEST_OK) {
    (void)fputs(opened == LIFETEST_ERROR ? "lifetest: a folder given to --allow-read or --allow-write does not exist\n"
                                         : "lifetest: not enough memory\n",
                stderr);
    return opened == LIFETEST_ERROR ? CLI_WRONG_USAGE : 1;
  }
  if (options->interactive && vm_terminal_columns(VM_STANDARD_INPUT)) {
    (void)setlocale(LC_CTYPE, ""); // readline needs it to edit UTF-8
    cli_catch_interrupts(session);
  }
  lua_State *L = session->L;
  lua_pushcfunction(L, run);
  lua_pushlightuserdata(L, options);
  int status = 1;
  if (lua_pcall(L, 1, 1, 0) == LUA_OK)
    status = (int)lua_tointeger(L, -1);
  else
    (void)fprintf(stderr, "lifetest: %s\n", lua_type(L, -1) == LUA_TSTRING ? lua_tostring(L, -1) : "failed");
  vm_catch_interrupts(NULL);
  vm_session_close(session);
  return status;
}

int main(int argc, char **argv) {
  cli_options options;
  vm_prepare_standard_streams();
  int status = cli_parse_options(argc, argv, &options);
  if (status < 0) {
    options.interactive |= !options.script && !options.code.count && !options.starter && !options.json &&
                           !options.verdict && !options.prints_plan && !options.reports.count &&
                           !options.protocols.count && !options.events.count;
    vm_survive_write_failures();
    if (options.reports.count || options.protocols.count || options.events.count) vm_survive_closed_pipes();
    status = run_session(&options);
  }
  if ((fflush(stdout) == 0 && !ferror(stdout)) || vm_has_pipe_closed()) return status;
  (void)fputs("lifetest: the output could not be written\n", stderr);
  return 1;
}
