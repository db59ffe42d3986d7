#include "bindings/distribution.h"
#include "bindings/model.h"
#include "bindings/values.h"
#include "plan/accelerated_simulation.h"
#include "plan/demonstration.h"

// Success-run functions take and give a unit's ln R over the test.

// pass_probability(failures, units, log_reliability)
static int pass_probability(lua_State *L) {
  lua_pushnumber(L, exp(lt_binomial_log_cdf(luaL_checknumber(L, 1), luaL_checknumber(L, 2),
                                            lt_tails_of_log_upper(luaL_checknumber(L, 3)))));
  return 1;
}

// demonstration_units(failures, log_reliability, pass)
static int demonstration_units(lua_State *L) {
  double units;
  VM_TRY(L, lt_demonstration_units(luaL_checknumber(L, 1), lt_tails_of_log_upper(luaL_checknumber(L, 2)),
                                   luaL_checknumber(L, 3), &units));
  lua_pushnumber(L, units);
  return 1;
}

// demonstration_log_reliability(failures, units, pass)
static int demonstration_log_reliability(lua_State *L) {
  lt_tails p;
  VM_TRY(L, lt_demonstration_probability(luaL_checknumber(L, 1), luaL_checknumber(L, 2), luaL_checknumber(L, 3), &p));
  lua_pushnumber(L, p.log_upper);
  return 1;
}

// quantile_variance(life, quantile, failing) gives the large-sample variance of the log quantile (of the quantile
// itself, for the normal). It is scaled to a test of one unit, which fails with the probability `failing`.
static int quantile_variance(lua_State *L) {
  const lt_location_scale *life = vm_check_location_scale(L, 1);
  const lt_kernel *kernel = life->family->kernel;
  lt_test_level level = {.units = 1};
  VM_TRY(L, lt_unit_information(kernel, kernel->quantile(lt_tails_of(luaL_checknumber(L, 3)), 0), &level.information));
  lua_pushnumber(L, lt_quantile_variance(life, luaL_checknumber(L, 2), &level, 1, 0));
  return 1;
}

// { life, relation, test_time, quantile }
static void check_planning_values(lua_State *L, lt_planning_values *values) {
  lua_getfield(L, 1, "life");
  values->life = *vm_check_location_scale(L, -1);
  lua_getfield(L, 1, "relation");
  vm_check_relation(L, lua_gettop(L), &values->relation);
  lua_pop(L, 2);
  values->test_time = vm_number_field(L, 1, "test_time", NAN);
  values->quantile = vm_number_field(L, 1, "quantile", NAN);
}

// { { stress, units }... }
static lt_allocation *check_allocations(lua_State *L, lt_context *context, size_t *count) {
  *count = lua_rawlen(L, 2);
  lt_allocation *levels = lt_alloc(context, *count, sizeof(lt_allocation));
  if (!levels) vm_fail(L, LT_NO_MEMORY);
  for (size_t i = 0; levels && i < *count; i++, lua_pop(L, 2)) {
    lua_rawgeti(L, 2, (lua_Integer)i + 1);
    levels[i] = (lt_allocation){.units = vm_number_field(L, -1, "units", 0)};
    lua_getfield(L, -1, "stress");
    vm_read_numbers(L, lua_gettop(L), levels[i].stress, LT_MAX_STRESSES);
  }
  return levels;
}

static void push_allocations(lua_State *L, const lt_allocation *levels, size_t count, size_t stresses) {
  lua_newtable(L);
  for (size_t i = 0; i < count; i++) {
    lua_createtable(L, 0, 3);
    vm_set_numbers(L, "stress", levels[i].stress, stresses);
    vm_set_number(L, "units", levels[i].units);
    vm_set_number(L, "failing", levels[i].failing);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
}

// design_allocation(values, design, highest): { { stress, units, failing }... }
static int design_allocation(lua_State *L) {
  static const char *const designs[] = {"optimum", "compromise", "4:2:1", "equal_failures", NULL};
  lt_planning_values values;
  lt_allocation levels[3] = {0};
  size_t count;
  check_planning_values(L, &values);
  VM_TRY(L, lt_design_allocation(&values, (lt_design_kind)luaL_checkoption(L, 2, NULL, designs), luaL_checknumber(L, 3),
                                 levels, &count));
  push_allocations(L, levels, count, 1);
  return 1;
}

// evaluate_allocation(values, levels): { variance, levels }, the levels with `failing`
static int evaluate_allocation(lua_State *L) {
  lt_context *context = vm_push_context(L);
  lt_planning_values values;
  size_t count;
  double variance;
  check_planning_values(L, &values);
  lt_allocation *levels = check_allocations(L, context, &count);
  VM_TRY(L, lt_evaluate_allocation(context, &values, levels, count, &variance));
  lua_createtable(L, 0, 2);
  vm_set_number(L, "variance", variance);
  push_allocations(L, levels, count, values.relation.stresses);
  lua_setfield(L, -2, "levels");
  return 1;
}

// share_allocation(values, levels): the levels, with the best shares as their units
static int share_allocation(lua_State *L) {
  lt_context *context = vm_push_context(L);
  lt_planning_values values;
  size_t count;
  check_planning_values(L, &values);
  lt_allocation *levels = check_allocations(L, context, &count);
  VM_TRY(L, lt_share_allocation(context, &values, levels, count));
  push_allocations(L, levels, count, values.relation.stresses);
  return 1;
}

// simulate_allocation(values, levels, runs, seed): { impossible, standard_error, bias }
static int simulate_allocation(lua_State *L) {
  lt_context *context = vm_push_context(L);
  lt_planning_values values;
  lt_plan_simulation simulation;
  size_t count;
  check_planning_values(L, &values);
  const lt_allocation *levels = check_allocations(L, context, &count);
  VM_TRY(L, lt_simulate_allocation(context, &values, levels, count, (size_t)luaL_checkinteger(L, 3),
                                   (uint64_t)luaL_checkinteger(L, 4), &simulation));
  vm_push_plan_simulation(L, simulation);
  return 1;
}

const luaL_Reg vm_planning_functions[] = {{"pass_probability", pass_probability},
                                          {"demonstration_units", demonstration_units},
                                          {"demonstration_log_reliability", demonstration_log_reliability},

                                          {"quantile_variance", quantile_variance},
                                          {"design_allocation", design_allocation},
                                          {"evaluate_allocation", evaluate_allocation},
                                          {"share_allocation", share_allocation},
                                          {"simulate_allocation", simulate_allocation},

                                          {NULL, NULL}};
