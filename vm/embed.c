// The embedding API. Each call runs one function of stdlib/lifetest/host/api.lua, protected and under the limits.
#include "bindings/files.h"
#include "module.h"
#include "session.h"

#include <stdio.h>
#include <string.h>

enum { MAX_HOST_ARGUMENTS = 32 };

static const char ANSWER_KEY = 0;

const char *lifetest_version(void) { return LIFETEST_VERSION; }

static lifetest_config default_config(void) {
  return (lifetest_config){.size = sizeof(lifetest_config), .sandbox = 1, .max_memory = (size_t)1 << 30, .threads = 1};
}

void lifetest_config_init_sized(lifetest_config *config, size_t size) {
  lifetest_config defaults = default_config();
  if (!config || size < sizeof size) return;
  memset(config, 0, size);
  memcpy(config, &defaults, lt_min_size(size, sizeof defaults));
  config->size = size;
}

lifetest_status lifetest_open(const lifetest_config *config, lifetest **handle) {
  if (!handle) return LIFETEST_MISUSE;
  *handle = NULL;
  if (config && config->size < sizeof config->size) return LIFETEST_MISUSE;
  lifetest_config full = default_config();
  if (config) memcpy(&full, config, lt_min_size(config->size, sizeof full));
  return vm_session_open(&full, (vm_session_options){.interruptible = true}, handle);
}

void lifetest_close(lifetest *handle) {
  if (handle && !handle->is_busy) vm_session_close(handle);
}

const char *lifetest_error(const lifetest *handle) { return handle ? handle->error : "there is no handle"; }

const char *lifetest_error_code(const lifetest *handle) { return handle ? handle->error_code : "misuse"; }

void lifetest_cancel(lifetest *handle) {
  if (handle) atomic_store(&handle->cancelled, true);
}

lifetest_status lifetest_after_fork(lifetest *handle) {
  if (!handle) return LIFETEST_MISUSE;
  vm_close_logs(handle->host);
  return handle->is_busy ? LIFETEST_MISUSE : LIFETEST_OK;
}

typedef struct {
  lifetest_function function;
  void *user;
} host_function;

static int call_host_function(lua_State *L) {
  const host_function *callee = lua_touserdata(L, lua_upvalueindex(1));
  double arguments[MAX_HOST_ARGUMENTS], result = 0;
  int count = lua_gettop(L);
  luaL_argcheck(L, count <= MAX_HOST_ARGUMENTS, count, "a host's function takes at most 32 numbers");
  for (int i = 0; i < count; i++) arguments[i] = luaL_checknumber(L, i + 1);
  const char *problem = callee->function(callee->user, arguments, (size_t)count, &result);
  if (problem) return luaL_error(L, "%s", problem);
  lua_pushnumber(L, result);
  return 1;
}

// The function gets `first`, then whichever one of the next four is given, and then the two `labels`.
typedef struct {
  const char *name, *first;
  const char *second;
  const double *number, *times;
  size_t count;
  host_function callee;
  const char *labels[2];
  const char *text; // the answer, if it is a string
  double value;     // or a number
} request;

static void push_second_argument(lua_State *L, const request *call) {
  if (call->number) {
    lua_pushnumber(L, *call->number);
  } else if (call->times) {
    lua_newtable(L);
    for (size_t i = 0; i < call->count; i++) {
      lua_pushnumber(L, call->times[i]);
      lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
  } else if (call->callee.function) {
    *(host_function *)lua_newuserdatauv(L, sizeof(host_function), 0) = call->callee;
    lua_pushcclosure(L, call_host_function, 1);
  } else {
    lua_pushstring(L, call->second);
  }
}

static int serve(lua_State *L) {
  request *call = lua_touserdata(L, 1);
  vm_require(L, "lifetest.host.api");
  lua_getfield(L, -1, call->name);
  lua_pushstring(L, call->first);
  push_second_argument(L, call);
  lua_pushstring(L, call->labels[0]);
  lua_pushstring(L, call->labels[1]);
  lua_call(L, 4, 1);
  if (lua_type(L, -1) == LUA_TSTRING) call->text = lua_tostring(L, -1);
  if (lua_type(L, -1) == LUA_TNUMBER) call->value = lua_tonumber(L, -1);
  lua_rawsetp(L, LUA_REGISTRYINDEX, &ANSWER_KEY); // keeps the text alive for the host
  return 0;
}

static lifetest_status perform(lifetest *handle, bool has_arguments, request *call) {
  return vm_session_serve(handle, has_arguments, serve, call);
}

static lifetest_status ask_text(lifetest *handle, bool has_arguments, request call, const char **text) {
  lifetest_status status = perform(handle, has_arguments, &call);
  if (text) *text = status == LIFETEST_OK ? call.text : NULL;
  return status;
}

static lifetest_status ask_decision(lifetest *handle, bool has_arguments, request call, lifetest_decision *decision) {
  const char *text;
  lifetest_status status = ask_text(handle, has_arguments, call, &text);
  if (decision) *decision = LIFETEST_CONTINUE;
  if (decision && text && strcmp(text, "continue") != 0)
    *decision = strcmp(text, "accept") == 0 ? LIFETEST_ACCEPT : LIFETEST_REJECT;
  return status;
}

lifetest_status lifetest_set_string(lifetest *handle, const char *name, const char *value) {
  return perform(handle, name && value, &(request){"set", name, .second = value});
}

lifetest_status lifetest_set_number(lifetest *handle, const char *name, double value) {
  return perform(handle, name, &(request){"set", name, .number = &value});
}

lifetest_status lifetest_set_times(lifetest *handle, const char *name, const double *times, size_t count) {
  static const double none = 0;
  return perform(handle, name && (times || !count),
                 &(request){"set", name, .times = times ? times : &none, .count = count});
}

lifetest_status lifetest_register(lifetest *handle, const char *name, lifetest_function function, void *user) {
  return perform(handle, name && function, &(request){"register", name, .callee = {function, user}});
}

lifetest_status lifetest_load_file(lifetest *handle, const char *path) {
  return perform(handle, path, &(request){.name = "load_file", .first = path});
}

lifetest_status lifetest_load_string(lifetest *handle, const char *code, const char *name) {
  return perform(handle, code, &(request){"load_string", code, .second = name});
}

lifetest_status lifetest_select_plan(lifetest *handle, const char *name) {
  return perform(handle, name, &(request){.name = "select_plan", .first = name});
}

lifetest_status lifetest_step(lifetest *handle, const char **name) {
  const char *step;
  lifetest_status status = ask_text(handle, true, (request){.name = "step"}, &step);
  if (name) *name = step;
  return status == LIFETEST_OK && !step ? LIFETEST_DONE : status;
}

lifetest_status lifetest_run(lifetest *handle) { return perform(handle, true, &(request){.name = "run"}); }

lifetest_status lifetest_observe(lifetest *handle, double time, lifetest_decision *decision) {
  return ask_decision(handle, true, (request){.name = "observe", .number = &time}, decision);
}

lifetest_status lifetest_record(lifetest *handle, lifetest_event event, const char *unit, const double *times,
                                size_t count, const char *label, lifetest_decision *decision) {
  static const char *const names[] = {"start", "advance", "running", "failed", "withdraw", "undo", "found", "passed"};
  static const double none = 0;
  bool is_known = (size_t)event < sizeof names / sizeof names[0];
  request call = {"record", is_known ? names[event] : NULL, .times = times ? times : &none, .count = count,
                  .labels = {unit, label}};
  return ask_decision(handle, is_known && (times || !count), call, decision);
}

lifetest_status lifetest_get_next(lifetest *handle, const char **withdraw, size_t *start, double *wait) {
  request how_many = {.name = "next", .first = "start"}, how_long = {.name = "next", .first = "wait"};
  if (!withdraw || !start || !wait) return perform(handle, false, &how_many);
  lifetest_status status = perform(handle, true, &how_many);
  if (status == LIFETEST_OK) status = perform(handle, true, &how_long);
  if (status != LIFETEST_OK) return status;
  *start = (size_t)how_many.value;
  *wait = how_long.value;
  return ask_text(handle, true, (request){.name = "next", .first = "withdraw"}, withdraw);
}

lifetest_status lifetest_get_decision(lifetest *handle, lifetest_decision *decision) {
  return ask_decision(handle, decision, (request){.name = "decision"}, decision);
}

lifetest_status lifetest_get_number(lifetest *handle, const char *path, double *value) {
  request call = {.name = "number", .first = path};
  lifetest_status status = perform(handle, path && value, &call);
  if (status == LIFETEST_OK) *value = call.value;
  return status;
}

lifetest_status lifetest_get_json(lifetest *handle, const char *path, const char **json) {
  return ask_text(handle, json, (request){.name = "json", .first = path}, json);
}

lifetest_status lifetest_protocol(lifetest *handle, const char *format, const char **protocol) {
  return ask_text(handle, format && protocol, (request){.name = "protocol", .first = format}, protocol);
}

lifetest_status lifetest_report(lifetest *handle, const char *format, const char **report) {
  return ask_text(handle, format && report, (request){.name = "report", .first = format}, report);
}
