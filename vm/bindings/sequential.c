#include "bindings/distribution.h"
#include "bindings/rule.h"
#include "bindings/values.h"
#include "sequential/exact.h"
#include "sequential/fixed.h"
#include "sequential/outlook.h"
#include "sequential/performance.h"
#include "sequential/simulate.h"
#include "sequential/wald.h"

// failure_ratio(problem, time)
static int failure_ratio(lua_State *L) {
  lt_hypotheses pair = vm_check_hypotheses(L, 1);
  lua_pushnumber(L, lt_failure_ratio(&pair, luaL_checknumber(L, 2)));
  return 1;
}

static int chart_constant(lua_State *L) {
  lt_hypotheses pair = vm_check_hypotheses(L, 1);
  lua_pushnumber(L, lt_chart_constant(&pair));
  return 1;
}

// rule_performance(problem, rule, life, with_percentiles)
static int rule_performance(lua_State *L) {
  lt_hypotheses pair = vm_check_hypotheses(L, 1);
  bool with_percentiles = lua_toboolean(L, 4);
  lt_context *context = vm_push_context(L);
  const lt_rule *rule = vm_check_rule(L, 2);
  lt_increment law;
  lt_performance performance;
  VM_TRY(L, lt_make_increment(context, &pair, vm_check_life(L, 3), &law));
  VM_TRY(L, lt_rule_performance(context, rule, &law, with_percentiles, &performance));
  vm_push_performance(L, &performance);
  return 1;
}

// simulate_rule(problem, rule, life, runs, seed)
static int simulate_rule(lua_State *L) {
  lt_hypotheses pair = vm_check_hypotheses(L, 1);
  lt_context *context = vm_push_context(L);
  const lt_rule *rule = vm_check_rule(L, 2);
  lt_simulation simulation;
  VM_TRY(L, lt_simulate_rule(context, &pair, rule, vm_check_life(L, 3), (size_t)luaL_checkinteger(L, 4),
                             (uint64_t)luaL_checkinteger(L, 5), &simulation));
  vm_push_performance(L, &simulation.performance);
  vm_set_number(L, "units_error", simulation.units_error);
  return 1;
}

// wald_performance(problem, bounds, life, accept)
static int wald_performance(lua_State *L) {
  lt_hypotheses pair = vm_check_hypotheses(L, 1);
  lt_bounds bounds = vm_check_bounds(L, 2);
  lt_wald_performance wald;
  VM_TRY(L, lt_wald_approximation(&pair, bounds, vm_check_life(L, 3), luaL_optnumber(L, 4, NAN), &wald));
  vm_push_performance(L, &(lt_performance){wald.accept, 1 - wald.accept, wald.units, {NAN, NAN, NAN}, NAN, 0});
  vm_set_number(L, "mean_log_ratio", wald.mean_ratio);
  return 1;
}

static lt_status open_problem(lua_State *L, lt_context *context, lt_problem *problem) {
  lt_hypotheses pair = vm_check_hypotheses(L, 1);
  return lt_make_problem(context, &pair, vm_check_risks(L, 1), problem);
}

// design_fixed(problem): { units, threshold, producer, consumer }
static int design_fixed(lua_State *L) {
  lt_context *context = vm_push_context(L);
  lt_problem problem;
  lt_fixed_test test;
  VM_TRY(L, open_problem(L, context, &problem));
  VM_TRY(L, lt_design_fixed(context, &problem, &test));
  lua_createtable(L, 0, 4);
  vm_set_whole(L, "units", (double)test.units);
  vm_set_number(L, "threshold", test.threshold);
  vm_set_number(L, "producer", test.risks.producer);
  vm_set_number(L, "consumer", test.risks.consumer);
  return 1;
}

// design_exact(problem, max_units): a rule
static int design_exact(lua_State *L) {
  size_t max_units = (size_t)luaL_optinteger(L, 2, 0);
  lt_context *context = vm_push_context(L);
  lt_problem problem;
  lt_rule rule;
  VM_TRY(L, open_problem(L, context, &problem));
  VM_TRY(L, lt_design_exact(context, &problem, max_units, &rule));
  vm_push_rule(L, &rule);
  return 1;
}

typedef struct {
  lt_hypotheses pair;
  double log_ratio;
  lt_bounds bounds;
} position;

static lt_decision decision_after(double time, void *data) {
  const position *self = data;
  return lt_decide(self->bounds, self->log_ratio + lt_failure_ratio(&self->pair, time));
}

// next_failure(problem, log_ratio, bounds): { { from, to, decision }... }
static int next_failure(lua_State *L) {
  position now = {vm_check_hypotheses(L, 1), luaL_checknumber(L, 2), vm_check_bounds(L, 3)};
  vm_push_outlook(L, &now.pair, decision_after, &now);
  return 1;
}

// trend_p_value(times)
static int trend_p_value(lua_State *L) {
  double times[LT_MOST_TREND_TIMES];
  lua_pushnumber(L, lt_trend_p_value(times, vm_read_numbers(L, 1, times, LT_MOST_TREND_TIMES)));
  return 1;
}

const luaL_Reg vm_sequential_functions[] = {{"failure_ratio", failure_ratio},       {"chart_constant", chart_constant},
                                            {"rule_performance", rule_performance}, {"simulate_rule", simulate_rule},
                                            {"wald_performance", wald_performance}, {"design_fixed", design_fixed},
                                            {"design_exact", design_exact},         {"next_failure", next_failure},
                                            {"trend_p_value", trend_p_value},       {NULL, NULL}};
