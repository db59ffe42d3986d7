#include "bindings/data.h"
#include "bindings/distribution.h"
#include "bindings/values.h"
#include "process/control_limits.h"
#include "process/log_lives.h"
#include "process/principal.h"
#include "process/stress_strength.h"

static int push_summary(lua_State *L, lt_log_summary summary) {
  lua_createtable(L, 0, 4);
  vm_set_number(L, "mean", summary.mean);
  vm_set_number(L, "sd", summary.sd);
  vm_set_number(L, "least", summary.least);
  vm_set_number(L, "most", summary.most);
  return 1;
}

// summarize_log_lives(data): { mean, sd, least, most }
static int summarize_log_lives(lua_State *L) { return push_summary(L, lt_summarize_log_lives(vm_check_data(L, 1))); }

// summarize_median_ranks(units): the same
static int summarize_median_ranks(lua_State *L) {
  return push_summary(L, lt_summarize_median_ranks((size_t)luaL_checkinteger(L, 1)));
}

// control_limits(units, false_alarm, upper, seed): { mean, sd }
static int control_limits(lua_State *L) {
  lt_context *context = vm_push_context(L);
  lt_control_limits limits;
  lt_chart_request request = {(size_t)luaL_checkinteger(L, 1), luaL_checknumber(L, 2), lua_toboolean(L, 3),
                              (uint64_t)luaL_checkinteger(L, 4)};
  VM_TRY(L, lt_find_control_limits(context, &request, &limits));
  lua_createtable(L, 0, 2);
  vm_set_number(L, "mean", limits.mean);
  vm_set_number(L, "sd", limits.sd);
  return 1;
}

// principal_values(entries, order)
static int principal_values(lua_State *L) {
  size_t order = (size_t)luaL_checkinteger(L, 2), count;
  lt_context *context = vm_push_context(L);
  double *matrix = vm_check_numbers(L, 1, context, &count), *values = lt_doubles(context, order);
  luaL_argcheck(L, order > 0 && count == order * order, 1, "not square");
  VM_TRY(L, values ? lt_principal_values(matrix, order, values) : LT_NO_MEMORY);
  vm_push_numbers(L, values, order);
  return 1;
}

// stress_strength(stress, strength): { failure_probability, reliability }
static int stress_strength(lua_State *L) {
  double failure, reliability;
  VM_TRY(L, lt_stress_strength(vm_check_life(L, 1), vm_check_life(L, 2), &failure, &reliability));
  lua_createtable(L, 0, 2);
  vm_set_number(L, "failure_probability", failure);
  vm_set_number(L, "reliability", reliability);
  return 1;
}

const luaL_Reg vm_process_functions[] = {
    {"summarize_log_lives", summarize_log_lives}, {"summarize_median_ranks", summarize_median_ranks},
    {"control_limits", control_limits},           {"principal_values", principal_values},
    {"stress_strength", stress_strength},         {NULL, NULL}};
