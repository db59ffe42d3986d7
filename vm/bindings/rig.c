// Tests on a rig, by simulation.
#include "bindings/distribution.h"
#include "bindings/rule.h"
#include "bindings/sets.h"
#include "bindings/values.h"
#include "rig/design.h"

static const char TABLE_TYPE[] = "lifetest table of lives";

// tabulate(sets): the caller keeps the sets alive
static int tabulate(lua_State *L) {
  lt_table planned;
  lt_context context;
  size_t doubles = lt_plan_table(vm_check_sets(L, 1), &planned);
  lt_table *table = vm_new_object(L, sizeof(lt_table) + doubles * sizeof(double), TABLE_TYPE, NULL);
  *table = planned;
  vm_init_context(L, &context);
  VM_TRY(L, lt_fill_table(&context, table, (double *)(table + 1)));
  return 1;
}

// { stands, max_units, stop_failures, stop_time, withdraw_age, in_batches, check_every, checks_events, rule, ratio,
// reference_units, reference_failures, has_only_new, log_prices
// }. True if it has prices.
static bool check_procedure(lua_State *L, int index, const lt_sets *sets, lt_procedure *procedure) {
  *procedure = (lt_procedure){.stands = lt_max_size(1, vm_size_field(L, index, "stands")),
                              .max_units = vm_size_field(L, index, "max_units"),
                              .stop_failures = vm_size_field(L, index, "stop_failures"),
                              .stop_time = vm_number_field(L, index, "stop_time", INFINITY),
                              .withdraw_age = vm_number_field(L, index, "withdraw_age", INFINITY),
                              .in_batches = vm_flag_field(L, index, "in_batches"),
                              .check_every = vm_number_field(L, index, "check_every", INFINITY),
                              .checks_events = vm_flag_field(L, index, "checks_events"),
                              .ratio = vm_number_field(L, index, "ratio", 0),
                              .reference_units = vm_size_field(L, index, "reference_units"),
                              .reference_failures = vm_size_field(L, index, "reference_failures"),
                              .has_only_new = vm_flag_field(L, index, "has_only_new")};
  if (lua_getfield(L, index, "rule") != LUA_TNIL) procedure->rule = vm_check_rule(L, -1);
  bool has_prices = lua_getfield(L, index, "log_prices") == LUA_TTABLE;
  if (has_prices) vm_check_prices(L, lua_gettop(L), sets, &procedure->prices);
  lua_pop(L, 2);
  return has_prices;
}

static void set_finite(lua_State *L, const char *name, double value) {
  vm_set_number(L, name, isfinite(value) ? value : NAN);
}

static void set_count(lua_State *L, const char *name, size_t value) {
  vm_set_whole(L, name, value ? (double)value : NAN);
}

static void set_members(lua_State *L, const lt_member_figures *figures, size_t count) {
  lua_createtable(L, (int)count, 0);
  for (size_t i = 0; i < count; i++) {
    lua_createtable(L, 0, 8);
    vm_set_number(L, "risk", figures[i].wrong.risk);
    vm_set_number(L, "error", figures[i].wrong.error);
    vm_set_number(L, "units", figures[i].units);
    vm_set_number(L, "duration", figures[i].duration);
    vm_set_number(L, "duration_95", figures[i].duration_95);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  lua_setfield(L, -2, "members");
}

// design_procedure(table, procedure, { unknown, producer, consumer, margin, runs, most_events, seed, checks, most_units
// }): { max_units, stop_failures, stop_time, check_every, log_prices, members }
static int design_procedure(lua_State *L) {
  static const char *const unknowns[] = {"nothing", "prices", "units", "failures", "time", NULL};
  const lt_table *table = luaL_checkudata(L, 1, TABLE_TYPE);
  lt_procedure procedure;
  bool has_prices = check_procedure(L, 2, table->sets, &procedure);
  lt_design_request request = {.unknown = (lt_unknown)vm_option_field(L, 3, "unknown", unknowns),
                               .risks = vm_check_risks(L, 3),
                               .margin = vm_number_field(L, 3, "margin", 0),
                               .runs = vm_size_field(L, 3, "runs"),
                               .most_events = vm_size_field(L, 3, "most_events"),
                               .seed = vm_size_field(L, 3, "seed"),
                               .has_prices = has_prices,
                               .checks = vm_size_field(L, 3, "checks"),
                               .most_units = vm_size_field(L, 3, "most_units")};
  lt_member_figures *figures;
  size_t count;
  VM_TRY(L, lt_design_procedure(vm_push_context(L), table, &request, &procedure, &figures, &count));
  lua_createtable(L, 0, 6);
  set_count(L, "max_units", procedure.max_units);
  set_count(L, "stop_failures", procedure.stop_failures);
  set_finite(L, "stop_time", procedure.stop_time);
  set_finite(L, "check_every", procedure.check_every);
  vm_set_numbers(L, "log_prices", procedure.prices.log_price, table->sets->grid);
  set_members(L, figures, count);
  return 1;
}

// simulate_procedure(table, procedure, lives, { runs, most_events, seed }): a performance, with units_error
static int simulate_procedure(lua_State *L) {
  lt_procedure procedure;
  lt_simulation_request request = {.table = luaL_checkudata(L, 1, TABLE_TYPE),
                                   .procedure = &procedure,
                                   .seed = vm_size_field(L, 4, "seed"),
                                   .most_events = vm_size_field(L, 4, "most_events"),
                                   .truth_count = lua_rawlen(L, 3)};
  check_procedure(L, 2, request.table->sets, &procedure);
  lt_context *context = vm_push_context(L);
  lt_life *truths = lt_alloc(context, request.truth_count, sizeof(lt_life));
  if (!truths) return vm_fail(L, LT_NO_MEMORY);
  for (size_t i = 0; i < request.truth_count; i++, lua_pop(L, 1)) {
    lua_rawgeti(L, 3, (lua_Integer)i + 1);
    truths[i] = *vm_check_life(L, -1);
  }
  request.truths = truths;
  lt_outcomes outcomes;
  VM_TRY(L, lt_outcomes_alloc(context, vm_size_field(L, 4, "runs"), 0, &outcomes));
  VM_TRY(L, lt_simulate_procedure(context, &request, &outcomes));
  lt_plain_figures figures = lt_describe_runs(&outcomes);
  vm_push_performance(L, &figures.performance);
  vm_set_number(L, "units_error", figures.units_error);
  return 1;
}

const luaL_Reg vm_rig_functions[] = {{"tabulate", tabulate},
                                     {"design_procedure", design_procedure},
                                     {"simulate_procedure", simulate_procedure},
                                     {NULL, NULL}};
