#define LIFETEST_BUILDING_MODULE
#include "module.h"

#include "lifetest.h"
#include "system.h"

#include <gsl/gsl_errno.h>
#include <lualib.h>
#include <string.h>

static const char ENVIRONMENT_KEY = 0, LOADED_KEY = 0;

// GSL's own "off" handler lives in libgsl, so it cannot dangle when this module is unloaded.
static void silence_gsl(void) {
  gsl_error_handler_t *hosts = gsl_set_error_handler_off();
  if (hosts) gsl_set_error_handler(hosts);
}

static const vm_chunk *find_chunk(const char *name) {
  for (const vm_chunk *chunk = vm_stdlib; chunk->name; chunk++)
    if (strcmp(chunk->name, name) == 0) return chunk;
  return NULL;
}

// require(name, is_optional)
static int require_chunk(lua_State *L) {
  const char *name = luaL_checkstring(L, 1);
  if (lua_toboolean(L, 2) && !find_chunk(name)) return 0;
  vm_require(L, name);
  return 1;
}

// The file vm/bindings/NAME.c lists its functions as vm_NAME_functions.
#define ADD_BINDINGS(L, name)                                                                                          \
  do {                                                                                                                 \
    extern const luaL_Reg vm_##name##_functions[];                                                                     \
    luaL_setfuncs(L, vm_##name##_functions, 0);                                                                        \
  } while (0)

// `lifetest.core`. Only the standard library calls it, with arguments that it has checked.
static void push_core(lua_State *L) {
  lua_createtable(L, 0, 100);
  ADD_BINDINGS(L, runtime);
  ADD_BINDINGS(L, entry);
  ADD_BINDINGS(L, files);
  ADD_BINDINGS(L, sheet);
  ADD_BINDINGS(L, distribution);
  ADD_BINDINGS(L, data);
  ADD_BINDINGS(L, fit);
  ADD_BINDINGS(L, inference);
  ADD_BINDINGS(L, prior);
  ADD_BINDINGS(L, field);
  ADD_BINDINGS(L, exposure);
  ADD_BINDINGS(L, accelerate);
  ADD_BINDINGS(L, degradation);
  ADD_BINDINGS(L, rule);
  ADD_BINDINGS(L, sequential);
  ADD_BINDINGS(L, sets);
  ADD_BINDINGS(L, evidence);
  ADD_BINDINGS(L, rig);
  ADD_BINDINGS(L, time_plan);
  ADD_BINDINGS(L, planning);
  ADD_BINDINGS(L, scorecard);
  ADD_BINDINGS(L, process);
  ADD_BINDINGS(L, repair);
  ADD_BINDINGS(L, renewal);
  lua_pushliteral(L, LIFETEST_VERSION);
  lua_setfield(L, -2, "version");
  lua_pushboolean(L, LUA_DIRSEP[0] == '\\');
  lua_setfield(L, -2, "is_windows");
}

// The library has globals of its own, so a script that names a variable `table` or `type` does it no harm.
static void make_environment(lua_State *L) {
  static const char *const from_base[] = {"assert",   "collectgarbage", "error",  "getmetatable", "ipairs",
                                          "load",     "next",           "pairs",  "pcall",        "rawequal",
                                          "rawget",   "rawlen",         "rawset", "select",       "setmetatable",
                                          "tonumber", "tostring",       "type",   "xpcall"};
  static const luaL_Reg libraries[] = {
      {"coroutine", luaopen_coroutine}, {"math", luaopen_math}, {"table", luaopen_table}, {"utf8", luaopen_utf8}};
  lua_newtable(L);
  for (size_t i = 0; i < sizeof from_base / sizeof from_base[0]; i++) {
    lua_getglobal(L, from_base[i]);
    lua_setfield(L, -2, from_base[i]);
  }
  if (lua_getfield(L, -1, "setmetatable") == LUA_TNIL) luaL_error(L, "lifetest needs Lua's base library to be open");
  lua_pop(L, 1);
  for (size_t i = 0; i < sizeof libraries / sizeof libraries[0]; i++) {
    lua_pushcfunction(L, libraries[i].func);
    lua_call(L, 0, 1);
    lua_setfield(L, -2, libraries[i].name);
  }
  luaL_requiref(L, "string", luaopen_string, 0);
  lua_setfield(L, -2, "string");
  lua_pushcfunction(L, require_chunk);
  lua_setfield(L, -2, "require");
  lua_newtable(L);
  push_core(L);
  lua_setfield(L, -2, "lifetest.core");
  lua_rawsetp(L, LUA_REGISTRYINDEX, &LOADED_KEY);
  lua_rawsetp(L, LUA_REGISTRYINDEX, &ENVIRONMENT_KEY);
}

void vm_require(lua_State *L, const char *name) {
  if (lua_rawgetp(L, LUA_REGISTRYINDEX, &ENVIRONMENT_KEY) == LUA_TNIL) {
    luaL_checkversion(L);
    vm_prepare_process_once(silence_gsl);
    make_environment(L);
  }
  lua_pop(L, 1);
  lua_rawgetp(L, LUA_REGISTRYINDEX, &LOADED_KEY);
  if (lua_getfield(L, -1, name) == LUA_TNIL) {
    lua_pop(L, 1);
    const vm_chunk *chunk = find_chunk(name);
    if (!chunk) {
      luaL_error(L, "the standard library has no module '%s'", name);
      return;
    }
    if (luaL_loadbufferx(L, (const char *)chunk->code, chunk->size, name, "b") != LUA_OK) lua_error(L);
    lua_rawgetp(L, LUA_REGISTRYINDEX, &ENVIRONMENT_KEY);
    lua_setupvalue(L, -2, 1);
    lua_call(L, 0, 1);
    lua_pushvalue(L, -1);
    lua_setfield(L, -3, name);
  }
  lua_remove(L, -2);
}

int lifetest_luaopen(lua_State *L) {
  vm_require(L, "lifetest");
  return 1;
}

int luaopen_lifetest(lua_State *L);
int luaopen_lifetest(lua_State *L) { return lifetest_luaopen(L); }
