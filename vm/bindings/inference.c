// The engine of src/infer/, for any model. Each function takes the model's table, whose `kind.name` picks its opener,
// and an object from solution(). The table may have `theta`, from which the search for the estimate starts.
#include "bindings/model.h"
#include "bindings/values.h"
#include "infer/interval.h"
#include "infer/profile.h"

#include <string.h>

static const struct {
  const char *name;
  vm_model_opener *open;
} KINDS[] = {
    {"family", vm_open_family_model}, {"mixture", vm_open_mixture},         {"modes", vm_open_modes},
    {"exposure", vm_open_exposure},   {"degradation", vm_open_degradation}, {"power_law", vm_open_power_law},
};

static const char SOLUTION_TYPE[] = "lifetest solution";

// solution(): an object in which one model's estimate and covariance are kept between calls
static int new_solution(lua_State *L) {
  *(lt_solution *)vm_new_object(L, sizeof(lt_solution), SOLUTION_TYPE, NULL) = (lt_solution){0};
  return 1;
}

static lt_solution *kept_solution(lua_State *L) { return luaL_checkudata(L, 2, SOLUTION_TYPE); }

// Opens the model, and gives it its estimate.
static lt_status open_model(lua_State *L, lt_context *context, lt_model *model) {
  size_t kind = 0, kinds = sizeof KINDS / sizeof KINDS[0];
  lua_getfield(L, 1, "kind");
  lua_getfield(L, -1, "name");
  while (kind < kinds && strcmp(KINDS[kind].name, luaL_checkstring(L, -1)) != 0) kind++;
  if (kind == kinds) return LT_INFEASIBLE;
  LT_TRY(KINDS[kind].open(L, context, model));
  model->solution = *kept_solution(L);
  if (!model->solution.has_estimate && lua_getfield(L, 1, "theta") == LUA_TTABLE)
    vm_read_numbers(L, lua_gettop(L), model->solution.estimate.theta, LT_MAX_ORDER);
  LT_TRY(vm_use_any_posterior(L, context, model));
  LT_TRY(lt_find_estimate(context, model));
  *kept_solution(L) = model->solution;
  return LT_OK;
}

// { target, argument, weights }, at index 3
static lt_target check_target(lua_State *L, const lt_model *model) {
  enum { MOST_KINDS = 32 };
  const char *names[MOST_KINDS + 1] = {"parameter", "quantile", "reliability", "mean"};
  const char *const *own = model->type->target_names;
  for (size_t i = 0; own && own[i] && LT_FIRST_OWN_TARGET + i < MOST_KINDS; i++)
    names[LT_FIRST_OWN_TARGET + i] = own[i];
  lt_target target = {vm_option_field(L, 3, "target", names), .argument = vm_number_field(L, 3, "argument", 0)};
  luaL_argcheck(L, model->type->life || !lt_is_of_life(&target), 3, "the model has no life");
  if (lua_getfield(L, 3, "weights") == LUA_TTABLE) vm_read_numbers(L, lua_gettop(L), target.weight, LT_MAX_ORDER);
  return target;
}

// estimate(model, solution, wants_covariance): { theta, log_likelihood, covariance }
static int estimate(lua_State *L) {
  bool wants_covariance = lua_toboolean(L, 3);
  lt_context *context = vm_push_context(L);
  lt_model model;
  VM_TRY(L, open_model(L, context, &model));
  if (wants_covariance) VM_TRY(L, lt_find_model_covariance(context, &model));
  *kept_solution(L) = model.solution;
  lua_createtable(L, 0, 3);
  vm_set_numbers(L, "theta", model.solution.estimate.theta, model.parameters);
  vm_set_number(L, "log_likelihood", model.solution.estimate.log_likelihood);
  lua_newtable(L);
  for (size_t i = 0; wants_covariance && i < model.objective.order; i++) {
    vm_push_numbers(L, model.solution.covariance.of[i], model.objective.order);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  lua_setfield(L, -2, "covariance");
  return 1;
}

// interval(model, solution, { target, argument, weights, method, tail, below, above, root_below, root_above, resamples,
// seed }): { estimate, below, above, root_below, root_above, is_exact, is_uncalibrated }
static int interval(lua_State *L) {
  static const char *const methods[] = {"likelihood", "fisher", "bootstrap", "calibrated", NULL};
  lt_context *context = vm_push_context(L);
  lt_model model;
  lt_interval found;
  VM_TRY(L, open_model(L, context, &model));
  lt_interval_request request = {
      .target = check_target(L, &model),
      .method = (lt_interval_method)vm_option_field(L, 3, "method", methods),
      .tail = vm_number_field(L, 3, "tail", NAN),
      .wanted = {vm_flag_field(L, 3, "below"), vm_flag_field(L, 3, "above")},
      .root = {vm_number_field(L, 3, "root_below", NAN), vm_number_field(L, 3, "root_above", NAN)},
      .resamples = vm_size_field(L, 3, "resamples"),
      .seed = vm_size_field(L, 3, "seed")};
  VM_TRY(L, lt_find_interval(context, &model, &request, &found));
  *kept_solution(L) = model.solution;
  lua_createtable(L, 0, 7);
  vm_set_number(L, "estimate", found.estimate);
  vm_set_number(L, "below", found.bound[0]);
  vm_set_number(L, "above", found.bound[1]);
  vm_set_number(L, "root_below", found.root[0]);
  vm_set_number(L, "root_above", found.root[1]);
  vm_set_flag(L, "is_uncalibrated", found.is_uncalibrated);
  vm_set_flag(L, "is_exact", found.is_exact);
  return 1;
}

// signed_root(model, solution, { target, argument, weights }, value): the signed root at that working value
static int signed_root(lua_State *L) {
  double value = luaL_checknumber(L, 4), root;
  lt_context *context = vm_push_context(L);
  lt_model model;
  VM_TRY(L, open_model(L, context, &model));
  VM_TRY(L, lt_signed_root_at(context, &model, &(lt_held_target){check_target(L, &model), value}, &root));
  lua_pushnumber(L, root);
  return 1;
}

// draws(model, solution, count, seed, is_large): { theta... }, without the draws that failed
static int draws(lua_State *L) {
  lt_draws drawn = {.count = (size_t)luaL_checkinteger(L, 3), .seed = (uint64_t)luaL_checkinteger(L, 4)};
  bool is_large = lua_toboolean(L, 5);
  lt_context *context = vm_push_context(L);
  lt_model model;
  VM_TRY(L, open_model(L, context, &model));
  drawn.theta = lt_doubles(context, drawn.count * model.parameters);
  VM_TRY(L, drawn.theta ? lt_draw_estimates(context, &model, is_large, &drawn) : LT_NO_MEMORY);
  lua_newtable(L);
  lua_Integer kept = 0;
  for (size_t i = 0; i < drawn.count; i++) {
    if (isnan(drawn.theta[i * model.parameters])) continue;
    vm_push_numbers(L, drawn.theta + i * model.parameters, model.parameters);
    lua_rawseti(L, -2, ++kept);
  }
  return 1;
}

// target_values(model, solution, { target, argument, weights }, { theta... }): the target under each theta
static int target_values(lua_State *L) {
  lua_Integer count = luaL_len(L, 4);
  lt_model model;
  VM_TRY(L, open_model(L, vm_push_context(L), &model));
  lt_target target = check_target(L, &model);
  lua_newtable(L);
  for (lua_Integer i = 1; i <= count; i++, lua_pop(L, 1)) {
    double theta[LT_MAX_ORDER] = {0};
    lua_rawgeti(L, 4, i);
    vm_read_numbers(L, lua_gettop(L), theta, LT_MAX_ORDER);
    lua_pushnumber(L, lt_natural_value(&target, model.scales, lt_working_value(&model, &target, theta)));
    lua_rawseti(L, -3, i);
  }
  return 1;
}

const luaL_Reg vm_inference_functions[] = {{"solution", new_solution},
                                           {"estimate", estimate},
                                           {"interval", interval},
                                           {"signed_root", signed_root},
                                           {"draws", draws},
                                           {"target_values", target_values},
                                           {NULL, NULL}};
