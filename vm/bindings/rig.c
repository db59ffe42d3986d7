// Tests on a rig: the rules of their procedures, which the real run asks for, and their design by simulation.
#include "bindings/distribution.h"
#include "bindings/rule.h"
#include "bindings/sets.h"
#include "bindings/values.h"
#include "rig/design.h"
#include "rig/simulate.h"

static const char TABLE_TYPE[] = "lifetest table of lives";

// Reads a table whose fields have the names of lt_procedure's. A field that is absent does not apply.
static lt_procedure check_procedure(lua_State *L, int index) {
  luaL_checktype(L, index, LUA_TTABLE);
  size_t stands = vm_size_field(L, index, "stands");
  return (lt_procedure){.stands = stands ? stands : lt_max_size(1, vm_size_field(L, index, "least_running")),
                        .max_units = vm_size_field(L, index, "max_units"),
                        .stop_failures = vm_size_field(L, index, "stop_failures"),
                        .stop_time = vm_number_field(L, index, "stop_time", INFINITY),
                        .withdraw_age = vm_number_field(L, index, "withdraw_age", INFINITY),
                        .in_batches = vm_flag_field(L, index, "in_batches"),
                        .check_every = vm_number_field(L, index, "check_every", INFINITY),
                        .checks_events = vm_flag_field(L, index, "checks_events"),
                        .inspect_every = vm_number_field(L, index, "inspect_every", 0)};
}

static lt_versus check_versus(lua_State *L, int index) {
  return (lt_versus){.ratio = vm_number_field(L, index, "ratio", 0),
                     .reference_units = vm_size_field(L, index, "reference_units"),
                     .reference_failures = vm_size_field(L, index, "reference_failures"),
                     .has_only_new = vm_flag_field(L, index, "has_only_new")};
}

// Reads the arguments that follow the procedure: running, started, and perhaps failed and clock.
static lt_progress check_progress(lua_State *L) {
  return (lt_progress){.running = (size_t)luaL_checkinteger(L, 2),
                       .started = (size_t)luaL_checkinteger(L, 3),
                       .failed = (size_t)luaL_optinteger(L, 4, 0),
                       .clock = luaL_optnumber(L, 5, 0)};
}

// vacancies(procedure, running, started) gives the number of units to start now.
static int vacancies(lua_State *L) {
  lt_procedure procedure = check_procedure(L, 1);
  lt_progress now = check_progress(L);
  lua_pushinteger(L, (lua_Integer)lt_vacancies(&procedure, &now));
  return 1;
}

// has_ended(procedure, running, started, failed, clock) gives whether the next look is the last.
static int has_ended(lua_State *L) {
  lt_procedure procedure = check_procedure(L, 1);
  lt_progress now = check_progress(L);
  lua_pushboolean(L, lt_has_ended(&procedure, &now));
  return 1;
}

// seen_at(procedure, time) gives the first visit at or after that time. Without visits it gives the time itself.
static int seen_at(lua_State *L) {
  lt_procedure procedure = check_procedure(L, 1);
  lua_pushnumber(L, lt_seen_at(&procedure, luaL_checknumber(L, 2)));
  return 1;
}

// new_units_among(procedure, count, started, started_new) gives how many of the next `count` units of a test beside a
// reference are to be new ones.
static int new_units_among(lua_State *L) {
  lt_versus versus = check_versus(L, 1);
  size_t count = (size_t)luaL_checkinteger(L, 2), started = (size_t)luaL_checkinteger(L, 3);
  lua_pushinteger(L, (lua_Integer)lt_new_units_among(&versus, count, started, (size_t)luaL_checkinteger(L, 4)));
  return 1;
}

// tabulate(sets, inspect_every) makes the table that the simulator reads. The caller keeps the sets alive.
static int tabulate(lua_State *L) {
  lt_table planned;
  lt_context context;
  size_t bytes = lt_plan_table(vm_check_sets(L, 1), luaL_optnumber(L, 2, 0), &planned);
  lt_table *table = vm_new_object(L, sizeof(lt_table) + bytes, TABLE_TYPE, NULL);
  *table = planned;
  vm_init_context(L, &context);
  VM_TRY(L, lt_fill_table(&context, table, table + 1));
  return 1;
}

// Reads the second argument, which is a procedure that may also have a `rule`, `log_prices`, and the fields of
// lt_versus. It gives whether there were prices.
static bool check_test(lua_State *L, const lt_table *table, lt_test *test) {
  *test = (lt_test){.procedure = check_procedure(L, 2), .versus = check_versus(L, 2)};
  luaL_argcheck(L, test->procedure.inspect_every == table->inspect_every, 1, "the table is for other visits");
  test->rule_offset = vm_size_field(L, 2, "rule_offset");
  if (lua_getfield(L, 2, "rule") != LUA_TNIL) test->rule = vm_check_rule(L, -1);
  bool has_prices = lua_getfield(L, 2, "log_prices") == LUA_TTABLE;
  if (has_prices) vm_check_prices(L, lua_gettop(L), table->sets, &test->prices);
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

// design_procedure(table, procedure, request) takes the fields of lt_design_request. It gives the procedure's limits
// and times as they were found, its `log_prices`, and the figures of its `members`.
static int design_procedure(lua_State *L) {
  static const char *const unknowns[] = {"nothing", "prices", "units", "failures", "time", NULL};
  const lt_table *table = luaL_checkudata(L, 1, TABLE_TYPE);
  lt_test test;
  bool has_prices = check_test(L, table, &test);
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
  VM_TRY(L, lt_design_test(vm_push_context(L), table, &request, &test, &figures, &count));
  lua_createtable(L, 0, 6);
  set_count(L, "max_units", test.procedure.max_units);
  set_count(L, "stop_failures", test.procedure.stop_failures);
  set_finite(L, "stop_time", test.procedure.stop_time);
  set_finite(L, "check_every", test.procedure.check_every);
  set_finite(L, "withdraw_age", test.procedure.withdraw_age);
  vm_set_numbers(L, "log_prices", test.prices.log_price, table->sets->grid);
  set_members(L, figures, count);
  return 1;
}

// simulate_procedure(table, procedure, lives, { runs, most_events, seed }) gives a performance, with
// `units_error` and the mean `duration`.
static int simulate_procedure(lua_State *L) {
  lt_test test;
  lt_simulation_request request = {.table = luaL_checkudata(L, 1, TABLE_TYPE),
                                   .test = &test,
                                   .seed = vm_size_field(L, 4, "seed"),
                                   .most_events = vm_size_field(L, 4, "most_events"),
                                   .truth_count = lua_rawlen(L, 3)};
  check_test(L, request.table, &test);
  lt_align_with_visits(&test.procedure);
  luaL_argcheck(L, test.versus.ratio == 0 || request.truth_count == 2, 3, "two lives expected");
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
  VM_TRY(L, lt_simulate_test(context, &request, &outcomes));
  lt_plain_figures figures = lt_describe_runs(&outcomes);
  vm_push_performance(L, &figures.performance);
  vm_set_number(L, "units_error", figures.units_error);
  vm_set_number(L, "duration", lt_sum(outcomes.duration, outcomes.runs) / (double)outcomes.runs);
  return 1;
}

const luaL_Reg vm_rig_functions[] = {{"vacancies", vacancies},
                                     {"has_ended", has_ended},
                                     {"seen_at", seen_at},
                                     {"new_units_among", new_units_among},
                                     {"tabulate", tabulate},
                                     {"design_procedure", design_procedure},
                                     {"simulate_procedure", simulate_procedure},
                                     {NULL, NULL}};
