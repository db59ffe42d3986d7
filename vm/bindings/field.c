// Mixtures, failure modes and forecasts.
#include "bindings/data.h"
#include "bindings/distribution.h"
#include "bindings/model.h"
#include "bindings/values.h"
#include "field/forecast.h"
#include "field/mixture.h"
#include "field/mixture_search.h"
#include "field/modes.h"

#include <string.h>

// { family, data, components, is_limited, least_width, spread }
static lt_mixture check_mixture(lua_State *L) {
  lua_getfield(L, 1, "family");
  lua_getfield(L, 1, "data");
  lt_mixture mixture = {vm_check_family(L, -2),
                        vm_check_data(L, -1),
                        lt_min_size(LT_MAX_COMPONENTS, vm_size_field(L, 1, "components")),
                        vm_flag_field(L, 1, "is_limited"),
                        vm_number_field(L, 1, "least_width", 0),
                        .fixed_spread = vm_number_field(L, 1, "spread", NAN)};
  lua_pop(L, 2);
  return mixture;
}

// fit_mixture(mixture, single, is_rough): { theta, log_likelihood, least_width }
static int fit_mixture(lua_State *L) {
  lt_mixture mixture = check_mixture(L);
  const lt_location_scale *single = vm_check_location_scale(L, 2);
  bool is_rough = lua_toboolean(L, 3);
  lt_maximum estimate;
  VM_TRY(L, lt_search_mixture(vm_push_context(L), &mixture, single, is_rough, &estimate));
  lua_createtable(L, 0, 3);
  vm_set_numbers(L, "theta", estimate.theta, lt_model_of_mixture(&mixture).objective.order);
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

lt_status vm_open_mixture(lua_State *L, lt_context *context, lt_model *model) {
  lt_mixture *mixture = lt_alloc(context, 1, sizeof(lt_mixture));
  if (!mixture) return LT_NO_MEMORY;
  *mixture = check_mixture(L);
  *model = lt_model_of_mixture(mixture);
  return LT_OK;
}

// { modes = { family model... }, part }
lt_status vm_open_modes(lua_State *L, lt_context *context, lt_model *model) {
  lua_getfield(L, 1, "modes");
  size_t count = lua_rawlen(L, -1), part = vm_size_field(L, 1, "part");
  luaL_argcheck(L, count > 0 && part <= count, 1, "no such mode");
  lt_family_model *each = lt_alloc(context, count, sizeof(lt_family_model));
  if (!each) return LT_NO_MEMORY;
  for (size_t i = 0; i < count; i++, lua_pop(L, 1)) {
    lt_relation relation;
    lua_rawgeti(L, -1, (lua_Integer)i + 1);
    LT_TRY(vm_check_family_model(L, lua_gettop(L), context, &each[i], &relation));
  }
  return lt_open_modes(context, each, count, part, model);
}

lt_status vm_check_fleet(lua_State *L, lt_context *context, lt_fleet *fleet) {
  lua_getfield(L, 1, "data");
  lua_getfield(L, 1, "ages");
  lua_getfield(L, 1, "counts");
  double nothing = 0;
  const lt_data none = {.time = &nothing, .count = &nothing}, *data = lua_isnil(L, -3) ? &none : vm_check_data(L, -3);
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
  VM_TRY(L, draws ? vm_check_fleet(L, context, &fleet) : LT_NO_MEMORY);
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
    {"fit_mixture", fit_mixture}, {"test_mixture", test_mixture}, {"forecast", forecast}, {NULL, NULL}};
