// What the standard library needs of the interpreter and the C library, sandboxed or not.
#include "bindings/values.h"
#include "decode/number.h"
#include "system.h"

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

// Replaces the locale's decimal mark, which may be several bytes, by a point.
static void use_point(char *text) {
  char *mark = text + strspn(text, "-0123456789");
  if (*mark == '\0' || *mark == 'e') return;
  const char *rest = mark + strcspn(mark, "0123456789");
  *mark = '.';
  memmove(mark + 1, rest, strlen(rest) + 1);
}

// format(x, style, digits): a finite number as C's "e", "f" or "g", or ("r") with the digits that read back as x.
static int format(lua_State *L) {
  double x = luaL_checknumber(L, 1);
  char style = *luaL_checkstring(L, 2), text[400];
  int digits = (int)fmax(0, fmin(40, luaL_optnumber(L, 3, 15)));
  luaL_argcheck(L, isfinite(x), 1, "not finite");
  for (;; digits++) {
    (void)snprintf(text, sizeof text, style == 'f' ? "%.*f" : style == 'e' ? "%.*e" : "%.*g", digits, x);
    if (style != 'r' || digits >= 17 || strtod(text, NULL) == x) break;
  }
  use_point(text);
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
                                         {NULL, NULL}};
