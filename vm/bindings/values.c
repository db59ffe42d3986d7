#include "bindings/values.h"

#include "system.h"

#include <string.h>

double vm_number_field(lua_State *L, int index, const char *name, double otherwise) {
  double value = lua_getfield(L, index, name) == LUA_TNUMBER ? lua_tonumber(L, -1) : otherwise;
  lua_pop(L, 1);
  return value;
}

size_t vm_size_field(lua_State *L, int index, const char *name) {
  double value = vm_number_field(L, index, name, 0);
  if (!(value >= 0 && value < 1e18)) luaL_error(L, "%s is not a size", name);
  return (size_t)value;
}

bool vm_flag_field(lua_State *L, int index, const char *name) {
  lua_getfield(L, index, name);
  bool value = lua_toboolean(L, -1);
  lua_pop(L, 1);
  return value;
}

int vm_option_field(lua_State *L, int index, const char *name, const char *const *names) {
  lua_getfield(L, index, name);
  int option = luaL_checkoption(L, -1, NULL, names);
  lua_pop(L, 1);
  return option;
}

size_t vm_read_numbers(lua_State *L, int index, double *out, size_t room) {
  luaL_checktype(L, index, LUA_TTABLE);
  size_t count = lt_min_size(room, lua_rawlen(L, index));
  for (size_t i = 0; i < count; i++) {
    out[i] = lua_rawgeti(L, index, (lua_Integer)i + 1) == LUA_TNUMBER ? lua_tonumber(L, -1) : NAN;
    lua_pop(L, 1);
  }
  return count;
}

double *vm_check_numbers(lua_State *L, int index, lt_context *context, size_t *count) {
  *count = lua_rawlen(L, index);
  double *values = lt_doubles(context, *count);
  if (values)
    vm_read_numbers(L, index, values, *count);
  else
    vm_fail(L, LT_NO_MEMORY);
  return values;
}

void vm_set_number(lua_State *L, const char *name, double value) {
  if (isnan(value)) return;
  lua_pushnumber(L, value);
  lua_setfield(L, -2, name);
}

void vm_set_whole(lua_State *L, const char *name, double value) {
  if (!(fabs(value) < 9e18)) {
    vm_set_number(L, name, value);
    return;
  }
  lua_pushinteger(L, (lua_Integer)value);
  lua_setfield(L, -2, name);
}

void vm_set_flag(lua_State *L, const char *name, bool value) {
  lua_pushboolean(L, value);
  lua_setfield(L, -2, name);
}

void vm_set_string(lua_State *L, const char *name, const char *value) {
  lua_pushstring(L, value);
  lua_setfield(L, -2, name);
}

void vm_push_numbers(lua_State *L, const double *values, size_t count) {
  lua_createtable(L, (int)lt_min_size(count, 1 << 30), 0);
  for (size_t i = 0; i < count; i++) {
    lua_pushnumber(L, values[i]);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
}

void vm_set_numbers(lua_State *L, const char *name, const double *values, size_t count) {
  vm_push_numbers(L, values, count);
  lua_setfield(L, -2, name);
}

// The metatable is registered last, so that a failed allocation cannot leave one without its finalizer.
void *vm_new_object(lua_State *L, size_t size, const char *type, const luaL_Reg *methods) {
  if (luaL_getmetatable(L, type) == LUA_TNIL) {
    lua_pop(L, 1);
    lua_newtable(L);
    if (methods) luaL_setfuncs(L, methods, 0);
    lua_pushvalue(L, -1);
    lua_setfield(L, -2, "__index");
    lua_pushstring(L, type);
    lua_setfield(L, -2, "__metatable");
    lua_pushvalue(L, -1);
    lua_setfield(L, LUA_REGISTRYINDEX, type);
  }
  void *object = lua_newuserdatauv(L, size, 1);
  lua_insert(L, -2);
  lua_setmetatable(L, -2);
  return object;
}

int vm_fail_with_errno(lua_State *L) {
  const char *reason = vm_failure_reason();
  lua_pushnil(L);
  lua_pushstring(L, reason);
  return 2;
}
