// Posteriors of family models. A model's table holds its own in the field `posterior`.
#include "bindings/distribution.h"
#include "bindings/model.h"
#include "bindings/values.h"
#include "prior/beta.h"
#include "prior/credible.h"

static const char LATTICE_TYPE[] = "lifetest posterior";

// { { kind, index, unit, probability, distribution }... }, where the index counts from 0
static void read_priors(lua_State *L, int index, lt_posterior_density *density) {
  static const char *const kinds[] = {"parameter", "exponential", "quantile", NULL};
  size_t order = lt_objective_of(&density->likelihood).order;
  density->count = lt_min_size(LT_MAX_ORDER, lua_rawlen(L, index));
  for (size_t i = 0; i < density->count; i++) {
    lua_rawgeti(L, index, (lua_Integer)i + 1);
    int prior = lua_gettop(L);
    lua_getfield(L, prior, "distribution");
    density->prior[i] = (lt_prior){(lt_prior_kind)vm_option_field(L, prior, "kind", kinds),
                                   vm_size_field(L, prior, "index"), vm_number_field(L, prior, "unit", 1),
                                   vm_number_field(L, prior, "probability", NAN), *vm_check_life(L, prior + 1)};
    luaL_argcheck(L, density->prior[i].index < order, index, "no such parameter");
    lua_settop(L, prior - 1);
  }
}

// posterior(model, priors, start): the posterior of a family model, as an object
static int posterior(lua_State *L) {
  lt_context *context = vm_push_context(L);
  lt_family_model model;
  lt_relation relation;
  double start[LT_MAX_ORDER] = {0};
  VM_TRY(L, vm_check_family_model(L, 1, context, &model, &relation));
  lt_posterior_density density = {.likelihood = lt_likelihood_of(&model, false)};
  read_priors(L, 2, &density);
  vm_read_numbers(L, 3, start, LT_MAX_ORDER);
  lt_lattice *lattice = vm_new_object(L, lt_lattice_size(&density), LATTICE_TYPE, NULL);
  VM_TRY(L, lt_fill_lattice(context, &density, start, lattice));
  return 1;
}

// log_likelihood_at(model, theta): the log likelihood of a family model
static int log_likelihood_at(lua_State *L) {
  lt_family_model model;
  lt_relation relation;
  double theta[LT_MAX_ORDER] = {0};
  VM_TRY(L, vm_check_family_model(L, 1, vm_push_context(L), &model, &relation));
  vm_read_numbers(L, 2, theta, LT_MAX_ORDER);
  lua_pushnumber(L, lt_log_posterior(&(lt_posterior_density){.likelihood = lt_likelihood_of(&model, false)}, theta));
  return 1;
}

// beta_cdf(x, first, second)
static int beta_cdf(lua_State *L) {
  lua_pushnumber(L, lt_beta_cdf(luaL_checknumber(L, 1), luaL_checknumber(L, 2), luaL_checknumber(L, 3)));
  return 1;
}

lt_status vm_use_any_posterior(lua_State *L, lt_context *context, lt_model *model) {
  if (lua_getfield(L, 1, "posterior") == LUA_TNIL) return LT_OK;
  return lt_use_posterior(context, luaL_checkudata(L, -1, LATTICE_TYPE), model);
}

const luaL_Reg vm_prior_functions[] = {
    {"posterior", posterior}, {"log_likelihood_at", log_likelihood_at}, {"beta_cdf", beta_cdf}, {NULL, NULL}};
