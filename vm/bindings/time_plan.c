#include "sequential/time_plan.h"
#include "bindings/rule.h"
#include "bindings/values.h"

// design_time_plan(risks, kind, ratio, max_time): { accept = { time... }, reject = { time... }, max_time }, from 0
// failures up
static int design_time_plan(lua_State *L) {
  enum { WALD, HANDBOOK, EXACT };
  static const char *const kinds[] = {"wald", "handbook", "exact", NULL};
  lt_risks risks = vm_check_risks(L, 1);
  int kind = luaL_checkoption(L, 2, NULL, kinds);
  double ratio = luaL_checknumber(L, 3), max_time = luaL_optnumber(L, 4, INFINITY);
  lt_context *context = vm_push_context(L);
  lt_time_plan plan;
  VM_TRY(L, kind == WALD       ? lt_wald_time_plan(context, ratio, risks, &plan)
            : kind == HANDBOOK ? lt_handbook_time_plan(context, ratio, risks, &plan, &max_time)
                               : lt_exact_time_plan(context, ratio, risks, max_time, &plan));
  lua_createtable(L, 0, 3);
  vm_set_numbers(L, "accept", plan.accept, plan.failures);
  vm_set_numbers(L, "reject", plan.reject, plan.failures);
  vm_set_number(L, "max_time", max_time);
  return 1;
}

// time_plan_performance(plan, rate): { accept, reject, time, failures }
static int time_plan_performance(lua_State *L) {
  double rate = luaL_checknumber(L, 2);
  lt_context *context = vm_push_context(L);
  lt_time_plan plan;
  lt_time_performance performance;
  size_t rejects;
  lua_getfield(L, 1, "accept");
  plan.accept = vm_check_numbers(L, lua_gettop(L), context, &plan.failures);
  lua_getfield(L, 1, "reject");
  plan.reject = vm_check_numbers(L, lua_gettop(L), context, &rejects);
  luaL_argcheck(L, rejects > 0 && rejects == plan.failures, 1, "the boundaries do not pair up");
  VM_TRY(L, lt_time_plan_performance(context, &plan, rate, &performance));
  lua_createtable(L, 0, 4);
  vm_set_number(L, "accept", fmin(1, performance.accept));
  vm_set_number(L, "reject", fmin(1, performance.reject));
  vm_set_number(L, "time", performance.time);
  vm_set_number(L, "failures", performance.failures);
  return 1;
}

const luaL_Reg vm_time_plan_functions[] = {
    {"design_time_plan", design_time_plan}, {"time_plan_performance", time_plan_performance}, {NULL, NULL}};
