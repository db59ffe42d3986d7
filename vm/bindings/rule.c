#include "bindings/rule.h"

#include "bindings/distribution.h"
#include "bindings/values.h"

#include <string.h>

static const char RULE_TYPE[] = "lifetest rule";

lt_hypotheses vm_check_hypotheses(lua_State *L, int index) {
  lua_getfield(L, index, "h0");
  lua_getfield(L, index, "h1");
  lt_hypotheses pair = {*vm_check_life(L, -2), *vm_check_life(L, -1)};
  lua_pop(L, 2);
  return pair;
}

lt_risks vm_check_risks(lua_State *L, int index) {
  return (lt_risks){vm_number_field(L, index, "producer", NAN), vm_number_field(L, index, "consumer", NAN)};
}

lt_bounds vm_check_bounds(lua_State *L, int index) {
  return (lt_bounds){vm_number_field(L, index, "accept", 0), vm_number_field(L, index, "reject", 0)};
}

void vm_push_bounds(lua_State *L, lt_bounds bounds) {
  lua_createtable(L, 0, 2);
  vm_set_number(L, "accept", bounds.accept);
  vm_set_number(L, "reject", bounds.reject);
}

const char *vm_decision_name(lt_decision decision) {
  static const char *const names[] = {"continue", "accept", "reject", "impossible"};
  return names[decision];
}

const lt_rule *vm_check_rule(lua_State *L, int index) { return luaL_checkudata(L, index, RULE_TYPE); }

void vm_push_rule(lua_State *L, const lt_rule *rule) {
  lt_rule *copy = vm_new_object(L, sizeof(lt_rule) + rule->count * sizeof(lt_bounds), RULE_TYPE, NULL);
  *copy = *rule;
  copy->bounds = memcpy(copy + 1, rule->bounds, rule->count * sizeof(lt_bounds));
}

void vm_push_performance(lua_State *L, const lt_performance *performance) {
  static const char *const percentiles[LT_PERCENTILES] = {"median_units", "units_90", "units_99"};
  lua_newtable(L);
  vm_set_number(L, "accept", performance->accept);
  vm_set_number(L, "reject", performance->reject);
  vm_set_number(L, "expected_units", performance->units);
  vm_set_number(L, "error", performance->error);
  for (int i = 0; i < LT_PERCENTILES; i++) vm_set_whole(L, percentiles[i], performance->percentile[i]);
}

void vm_push_outlook(lua_State *L, const lt_hypotheses *pair, lt_decision_function decision_at, void *data) {
  lt_time_range ranges[LT_MAX_RANGES];
  size_t count = lt_next_failure_ranges(pair, decision_at, data, ranges);
  lua_newtable(L);
  for (size_t i = 0; i < count; i++) {
    lua_createtable(L, 0, 3);
    vm_set_number(L, "from", ranges[i].from);
    vm_set_number(L, "to", ranges[i].to);
    vm_set_string(L, "decision", vm_decision_name(ranges[i].decision));
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
}

// constant_rule(bounds, max_units, threshold)
static int constant_rule(lua_State *L) {
  lt_bounds bounds = vm_check_bounds(L, 1);
  vm_push_rule(L, &(lt_rule){&bounds, 1, (size_t)luaL_optinteger(L, 2, 0), luaL_optnumber(L, 3, 0)});
  return 1;
}

// listed_rule({ bounds... }) makes a rule that has these bounds in turn. The last of them hold from there on.
static int listed_rule(lua_State *L) {
  size_t count = lua_rawlen(L, 1);
  luaL_argcheck(L, count > 0, 1, "no bounds");
  lt_rule *rule = vm_new_object(L, sizeof(lt_rule) + count * sizeof(lt_bounds), RULE_TYPE, NULL);
  *rule = (lt_rule){.bounds = (lt_bounds *)(rule + 1), .count = count};
  for (size_t i = 0; i < count; i++, lua_pop(L, 1)) {
    lua_rawgeti(L, 1, (lua_Integer)i + 1);
    rule->bounds[i] = vm_check_bounds(L, -1);
  }
  return 1;
}

// describe_rule(rule): { count, max_units, first }: for how many units the bounds differ, and the first pair
static int describe_rule(lua_State *L) {
  const lt_rule *rule = vm_check_rule(L, 1);
  lua_createtable(L, 0, 4);
  vm_set_whole(L, "count", (double)rule->count);
  vm_set_whole(L, "max_units", rule->max_units ? (double)rule->max_units : NAN);
  vm_push_bounds(L, rule->bounds[0]);
  lua_setfield(L, -2, "first");
  return 1;
}

// bounds_at(rule, n): { accept, reject }
static int bounds_at(lua_State *L) {
  luaL_argcheck(L, luaL_checkinteger(L, 2) >= 1, 2, "no such unit");
  vm_push_bounds(L, lt_bounds_at(vm_check_rule(L, 1), (size_t)lua_tointeger(L, 2)));
  return 1;
}

// wald_bounds(risks): { accept, reject }
static int wald_bounds(lua_State *L) {
  vm_push_bounds(L, lt_wald_bounds(vm_check_risks(L, 1)));
  return 1;
}

// decide(bounds, log_ratio)
static int decide(lua_State *L) {
  lua_pushstring(L, vm_decision_name(lt_decide(vm_check_bounds(L, 1), luaL_checknumber(L, 2))));
  return 1;
}

const luaL_Reg vm_rule_functions[] = {{"constant_rule", constant_rule},
                                      {"listed_rule", listed_rule},
                                      {"describe_rule", describe_rule},
                                      {"bounds_at", bounds_at},
                                      {"wald_bounds", wald_bounds},
                                      {"decide", decide},
                                      {NULL, NULL}};
