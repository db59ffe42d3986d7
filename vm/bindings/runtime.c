// What the standard library needs of the interpreter and the C library, sandboxed or not.
#include "bindings/values.h"
#include "decode/number.h"
#include "system.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// uninterrupted(f, ...): calls f, and holds back a cancel or a time limit until it has returned.
static int uninterrupted(lua_State *L) {
  vm_host *host = vm_get_host(L);
  host->uninterruptible++;
  int status = lua_pcall(L, lua_gettop(L) - 1, LUA_MULTRET, 0);
  host->uninterruptible--;
  return status == LUA_OK ? lua_gettop(L) : lua_error(L);
}

// checkpoint(): raises if the host wants the work ended.
static int checkpoint(lua_State *L) {
  const vm_host *host = vm_get_host(L);
  return !host->keep_going || host->keep_going(host->observer, NAN) ? 0 : vm_fail(L, LT_STOPPED);
}

// stage(fraction | nil): how far a job of many calls has come
static int stage(lua_State *L) {
  vm_get_host(L)->stage = luaL_optnumber(L, 1, NAN);
  return 0;
}

// format(x, style, digits): a finite number as C's "e", "f" or "g", or ("r") with the digits that read back as x.
static int format(lua_State *L) {
  double x = luaL_checknumber(L, 1);
  char style = *luaL_checkstring(L, 2), text[VM_NUMBER_SIZE];
  int digits = (int)fmax(0, fmin(40, luaL_optnumber(L, 3, 15)));
  luaL_argcheck(L, isfinite(x), 1, "not finite");
  vm_write_number(x, style, digits, text);
  lua_pushstring(L, text);
  return 1;
}

// read_number(text): { with_point, with_comma, has_plus }: its value under each decimal mark, and whether + follows.
static int read_number(lua_State *L) {
  vm_span text;
  text.start = luaL_checklstring(L, 1, &text.length);
  vm_number number = vm_read_number(text);
  lua_createtable(L, 0, 3);
  vm_set_number(L, "with_point", number.with_point);
  vm_set_number(L, "with_comma", number.with_comma);
  vm_set_flag(L, "has_plus", number.has_plus);
  return 1;
}

// unpack_numbers(bytes, first, count): a list of some of the doubles in a string, counted from 0
static int unpack_numbers(lua_State *L) {
  size_t size, first = (size_t)luaL_checkinteger(L, 2), count = (size_t)luaL_checkinteger(L, 3);
  const char *bytes = luaL_checklstring(L, 1, &size);
  size /= sizeof(double);
  luaL_argcheck(L, first <= size && count <= size - first && count <= INT_MAX, 3, "the message has too few numbers");
  lua_createtable(L, (int)count, 0);
  for (size_t i = 0; i < count; i++) {
    double number;
    memcpy(&number, bytes + (first + i) * sizeof number, sizeof number);
    lua_pushnumber(L, number);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  return 1;
}

// warn(text): one of Lua's own warnings
static int warn(lua_State *L) {
  lua_warning(L, luaL_checkstring(L, 1), false);
  return 0;
}

// now(): the time in UTC, as ISO 8601.
static int now(lua_State *L) {
  char text[32];
  vm_write_utc_now(text, sizeof text);
  lua_pushstring(L, text);
  return 1;
}

const luaL_Reg vm_runtime_functions[] = {{"warn", warn},
                                         {"uninterrupted", uninterrupted},
                                         {"checkpoint", checkpoint},
                                         {"stage", stage},
                                         {"format", format},
                                         {"read_number", read_number},
                                         {"now", now},
                                         {"unpack_numbers", unpack_numbers},
                                         {NULL, NULL}};
