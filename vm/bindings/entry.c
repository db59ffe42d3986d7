// The point at which a script calls the standard library. This file finds the caller's line, and checks the call for
// mistakes that Lua itself allows (see base/slips.lua).
#include "bindings/values.h"
#include "host.h"
#include "module.h"

#include <limits.h>
#include <string.h>

static const char STDLIB_SOURCE[] = "=lifetest/", FACTS_KEY = 0;

// The upvalues of an entry.
enum { FUNCTION = 1, NAME, MOST_ARGUMENTS, HOST };

static bool is_stdlib(const lua_Debug *frame) {
  return strncmp(frame->source, STDLIB_SOURCE, sizeof STDLIB_SOURCE - 1) == 0;
}

// Calls a function of base/slips.lua with the arguments on top of the stack.
static void call_slips(lua_State *L, const char *name, int arguments) {
  vm_require(L, "lifetest.base.slips");
  lua_getfield(L, -1, name);
  lua_remove(L, -2);
  lua_insert(L, -1 - arguments);
  lua_call(L, arguments, 0);
}

// lua_dump() needs the function on top of the stack until it has begun, so the buffer starts with the first piece.
typedef struct {
  luaL_Buffer text;
  bool has_begun;
} dump;

static int add_piece(lua_State *L, const void *piece, size_t size, void *data) {
  dump *self = data;
  if (!self->has_begun) luaL_buffinit(L, &self->text);
  self->has_begun = true;
  luaL_addlstring(&self->text, piece, size);
  return 0;
}

// Pushes what base/bytecode.lua finds in the function on top of the stack. It is kept while the function lives.
static void push_facts(lua_State *L) {
  if (lua_rawgetp(L, LUA_REGISTRYINDEX, &FACTS_KEY) == LUA_TNIL) {
    lua_pop(L, 1);
    lua_newtable(L);
    lua_createtable(L, 0, 1);
    vm_set_string(L, "__mode", "k");
    lua_setmetatable(L, -2);
    lua_pushvalue(L, -1);
    lua_rawsetp(L, LUA_REGISTRYINDEX, &FACTS_KEY);
  }
  lua_pushvalue(L, -2);
  if (lua_rawget(L, -2) == LUA_TNIL) {
    dump code = {.has_begun = false};
    lua_pop(L, 1);
    vm_require(L, "lifetest.base.bytecode");
    lua_pushvalue(L, -3);
    lua_dump(L, add_piece, &code, false);
    luaL_pushresult(&code.text);
    lua_remove(L, -2);
    lua_call(L, 1, 1);
    lua_pushvalue(L, -3);
    lua_pushvalue(L, -2);
    lua_rawset(L, -4);
  }
  lua_remove(L, -2);
}

// Pushes the function at a level of the stack, and what base/bytecode.lua finds in its current line. If that function
// is not part of a script, it pushes nothing and returns false.
static bool push_line_facts(lua_State *L, int level, lua_Debug *frame) {
  if (!lua_getstack(L, level, frame) || !lua_getinfo(L, "S", frame) || *frame->what == 'C' || is_stdlib(frame))
    return false;
  lua_getinfo(L, "lf", frame);
  push_facts(L);
  lua_rawgeti(L, -1, frame->currentline);
  lua_remove(L, -2);
  return true;
}

// Whether the fact on top of the stack belongs to the call that is running, and not to another on its line.
static bool is_of_this_call(lua_State *L) {
  lua_Debug own;
  lua_getstack(L, 0, &own);
  lua_getinfo(L, "n", &own);
  bool has_name = own.name && strcmp(own.namewhat, "local") != 0 && strcmp(own.namewhat, "upvalue") != 0;
  const char *callee = lua_getfield(L, -1, "callee") == LUA_TSTRING ? lua_tostring(L, -1) : NULL;
  bool is_same = has_name ? callee && strcmp(callee, own.name) == 0 : !callee;
  lua_pop(L, 1);
  return is_same;
}

// Checks the call for undefined global names. The script's function and the facts of its line must be on top of the
// stack.
static void check_reads(lua_State *L) {
  int script = lua_gettop(L) - 1, reads = script + 2;
  if (!lua_istable(L, -1)) return;
  lua_getfield(L, -1, "reads");
  for (lua_Integer i = 1; lua_rawgeti(L, reads, i) == LUA_TTABLE; i++, lua_settop(L, reads)) {
    lua_getfield(L, -1, "upvalue");
    if (!lua_getupvalue(L, script, (int)lua_tointeger(L, -1)) || !lua_istable(L, -1)) continue;
    lua_getfield(L, reads + 1, "name");
    if (lua_gettable(L, -2) != LUA_TNIL) continue;
    lua_settop(L, reads + 1);
    if (!is_of_this_call(L)) continue;
    lua_pushvalue(L, lua_upvalueindex(NAME));
    lua_insert(L, -2);
    call_slips(L, "undefined", 2);
  }
}

// Checks the call for fields that are given twice. The facts of the script's line must be on top of the stack.
static void check_repeats(lua_State *L) {
  int facts = lua_gettop(L);
  if (!lua_istable(L, facts)) return;
  lua_getfield(L, facts, "repeats");
  for (lua_Integer i = 1; lua_rawgeti(L, facts + 1, i) == LUA_TTABLE; i++, lua_settop(L, facts + 1)) {
    if (!is_of_this_call(L)) continue;
    lua_pushvalue(L, lua_upvalueindex(NAME));
    lua_insert(L, -2);
    call_slips(L, "repeated", 2);
  }
  lua_settop(L, facts);
}

// Checks the running call for slips. Returns true if a script made it.
static bool check_call(lua_State *L, vm_host *host) {
  lua_Debug frame;
  int given = lua_gettop(L), most = (int)lua_tointeger(L, lua_upvalueindex(MOST_ARGUMENTS)), used = given;
  bool is_script = push_line_facts(L, 1, &frame);
  if (!is_script && lua_getstack(L, 1, &frame) && *frame.what != 'C') return false;
  bool had_notes = host->has_notes;
  host->has_notes = false;
  if (had_notes) call_slips(L, "discard", 0);
  if (is_script) {
    check_repeats(L);
    check_reads(L);
  }
  lua_settop(L, given);
  while (used > most && lua_isnil(L, used)) used--;
  if (used > most) {
    lua_pushvalue(L, lua_upvalueindex(NAME));
    lua_pushinteger(L, used - most);
    call_slips(L, "extra", 2);
  }
  return true;
}

static int finish_entry(lua_State *L, int status, lua_KContext is_checked) {
  (void)status;
  vm_host *host = lua_touserdata(L, lua_upvalueindex(HOST));
  if (is_checked && host->has_notes) {
    host->has_notes = false;
    luaL_checkstack(L, 4, NULL);
    lua_gettop(L) ? lua_pushvalue(L, 1) : lua_pushnil(L);
    call_slips(L, "deliver", 1);
  }
  return lua_gettop(L);
}

static int call_entry(lua_State *L) {
  bool is_checked = lua_isstring(L, lua_upvalueindex(NAME)) && check_call(L, lua_touserdata(L, lua_upvalueindex(HOST)));
  lua_pushvalue(L, lua_upvalueindex(FUNCTION));
  lua_insert(L, 1);
  lua_callk(L, lua_gettop(L) - 1, LUA_MULTRET, is_checked, finish_entry);
  return finish_entry(L, LUA_OK, is_checked);
}

// entry(f, name, model) wraps f in a C function. Lua keeps the caller's frame in a tail call to a C function, so an
// error can name the right line. If a name is given, calls are checked for mistakes. They may then have only as many
// arguments as the function `model` declares, or f if there is no `model`.
static int entry(lua_State *L) {
  lua_Debug declared;
  lua_settop(L, 3);
  lua_pushvalue(L, lua_isnil(L, 3) ? 1 : 3);
  lua_getinfo(L, ">u", &declared);
  lua_settop(L, 2);
  lua_pushinteger(L, declared.isvararg ? INT_MAX : declared.nparams);
  vm_push_host(L);
  lua_pushcclosure(L, call_entry, HOST);
  return 1;
}

// expect_notes() records that base/notes.lua has warnings to deliver when the running call returns.
static int expect_notes(lua_State *L) {
  vm_get_host(L)->has_notes = true;
  return 0;
}

// is_called_as_method(name): for an __index function, whether a script's line calls that name with a colon
static int is_called_as_method(lua_State *L) {
  lua_Debug frame;
  bool is_called = push_line_facts(L, 2, &frame) && lua_istable(L, -1);
  if (is_called) {
    lua_getfield(L, -1, "methods");
    lua_pushvalue(L, 1);
    is_called = lua_rawget(L, -2) != LUA_TNIL;
  }
  lua_pushboolean(L, is_called);
  return 1;
}

// caller(): { place, script }: "file:line" of the innermost code outside the standard library, and its file's path.
// Either may be nil.
static int caller(lua_State *L) {
  lua_Debug frame;
  lua_createtable(L, 0, 2);
  for (int level = 1; lua_getstack(L, level, &frame) && lua_getinfo(L, "Sl", &frame); level++) {
    if (frame.currentline <= 0 || is_stdlib(&frame)) continue;
    bool is_file = frame.source[0] == '@';
    lua_pushfstring(L, "%s:%d", is_file ? frame.source + 1 : frame.short_src, frame.currentline);
    lua_setfield(L, -2, "place");
    vm_set_string(L, "script", is_file ? frame.source + 1 : NULL);
    break;
  }
  return 1;
}

// caller_facts(): what base/bytecode.lua finds in the line that caller() names, or nil.
static int caller_facts(lua_State *L) {
  lua_Debug frame;
  for (int level = 1; lua_getstack(L, level, &frame); level++)
    if (push_line_facts(L, level, &frame)) return 1;
  return 0;
}

const luaL_Reg vm_entry_functions[] = {
    {"entry", entry},   {"expect_notes", expect_notes}, {"is_called_as_method", is_called_as_method},
    {"caller", caller}, {"caller_facts", caller_facts}, {NULL, NULL}};
