// Degradation models. stdlib/lifetest/fit/degradation/model.lua describes the model's table, which is at index 1.
#include "bindings/distribution.h"
#include "bindings/model.h"
#include "bindings/values.h"
#include "degradation/acceptance.h"
#include "degradation/estimate.h"
#include "degradation/model.h"
#include "degradation/units.h"

static const char *const PATH_KINDS[] = {"linear", "destructive", "saturating", "wiener", "gamma", NULL};
static const char *const TIME_SCALES[] = {"linear", "sqrt", "log", NULL};

static double *numbers_field(lua_State *L, lt_context *context, const char *name, size_t *count) {
  lua_getfield(L, 1, name);
  double *numbers = vm_check_numbers(L, lua_gettop(L), context, count);
  lua_pop(L, 1);
  return numbers;
}

// Lua counts from 1, and C from 0.
static size_t *places_field(lua_State *L, lt_context *context, const char *name, size_t *count) {
  const double *numbers = numbers_field(L, context, name, count);
  size_t *places = numbers ? lt_alloc(context, *count, sizeof(size_t)) : NULL;
  for (size_t i = 0; places && i < *count; i++) places[i] = (size_t)numbers[i] - 1;
  return places;
}

static void standardise(lua_State *L, lt_study *study, size_t rows) {
  double origin = vm_number_field(L, 1, "value_origin", 0), unit = vm_number_field(L, 1, "value_unit", 1);
  bool is_log = vm_flag_field(L, 1, "is_log_value");
  for (size_t i = 0; i < rows; i++) {
    study->u[i] = lt_scaled_time(study->time_scale, study->u[i] / study->time_unit);
    study->y[i] = ((is_log ? log(study->y[i]) : study->y[i]) - origin) / unit;
  }
  study->threshold = ((is_log ? log(study->threshold) : study->threshold) - origin) / unit;
}

static lt_status check_study(lua_State *L, lt_context *context, lt_study *study) {
  size_t rows, count;
  *study = (lt_study){.kind = (lt_path_kind)vm_option_field(L, 1, "path", PATH_KINDS),
                      .time_scale = (lt_time_scale)vm_option_field(L, 1, "time_scale", TIME_SCALES),
                      .time_unit = vm_number_field(L, 1, "time_unit", 1),
                      .threshold = vm_number_field(L, 1, "threshold", NAN),
                      .terms = vm_size_field(L, 1, "terms")};
  study->u = numbers_field(L, context, "times", &rows);
  study->y = numbers_field(L, context, "values", &rows);
  study->first_row = places_field(L, context, "first_rows", &count);
  study->stress_of = places_field(L, context, "stress_of", &study->units);
  study->design = numbers_field(L, context, "design", &count);
  if (!(study->u && study->y && study->first_row && study->stress_of && study->design)) return LT_NO_MEMORY;
  study->stresses = count / (study->terms + 1) - 1;
  lua_getfield(L, 1, "fixed");
  vm_read_numbers(L, lua_gettop(L), study->fixed, LT_MAX_ORDER);
  lua_pop(L, 1);
  standardise(L, study, rows);
  return LT_OK;
}

lt_status vm_open_degradation(lua_State *L, lt_context *context, lt_model *model) {
  lt_study study;
  LT_TRY(check_study(L, context, &study));
  return lt_open_degradation(context, &study, model);
}

// Reads the model, and all its parameters from the theta at index 2 if there is one.
static lt_status check_model(lua_State *L, lt_context *context, lt_degradation *self, double *all) {
  lt_study study;
  double theta[LT_MAX_ORDER] = {0};
  LT_TRY(check_study(L, context, &study));
  if (lua_istable(L, 2)) vm_read_numbers(L, 2, theta, LT_MAX_ORDER);
  lt_all_parameters(&study, theta, all);
  return lt_summarise_study(context, &study, self);
}

// degradation_estimate(model): theta
static int estimate(lua_State *L) {
  lt_degradation self;
  double all[LT_MAX_ORDER] = {0}, theta[LT_MAX_ORDER], log_likelihood;
  lt_context *context = vm_push_context(L);
  VM_TRY(L, check_model(L, context, &self, all));
  VM_TRY(L, lt_estimate_degradation(context, &self, all, &log_likelihood));
  lt_theta_of(&self.study, all, theta);
  vm_push_numbers(L, theta, lt_free_parameters(&self.study));
  return 1;
}

// degradation_likelihood(model, theta): the log likelihood on the standard scales
static int likelihood(lua_State *L) {
  lt_degradation self;
  double all[LT_MAX_ORDER];
  VM_TRY(L, check_model(L, vm_push_context(L), &self, all));
  lua_pushnumber(L, lt_degradation_log_likelihood(&self, all));
  return 1;
}

// degradation_crossing(model, theta, unit): the table that crossing_life takes, for all units or for one
static int crossing(lua_State *L) {
  lt_degradation self;
  double all[LT_MAX_ORDER];
  size_t unit = (size_t)luaL_optinteger(L, 3, 0);
  VM_TRY(L, check_model(L, vm_push_context(L), &self, all));
  lt_crossing found = unit ? lt_crossing_of_unit(&self, all, unit - 1) : lt_crossing_of(&self.study, all);
  lua_createtable(L, 0, 11);
  vm_set_string(L, "path", PATH_KINDS[found.kind]);
  vm_set_string(L, "time_scale", TIME_SCALES[found.time_scale]);
  vm_set_number(L, "time_unit", found.time_unit);
  vm_set_number(L, "threshold", found.threshold);
  vm_set_number(L, "origin", found.origin);
  vm_set_number(L, "rate", found.effects.rate);
  vm_set_number(L, "level", found.effects.level);
  vm_set_number(L, "rate_spread", found.effects.rate_spread);
  vm_set_number(L, "shared_spread", found.effects.shared_spread);
  vm_set_number(L, "level_spread", found.effects.level_spread);
  vm_set_number(L, "noise", found.effects.noise);
  return 1;
}

static lt_crossing check_crossing(lua_State *L) {
  return (lt_crossing){(lt_path_kind)vm_option_field(L, 1, "path", PATH_KINDS),
                       (lt_time_scale)vm_option_field(L, 1, "time_scale", TIME_SCALES),
                       vm_number_field(L, 1, "time_unit", 1),
                       vm_number_field(L, 1, "threshold", NAN),
                       {vm_number_field(L, 1, "rate", NAN), vm_number_field(L, 1, "level", NAN),
                        vm_number_field(L, 1, "rate_spread", 0), vm_number_field(L, 1, "shared_spread", 0),
                        vm_number_field(L, 1, "level_spread", 0), vm_number_field(L, 1, "noise", 0)},
                       vm_number_field(L, 1, "origin", 0)};
}

// crossing_life(crossing): the life
static int crossing_life(lua_State *L) {
  lt_crossing given = check_crossing(L);
  lt_life *life = vm_push_life(L, sizeof given, 1);
  lt_crossing *parts = (lt_crossing *)(life + 1);
  *parts = given;
  *life = lt_crossing_life(parts);
  return 1;
}

// mean_path(crossing, time): the value on the standard scale
static int mean_path(lua_State *L) {
  lt_crossing given = check_crossing(L);
  lua_pushnumber(L, lt_mean_path(&given, luaL_checknumber(L, 2)));
  return 1;
}

// degradation_units(model, theta): { pseudo_lives, residuals }
static int units(lua_State *L) {
  lt_degradation self;
  double all[LT_MAX_ORDER];
  lt_context *context = vm_push_context(L);
  VM_TRY(L, check_model(L, context, &self, all));
  size_t rows = self.study.first_row[self.study.units];
  double *numbers = lt_doubles(context, rows);
  if (!numbers) return vm_fail(L, LT_NO_MEMORY);
  lua_createtable(L, 0, 2);
  for (size_t unit = 0; unit < self.study.units; unit++) numbers[unit] = lt_pseudo_life(&self, all, unit);
  vm_set_numbers(L, "pseudo_lives", numbers, self.study.units);
  lt_degradation_residuals(&self, all, numbers);
  vm_set_numbers(L, "residuals", numbers, rows);
  return 1;
}

// chance_of_margin(units, factor, margin)
static int chance_of_margin(lua_State *L) {
  lua_pushnumber(L, lt_chance_of_margin(luaL_checknumber(L, 1), luaL_checknumber(L, 2), luaL_checknumber(L, 3)));
  return 1;
}

// factor_for_chance(units, margin, chance)
static int factor_for_chance(lua_State *L) {
  double factor;
  VM_TRY(L, lt_factor_for_chance(luaL_checknumber(L, 1), luaL_checknumber(L, 2), luaL_checknumber(L, 3), &factor));
  lua_pushnumber(L, factor);
  return 1;
}

// simulate_line_test(a crossing with { required_u, factor, units, u, runs, seed }): the share of tests that pass
static int simulate_line_test(lua_State *L) {
  lt_crossing lines = check_crossing(L);
  lt_context *context = vm_push_context(L);
  lt_line_test test = {.lines = lines.effects,
                       .threshold = lines.threshold,
                       .required_u = vm_number_field(L, 1, "required_u", NAN),
                       .factor = vm_number_field(L, 1, "factor", NAN),
                       .units = vm_size_field(L, 1, "units")};
  double share;
  test.u = numbers_field(L, context, "u", &test.readings);
  if (!test.u) return vm_fail(L, LT_NO_MEMORY);
  VM_TRY(L, lt_simulate_line_test(context, &test, vm_size_field(L, 1, "runs"), vm_size_field(L, 1, "seed"), &share));
  lua_pushnumber(L, share);
  return 1;
}

const luaL_Reg vm_degradation_functions[] = {
    {"degradation_estimate", estimate},         {"degradation_likelihood", likelihood},
    {"degradation_crossing", crossing},         {"degradation_units", units},
    {"crossing_life", crossing_life},           {"mean_path", mean_path},
    {"chance_of_margin", chance_of_margin},     {"factor_for_chance", factor_for_chance},
    {"simulate_line_test", simulate_line_test}, {NULL, NULL}};
