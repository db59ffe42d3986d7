// Repairable systems: their histories, the mean cumulative function, the power law and its tests.
#include "bindings/data.h"
#include "bindings/model.h"
#include "bindings/values.h"
#include "repair/checks.h"
#include "repair/crow.h"
#include "repair/mcf.h"
#include "repair/power_law.h"

#include <gsl/gsl_cdf.h>

static const char HISTORIES_TYPE[] = "lifetest repairs", STEPS_TYPE[] = "lifetest mean cumulative function";

static const lt_histories *check_histories(lua_State *L, int index) {
  return luaL_checkudata(L, index, HISTORIES_TYPE);
}

// An item of the list at `index`, which may be nil in place of a list.
static double item_of(lua_State *L, int index, size_t item, double otherwise) {
  if (lua_isnil(L, index)) return otherwise;
  double value = lua_rawgeti(L, index, (lua_Integer)item + 1) == LUA_TNUMBER ? lua_tonumber(L, -1) : otherwise;
  lua_pop(L, 1);
  return value;
}

// histories(ages, systems, counts | nil, costs | nil, ends, stopped, is_grouped). The first four lists have an item
// for each row. The next two have one for each system, and `stopped` has 1 for a system that was stopped at a repair.
static int new_histories(lua_State *L) {
  enum { AGES = 1, SYSTEMS, COUNTS, COSTS, ENDS, STOPPED, IS_GROUPED };
  size_t rows = lua_rawlen(L, AGES), systems = lua_rawlen(L, ENDS);
  bool is_grouped = lua_toboolean(L, IS_GROUPED);
  luaL_argcheck(L, systems > 0, ENDS, "no system");
  lt_context *context = vm_push_context(L);
  lt_histories *self = vm_new_object(L, sizeof(lt_histories) + rows * sizeof(lt_repair) + systems * sizeof(lt_system),
                                     HISTORIES_TYPE, NULL);
  lt_repair *row = (lt_repair *)(self + 1);
  *self = (lt_histories){rows, systems, row, (lt_system *)(row + rows), is_grouped};
  for (size_t i = 0; i < systems; i++)
    self->system[i] = (lt_system){item_of(L, ENDS, i, 0), item_of(L, STOPPED, i, 0) == 1};
  for (size_t i = 0; i < rows; i++) {
    size_t system = (size_t)item_of(L, SYSTEMS, i, 1) - 1;
    row[i] = (lt_repair){item_of(L, AGES, i, 0), 0, item_of(L, COUNTS, i, 1), item_of(L, COSTS, i, 0), system};
    luaL_argcheck(L, system < systems && row[i].age <= self->system[system].end, AGES, "after the end");
  }
  VM_TRY(L, lt_order_histories(context, self));
  return 1;
}

// systems_watched(histories, age)
static int systems_watched(lua_State *L) {
  lua_pushinteger(L, (lua_Integer)lt_systems_watched(check_histories(L, 1), luaL_checknumber(L, 2)));
  return 1;
}

typedef struct {
  size_t count;
  lt_mcf_step step[];
} mcf_steps;

static int push_step(lua_State *L, const lt_mcf_step *step) {
  lua_createtable(L, 0, 5);
  vm_set_number(L, "age", step->age);
  vm_set_number(L, "estimate", step->estimate);
  vm_set_number(L, "variance", step->variance);
  vm_set_number(L, "unbiased_variance", step->unbiased_variance);
  vm_set_number(L, "degrees", step->degrees);
  return 1;
}

// mcf(histories, is_of_cost): { handle, count } of its steps
static int mcf(lua_State *L) {
  const lt_histories *histories = check_histories(L, 1);
  bool is_of_cost = lua_toboolean(L, 2);
  lt_context *context = vm_push_context(L);
  lua_createtable(L, 0, 2);
  mcf_steps *steps = vm_new_object(L, sizeof(mcf_steps) + histories->rows * sizeof(lt_mcf_step), STEPS_TYPE, NULL);
  lua_setfield(L, -2, "handle");
  VM_TRY(L, lt_mcf(context, histories, is_of_cost, steps->step, &steps->count));
  vm_set_whole(L, "count", (double)steps->count);
  return 1;
}

// mcf_step(handle, index): { age, estimate, variance, unbiased_variance, degrees }
static int mcf_step(lua_State *L) {
  const mcf_steps *steps = luaL_checkudata(L, 1, STEPS_TYPE);
  size_t index = (size_t)luaL_checkinteger(L, 2) - 1;
  luaL_argcheck(L, index < steps->count, 2, "no such step");
  return push_step(L, &steps->step[index]);
}

// weighted_mcf(histories, other, is_of_cost): as a step
static int weighted_mcf(lua_State *L) {
  const lt_histories *histories = check_histories(L, 1), *other = check_histories(L, 2);
  bool is_of_cost = lua_toboolean(L, 3);
  lt_mcf_step total;
  VM_TRY(L, lt_weighted_mcf(vm_push_context(L), histories, other, is_of_cost, &total));
  return push_step(L, &total);
}

// student_quantile(tail, degrees): the value of Student's t that leaves that probability above it
static int student_quantile(lua_State *L) {
  lua_pushnumber(L, gsl_cdf_tdist_Qinv(luaL_checknumber(L, 1), luaL_checknumber(L, 2)));
  return 1;
}

// student_tail(t, degrees): the probability above that value
static int student_tail(lua_State *L) {
  lua_pushnumber(L, gsl_cdf_tdist_Q(luaL_checknumber(L, 1), luaL_checknumber(L, 2)));
  return 1;
}

// { histories, shape }
lt_status vm_open_power_law(lua_State *L, lt_context *context, lt_model *model) {
  lt_power_law *law = lt_alloc(context, 1, sizeof(lt_power_law));
  if (!law) return LT_NO_MEMORY;
  lua_getfield(L, 1, "histories");
  law->fixed_shape = vm_number_field(L, 1, "shape", NAN);
  LT_TRY(lt_sum_repairs(context, check_histories(L, -1), &law->sums));
  *model = lt_model_of_power_law(law);
  return LT_OK;
}

// forecast_repairs(model, horizon, tail): { expected, lower, upper }
static int forecast_repairs(lua_State *L) {
  double horizon = luaL_checknumber(L, 2), tail = luaL_checknumber(L, 3);
  lt_context *context = vm_push_context(L);
  lt_model model;
  lt_repair_forecast forecast;
  VM_TRY(L, vm_open_power_law(L, context, &model));
  VM_TRY(L, lt_forecast_repairs(context, &model, horizon, tail, &forecast));
  lua_createtable(L, 0, 3);
  vm_set_number(L, "expected", forecast.expected);
  vm_set_whole(L, "lower", forecast.bound[0]);
  vm_set_whole(L, "upper", forecast.bound[1]);
  return 1;
}

// Sets a field to { statistic, degrees, p_value }, unless the data allow no test.
static void set_test(lua_State *L, const char *name, lt_ratio_test test) {
  if (test.degrees == 0) return;
  lua_createtable(L, 0, 3);
  vm_set_number(L, "statistic", test.statistic);
  vm_set_number(L, "degrees", test.degrees);
  vm_set_number(L, "p_value", test.p_value);
  lua_setfield(L, -2, name);
}

// test_repairs(histories, shape): { laplace, laplace_p_value, unbiased_shape }, and the tests { military,
// equal_shapes, equal_rates }
static int test_repairs(lua_State *L) {
  const lt_histories *histories = check_histories(L, 1);
  double shape = luaL_checknumber(L, 2);
  lt_context *context = vm_push_context(L);
  lt_trend trend;
  lt_ratio_test equal_rates;
  VM_TRY(L, lt_test_trend(context, histories, &trend));
  VM_TRY(L, lt_test_equal_rates(context, histories, shape, &equal_rates));
  lua_createtable(L, 0, 6);
  vm_set_number(L, "laplace", trend.laplace);
  vm_set_number(L, "laplace_p_value", trend.laplace_p_value);
  vm_set_number(L, "unbiased_shape", trend.unbiased_shape);
  set_test(L, "military", trend.military);
  set_test(L, "equal_shapes", trend.equal_shapes);
  set_test(L, "equal_rates", equal_rates);
  return 1;
}

// test_power_law(histories, shape, seed): { test }, which is Pearson's for counts by interval
static int test_power_law(lua_State *L) {
  const lt_histories *histories = check_histories(L, 1);
  double shape = luaL_checknumber(L, 2);
  uint64_t seed = (uint64_t)luaL_checkinteger(L, 3);
  lt_context *context = vm_push_context(L);
  lt_ratio_test test;
  VM_TRY(L, histories->is_grouped ? lt_test_interval_counts(context, histories, shape, &test)
                                  : lt_cramer_von_mises(context, histories, seed, &test));
  lua_createtable(L, 0, 1);
  set_test(L, "test", test);
  return 1;
}

// crow_product(repairs, confidence): the z of repair/crow.h that gives the lower bound on the MTBF at a set age
static int crow_product(lua_State *L) {
  double log_product;
  VM_TRY(L, lt_crow_bound(&(lt_crow_request){luaL_checknumber(L, 1), false, 1 - luaL_checknumber(L, 2), true},
                          &log_product));
  lua_pushnumber(L, exp(log_product));
  return 1;
}

// chance_of_showing(expected_repairs, margin, confidence)
static int chance_of_showing(lua_State *L) {
  lt_growth_test test = {luaL_checknumber(L, 1), luaL_checknumber(L, 2), luaL_checknumber(L, 3)};
  double chance;
  VM_TRY(L, lt_chance_of_showing(vm_push_context(L), &test, &chance));
  lua_pushnumber(L, chance);
  return 1;
}

const luaL_Reg vm_repair_functions[] = {{"histories", new_histories},
                                        {"systems_watched", systems_watched},
                                        {"mcf", mcf},
                                        {"mcf_step", mcf_step},
                                        {"weighted_mcf", weighted_mcf},
                                        {"student_quantile", student_quantile},
                                        {"student_tail", student_tail},
                                        {"forecast_repairs", forecast_repairs},
                                        {"test_repairs", test_repairs},
                                        {"test_power_law", test_power_law},
                                        {"crow_product", crow_product},
                                        {"chance_of_showing", chance_of_showing},
                                        {NULL, NULL}};
