// Mixtures, failure modes and forecasts.
#include "bindings/data.h"
#include "bindings/distribution.h"
#include "bindings/exposure.h"
#include "bindings/model.h"
#include "bindings/values.h"
#include "exposure/model.h"
#include "field/forecast.h"
#include "field/mixture.h"
#include "field/mixture_search.h"
#include "field/modes.h"

#include <string.h>

// { family, data, components, is_limited, least_width }
static lt_mixture check_mixture(lua_State *L) {
  lua_getfield(L, 1, "family");
  lua_getfield(L, 1, "data");
  lt_mixture mixture = {vm_check_family(L, -2),
                        vm_check_data(L, -1),
                        lt_min_size(LT_MAX_COMPONENTS, vm_size_field(L, 1, "components")),
                        vm_flag_field(L, 1, "is_limited"),
                        vm_number_field(L, 1, "least_width", 0),
                        NULL,
                        NULL,
                        false};
  lua_pop(L, 2);
  return mixture;
}

// fit_mixture(mixture, single, is_rough): { theta, log_likelihood, least_width }
static int fit_mixture(lua_State *L) {
  lt_mixture mixture = check_mixture(L);
  const lt_location_scale *single = vm_check_location_scale(L, 2);
  bool is_rough = lua_toboolean(L, 3);
  lt_mixture_estimate estimate;
  VM_TRY(L, lt_search_mixture(vm_push_context(L), &mixture, single, is_rough, &estimate));
  lua_createtable(L, 0, 3);
  vm_set_numbers(L, "theta", estimate.theta, lt_model_mixture(&mixture).objective.order);
  vm_set_number(L, "log_likelihood", estimate.log_likelihood);
  vm_set_number(L, "least_width", mixture.least_width);
  return 1;
}

// test_mixture(mixture, single, gain, seed): the p-value
static int test_mixture(lua_State *L) {
  lt_mixture mixture = check_mixture(L);
  double p_value;
  VM_TRY(L, lt_test_mixture(vm_push_context(L), &mixture, vm_check_location_scale(L, 2), luaL_checknumber(L, 3),
                            (uint64_t)luaL_checkinteger(L, 4), &p_value));
  lua_pushnumber(L, p_value);
  return 1;
}

// A mixture or a model with profiles, with its `theta`; or { modes = { model... } }.
static lt_status check_compound_model(lua_State *L, lt_context *context, lt_compound_model *model) {
  if (lua_getfield(L, 1, "modes") == LUA_TNIL) {
    lt_mixture *mixture = lt_alloc(context, 1, sizeof(lt_mixture));
    lt_exposure_model *exposed = NULL;
    if (!mixture) return LT_NO_MEMORY;
    if (lua_getfield(L, 1, "levels") == LUA_TTABLE)
      LT_TRY(vm_check_exposure_model(L, 1, context, &exposed));
    else
      *mixture = check_mixture(L);
    *model = exposed ? lt_model_exposure(exposed) : lt_model_mixture(mixture);
    lua_getfield(L, 1, "theta");
    vm_read_numbers(L, lua_gettop(L), model->theta, LT_MAX_ORDER);
    return LT_OK;
  }
  size_t count = lua_rawlen(L, -1);
  lt_model *models = lt_alloc(context, count, sizeof(lt_model));
  lt_modes *modes = lt_alloc(context, 1, sizeof(lt_modes));
  if (!models || !modes) return LT_NO_MEMORY;
  for (size_t i = 0; i < count; i++, lua_pop(L, 1)) {
    lt_relation relation;
    lua_rawgeti(L, -1, (lua_Integer)i + 1);
    LT_TRY(vm_check_model(L, lua_gettop(L), context, &models[i], &relation));
  }
  return lt_model_modes(context, models, count, modes, model);
}

// compound_interval(model, request): as interval
static int compound_interval(lua_State *L) {
  lt_interval_request request = vm_check_interval_request(L, 2);
  lt_context *context = vm_push_context(L);
  lt_compound_model model;
  lt_interval found;
  VM_TRY(L, check_compound_model(L, context, &model));
  VM_TRY(L, lt_compound_interval(context, &model, &request, &found));
  vm_push_interval(L, found);
  return 1;
}

// draw_parameters(model, count, seed): lists of them, from the normal law with the estimate's covariance
static int draw_parameters(lua_State *L) {
  lua_Integer count = luaL_checkinteger(L, 2);
  lt_random random = lt_random_stream((uint64_t)luaL_checkinteger(L, 3), 0);
  lt_compound_model model;
  lt_covariance factors;
  VM_TRY(L, check_compound_model(L, vm_push_context(L), &model));
  VM_TRY(L, lt_factor_covariance(&model.objective, model.theta, &factors));
  lua_newtable(L);
  for (lua_Integer i = 1; i <= count; i++) {
    double theta[LT_MAX_ORDER];
    lt_draw_parameters(&factors, model.theta, &random, theta);
    vm_push_numbers(L, theta, factors.order);
    lua_rawseti(L, -2, i);
  }
  return 1;
}

// The survivors of the data, and then the shipments.
static lt_status check_fleet(lua_State *L, lt_context *context, lt_fleet *fleet) {
  lua_getfield(L, 1, "data");
  lua_getfield(L, 1, "ages");
  lua_getfield(L, 1, "counts");
  const lt_data *data = vm_check_data(L, -3);
  size_t later = lua_rawlen(L, -1), count = data->suspended + later;
  *fleet = (lt_fleet){count, lt_doubles(context, count), lt_doubles(context, count),
                      vm_number_field(L, 1, "warranty", INFINITY)};
  if (!fleet->ages || !fleet->units) return LT_NO_MEMORY;
  memcpy(fleet->ages, data->time + data->exact, data->suspended * sizeof(double));
  memcpy(fleet->units, data->count + data->exact, data->suspended * sizeof(double));
  vm_read_numbers(L, lua_gettop(L) - 1, fleet->ages + data->suspended, later);
  vm_read_numbers(L, lua_gettop(L), fleet->units + data->suspended, later);
  return LT_OK;
}

// forecast({ data, ages, counts, warranty, tail }, life, draws, horizons): { { expected, lower, upper }... }
static int forecast(lua_State *L) {
  enum { MOST_AGES = 100 };
  const lt_life *life = vm_check_life(L, 2);
  lt_context *context = vm_push_context(L);
  size_t count = lua_rawlen(L, 3), periods;
  lt_life *draws = lt_alloc(context, count, sizeof(lt_life));
  const double *horizons = vm_check_numbers(L, 4, context, &periods);
  lt_fleet fleet, gathered;
  VM_TRY(L, draws ? check_fleet(L, context, &fleet) : LT_NO_MEMORY);
  VM_TRY(L, lt_gather_fleet(context, &fleet, MOST_AGES, &gathered));
  for (size_t i = 0; i < count; i++, lua_pop(L, 1)) {
    lua_rawgeti(L, 3, (lua_Integer)i + 1);
    draws[i] = *vm_check_life(L, -1);
  }
  lua_newtable(L);
  for (size_t i = 0; i < periods; i++) {
    double bounds[2], expected = lt_expected_failures(life, &fleet, horizons[i]),
                      rough = lt_expected_failures(life, &gathered, horizons[i]);
    VM_TRY(L, lt_predict_failures(context, draws, count, &gathered, horizons[i], rough > 0 ? expected / rough : 1,
                                  vm_number_field(L, 1, "tail", NAN), bounds));
    lua_createtable(L, 0, 3);
    vm_set_number(L, "expected", expected);
    vm_set_whole(L, "lower", bounds[0]);
    vm_set_whole(L, "upper", bounds[1]);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  return 1;
}

const luaL_Reg vm_field_functions[] = {
    {"fit_mixture", fit_mixture},         {"test_mixture", test_mixture}, {"compound_interval", compound_interval},
    {"draw_parameters", draw_parameters}, {"forecast", forecast},         {NULL, NULL}};
