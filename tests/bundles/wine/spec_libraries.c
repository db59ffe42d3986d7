// The Lua interpreter that runs the language's specs under Wine has its native modules built in. Its lua.c is compiled
// to call this function in place of luaL_openlibs().
#include "lifetest.h"

#include <lauxlib.h>
#include <lualib.h>

int luaopen_lfs(lua_State *L);
void open_spec_libraries(lua_State *L);

void open_spec_libraries(lua_State *L) {
  static const luaL_Reg modules[] = {{"lifetest", luaopen_lifetest}, {"lfs", luaopen_lfs}, {NULL, NULL}};
  luaL_openlibs(L);
  luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
  luaL_setfuncs(L, modules, 0);
  lua_pop(L, 1);
}
