#include "bindings/model.h"

#include "bindings/data.h"
#include "bindings/distribution.h"
#include "bindings/values.h"

void vm_check_relation(lua_State *L, int index, lt_relation *relation) {
  *relation = (lt_relation){0};
  lua_getfield(L, index, "reference");
  relation->stresses = vm_read_numbers(L, lua_gettop(L), relation->reference, LT_MAX_STRESSES);
  lua_getfield(L, index, "laws");
  for (size_t i = 0; i < relation->stresses; i++, lua_pop(L, 1)) {
    lua_rawgeti(L, -1, (lua_Integer)i + 1);
    relation->law[i] = lt_law_named(luaL_checkstring(L, -1));
    luaL_argcheck(L, relation->law[i], index, "no such law");
  }
  lua_getfield(L, index, "terms");
  relation->terms = lt_min_size(LT_MAX_TERMS, lua_rawlen(L, -1));
  for (size_t j = 0; j < relation->terms; j++, lua_pop(L, 2)) {
    lua_rawgeti(L, -1, (lua_Integer)j + 1);
    size_t first = vm_size_field(L, -1, "first"), second = vm_size_field(L, -1, "second");
    luaL_argcheck(L, first >= 1 && first <= relation->stresses && second <= relation->stresses, index,
                  "no such stress");
    relation->term[j] =
        (lt_term){first - 1, second ? second - 1 : LT_MAX_STRESSES, vm_number_field(L, -1, "coefficient", 0), false,
                  vm_number_field(L, -1, "level", NAN)};
    lua_getfield(L, -1, "known");
    relation->term[j].known = lua_toboolean(L, -1);
  }
  lua_pop(L, 3);
}

lt_status vm_check_family_model(lua_State *L, int index, lt_context *context, lt_family_model *model,
                                lt_relation *relation) {
  lua_getfield(L, index, "family");
  lua_getfield(L, index, "data");
  *model = lt_plain_model(vm_check_family(L, -2), vm_check_data(L, -1));
  model->fixed_mu = vm_number_field(L, index, "mu", NAN);
  model->fixed_spread = vm_number_field(L, index, "spread", NAN);
  model->location = vm_number_field(L, index, "location", 0);
  model->least_gap = vm_number_field(L, index, "least_gap", 0);
  bool has_relation = lua_getfield(L, index, "relation") != LUA_TNIL;
  if (has_relation) vm_check_relation(L, lua_gettop(L), relation);
  lua_pop(L, 3);
  if (!has_relation) return LT_OK;
  luaL_argcheck(L, relation->stresses == model->data->stresses, index, "the stresses do not match");
  return lt_add_terms(context, relation, model);
}

void vm_push_plan_simulation(lua_State *L, lt_plan_simulation simulation) {
  lua_createtable(L, 0, 3);
  vm_set_number(L, "impossible", simulation.impossible);
  vm_set_number(L, "standard_error", simulation.standard_error);
  vm_set_number(L, "bias", simulation.bias);
}
