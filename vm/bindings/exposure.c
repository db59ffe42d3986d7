// Profiles of stress. A profile is { steps = { { start, duration, from, to }... }, repeats }.
#include "bindings/data.h"
#include "bindings/distribution.h"
#include "bindings/model.h"
#include "bindings/values.h"
#include "exposure/estimate.h"
#include "exposure/planning.h"

static size_t count_steps(lua_State *L, int index) {
  lua_getfield(L, index, "steps");
  size_t count = lua_rawlen(L, -1);
  luaL_argcheck(L, count > 0, index, "no steps");
  lua_pop(L, 1);
  return count;
}

static lt_profile read_profile(lua_State *L, int index, lt_step *steps) {
  lt_profile profile = {count_steps(L, index), steps, vm_flag_field(L, index, "repeats")};
  lua_getfield(L, index, "steps");
  for (size_t i = 0; i < profile.count; i++, lua_pop(L, 3)) {
    lua_rawgeti(L, -1, (lua_Integer)i + 1);
    steps[i] = (lt_step){.start = vm_number_field(L, -1, "start", 0),
                         .duration = vm_number_field(L, -1, "duration", INFINITY)};
    lua_getfield(L, -1, "from");
    vm_read_numbers(L, lua_gettop(L), steps[i].from, LT_MAX_STRESSES);
    lua_getfield(L, -2, "to");
    vm_read_numbers(L, lua_gettop(L), steps[i].to, LT_MAX_STRESSES);
  }
  lua_pop(L, 1);
  return profile;
}

// Takes the profile on top of the stack.
static lt_status pop_profile(lua_State *L, lt_context *context, lt_profile *profile) {
  lt_step *steps = lt_alloc(context, count_steps(L, lua_gettop(L)), sizeof(lt_step));
  if (!steps) return LT_NO_MEMORY;
  *profile = read_profile(L, lua_gettop(L), steps);
  lua_pop(L, 1);
  return LT_OK;
}

// { family, spread, location, relation, levels = { { data, profile }... }, use }, in the context's scratch.
static lt_status check_exposure_model(lua_State *L, int index, lt_context *context, lt_exposure_model **model) {
  int top = lua_gettop(L);
  lua_getfield(L, index, "family");
  lua_getfield(L, index, "relation");
  lua_getfield(L, index, "levels");
  const lt_family *family = vm_check_family(L, top + 1);
  double spread = vm_number_field(L, index, "spread", NAN);
  size_t count = lua_rawlen(L, top + 3);
  lt_exposure_model *made = *model = lt_alloc(context, 1, sizeof(lt_exposure_model));
  lt_exposed_level *levels = lt_alloc(context, count, sizeof(lt_exposed_level));
  lt_profile *profiles = lt_alloc(context, count + 1, sizeof(lt_profile));
  if (!made || !levels || !profiles) return LT_NO_MEMORY;
  *made = (lt_exposure_model){
      lt_family_member(family, 0, isnan(spread) ? 1 : spread, vm_number_field(L, index, "location", 0)),
      lt_has_spread(family) && isnan(spread), .count = count, .levels = levels};
  vm_check_relation(L, top + 2, &made->relation);
  for (size_t i = 0; i < count; i++, lua_pop(L, 2)) {
    lua_rawgeti(L, top + 3, (lua_Integer)i + 1);
    levels[i].data = lua_getfield(L, -1, "data") == LUA_TNIL ? NULL : vm_check_data(L, -1);
    lua_getfield(L, -2, "profile");
    LT_TRY(pop_profile(L, context, &profiles[i]));
  }
  bool has_use = lua_getfield(L, index, "use") == LUA_TTABLE;
  if (has_use) LT_TRY(pop_profile(L, context, &profiles[count]));
  lua_settop(L, top);
  return lt_open_exposure(context, profiles, has_use ? &profiles[count] : NULL, made);
}

lt_status vm_open_exposure(lua_State *L, lt_context *context, lt_model *model) {
  lt_exposure_model *exposed;
  LT_TRY(check_exposure_model(L, 1, context, &exposed));
  *model = lt_model_of_exposure(exposed);
  return LT_OK;
}

// life_under(life, relation, profile). The same object serves as the profile's clock.
static int life_under(lua_State *L) {
  lt_relation relation;
  vm_check_relation(L, 2, &relation);
  size_t count = count_steps(L, 3);
  lt_life base = *vm_check_life(L, 1),
          *life = vm_push_life(L, sizeof(lt_exposed_life) + count * sizeof(lt_step) + (count + 1) * sizeof(double), 1);
  lt_exposed_life *parts = (lt_exposed_life *)(life + 1);
  lt_step *steps = (lt_step *)(parts + 1);
  lt_profile profile = read_profile(L, 3, steps);
  *parts = (lt_exposed_life){base, lt_new_clock(&profile, 0, (double *)(steps + count))};
  lt_set_clock(&parts->clock, &relation);
  *life = lt_life_under(parts);
  return 1;
}

static const lt_clock *check_clock(lua_State *L) {
  const lt_exposed_life *parts = lt_as_exposed(vm_check_life(L, 1));
  luaL_argcheck(L, parts, 1, "not under a profile");
  return &parts->clock;
}

// exposure(clock, time)
static int exposure(lua_State *L) {
  lua_pushnumber(L, lt_exposure(check_clock(L), luaL_checknumber(L, 2)));
  return 1;
}

// time_of_exposure(clock, exposure)
static int time_of_exposure(lua_State *L) {
  lua_pushnumber(L, lt_time_of_exposure(check_clock(L), luaL_checknumber(L, 2)));
  return 1;
}

// mean_rate(clock)
static int mean_rate(lua_State *L) {
  lua_pushnumber(L, lt_mean_rate(check_clock(L)));
  return 1;
}

// expose_data(clock, data, other_clock) gives a copy of the data, with its times converted by lt_expose_data().
static int expose_data(lua_State *L) {
  const lt_data *data = vm_check_data(L, 2);
  const lt_exposed_life *other = lua_isnoneornil(L, 3) ? NULL : lt_as_exposed(vm_check_life(L, 3));
  const lt_clock *clock = check_clock(L);
  lt_data *copy = vm_push_data(L, *data);
  for (size_t row = 0; row < lt_rows(data); row++) lt_copy_row(copy, row, data, row);
  lt_expose_data(clock, other ? &other->clock : NULL, copy);
  return 1;
}

// fit_exposure(model): { theta, log_likelihood, inflation }
static int fit_exposure(lua_State *L) {
  lt_context *context = vm_push_context(L);
  lt_exposure_model *model;
  lt_exposure_estimate estimate;
  VM_TRY(L, check_exposure_model(L, 1, context, &model));
  VM_TRY(L, lt_estimate_exposure(context, model, &estimate));
  lua_createtable(L, 0, 3);
  vm_set_numbers(L, "theta", estimate.theta, lt_exposure_objective(model).order);
  vm_set_number(L, "log_likelihood", estimate.log_likelihood);
  vm_set_number(L, "inflation", estimate.inflation);
  return 1;
}

// Reads a planned test. It is a model whose coefficients are all unknown, with { life, units, test_time, quantile } in
// place of data.
static lt_status check_plan(lua_State *L, lt_context *context, lt_exposure_plan *plan) {
  lt_exposure_model *model;
  size_t count;
  LT_TRY(check_exposure_model(L, 1, context, &model));
  lua_getfield(L, 1, "life");
  model->fixed = *vm_check_location_scale(L, -1);
  lua_getfield(L, 1, "units");
  *plan = (lt_exposure_plan){*model, vm_check_numbers(L, lua_gettop(L), context, &count),
                             vm_number_field(L, 1, "test_time", NAN), vm_number_field(L, 1, "quantile", NAN)};
  luaL_argcheck(L, count == model->count, 1, "the units do not match");
  return LT_OK;
}

// exposure_variance(plan): { variance, failing }
static int exposure_variance(lua_State *L) {
  lt_context *context = vm_push_context(L);
  lt_exposure_plan plan;
  double variance;
  VM_TRY(L, check_plan(L, context, &plan));
  double *failing = lt_doubles(context, plan.model.count);
  VM_TRY(L, failing ? lt_exposure_variance(context, &plan, &variance, failing) : LT_NO_MEMORY);
  lua_createtable(L, 0, 2);
  vm_set_number(L, "variance", variance);
  vm_set_numbers(L, "failing", failing, plan.model.count);
  return 1;
}

// simulate_exposure(plan, runs, seed): as simulate_allocation
static int simulate_exposure(lua_State *L) {
  size_t runs = (size_t)luaL_checkinteger(L, 2);
  uint64_t seed = (uint64_t)luaL_checkinteger(L, 3);
  lt_context *context = vm_push_context(L);
  lt_exposure_plan plan;
  lt_plan_simulation simulation;
  VM_TRY(L, check_plan(L, context, &plan));
  VM_TRY(L, lt_simulate_exposure(context, &plan, runs, seed, &simulation));
  vm_push_plan_simulation(L, simulation);
  return 1;
}

const luaL_Reg vm_exposure_functions[] = {{"life_under", life_under},
                                          {"exposure", exposure},
                                          {"time_of_exposure", time_of_exposure},
                                          {"mean_rate", mean_rate},
                                          {"expose_data", expose_data},
                                          {"fit_exposure", fit_exposure},
                                          {"exposure_variance", exposure_variance},
                                          {"simulate_exposure", simulate_exposure},
                                          {NULL, NULL}};
