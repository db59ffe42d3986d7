#include "accelerate/level_tests.h"
#include "accelerate/through_levels.h"
#include "bindings/data.h"
#include "bindings/distribution.h"
#include "bindings/model.h"
#include "bindings/values.h"

#include <string.h>

// log_life_ratio(relation, stresses)
static int log_life_ratio(lua_State *L) {
  lt_relation relation;
  double stress[LT_MAX_STRESSES] = {0};
  vm_check_relation(L, 1, &relation);
  vm_read_numbers(L, 2, stress, LT_MAX_STRESSES);
  lua_pushnumber(L, lt_log_life_ratio(&relation, stress));
  return 1;
}

// intercept(relation, log_life)
static int intercept(lua_State *L) {
  lt_relation relation;
  vm_check_relation(L, 1, &relation);
  lua_pushnumber(L, lt_intercept(&relation, luaL_checknumber(L, 2)));
  return 1;
}

// law_term(law, stress)
static int law_term(lua_State *L) {
  const lt_law *law = lt_law_named(luaL_checkstring(L, 1));
  if (!law) return luaL_argerror(L, 1, "no such law");
  lua_pushnumber(L, law->term(luaL_checknumber(L, 2)));
  return 1;
}

// law_stress(law, term)
static int law_stress(lua_State *L) {
  const lt_law *law = lt_law_named(luaL_checkstring(L, 1));
  if (!law) return luaL_argerror(L, 1, "no such law");
  lua_pushnumber(L, law->stress_at(luaL_checknumber(L, 2)));
  return 1;
}

// data_at_reference(relation, data): a copy with each time converted from its row's stresses
static int data_at_reference(lua_State *L) {
  lt_relation relation;
  vm_check_relation(L, 1, &relation);
  const lt_data *data = vm_check_data(L, 2);
  luaL_argcheck(L, data->stresses == relation.stresses, 2, "the stresses do not match");
  lt_convert_to_reference(&relation, data, vm_push_data(L, *data));
  return 1;
}

// through_levels(relation, data): { log_life, coefficients }, the former at the reference
static int through_levels(lua_State *L) {
  lt_relation relation;
  double log_life, coefficients[LT_MAX_TERMS];
  vm_check_relation(L, 1, &relation);
  const lt_data *levels = vm_check_data(L, 2);
  luaL_argcheck(L, levels->stresses == relation.stresses, 2, "the stresses do not match");
  VM_TRY(L, lt_fit_through_levels(vm_push_context(L), levels, &relation, &log_life));
  for (size_t j = 0; j < relation.terms; j++) coefficients[j] = relation.term[j].coefficient;
  lua_createtable(L, 0, 2);
  vm_set_number(L, "log_life", log_life);
  vm_set_numbers(L, "coefficients", coefficients, relation.terms);
  return 1;
}

static void push_level(lua_State *L, const lt_level *level, size_t stresses) {
  lua_createtable(L, 0, 4);
  vm_set_numbers(L, "stress", level->stress, stresses);
  vm_set_whole(L, "units", lt_units(&level->data));
  vm_set_whole(L, "failed", lt_failed(&level->data));
}

// split_levels(data): { { stress, units, failed, data }... }
static int split_levels(lua_State *L) {
  const lt_data *data = vm_check_data(L, 1);
  lt_level *levels;
  size_t count;
  VM_TRY(L, lt_split_levels(vm_push_context(L), data, &levels, &count));
  lua_createtable(L, (int)count, 0);
  for (size_t i = 0; i < count; i++) {
    push_level(L, &levels[i], data->stresses);
    memcpy(vm_push_data(L, levels[i].data)->time, levels[i].data.time,
           lt_data_doubles(&levels[i].data) * sizeof(double));
    lua_setfield(L, -2, "data");
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  return 1;
}

// test_groups(model, life, log_likelihood): { common_shape, same_scale }, from the fit that pools the groups
static int test_groups(lua_State *L) {
  lt_estimate pooled = {.life = *vm_check_location_scale(L, 2), .log_likelihood = luaL_checknumber(L, 3)};
  lt_context *context = vm_push_context(L);
  lt_family_model model;
  lt_relation relation;
  lt_level_tests tests;
  VM_TRY(L, vm_check_family_model(L, 1, context, &model, &relation));
  VM_TRY(L, lt_test_groups(context, &model, &pooled, &tests));
  lua_createtable(L, 0, 2);
  vm_push_test(L, tests.common_shape);
  lua_setfield(L, -2, "common_shape");
  vm_push_test(L, tests.law);
  lua_setfield(L, -2, "same_scale");
  return 1;
}

// test_levels(model, relation, life, log_likelihood): { { stress, units, failed, life }..., common_shape, law }.
// The model has no relation of its own here: only its family, data and fixed spread are read.
static int test_levels(lua_State *L) {
  lt_estimate estimate = {.life = *vm_check_location_scale(L, 3), .log_likelihood = luaL_checknumber(L, 4)};
  lt_context *context = vm_push_context(L);
  lt_family_model model;
  lt_relation relation;
  lt_level *levels;
  size_t count;
  VM_TRY(L, vm_check_family_model(L, 1, context, &model, &relation));
  vm_check_relation(L, 2, &relation);
  VM_TRY(L, lt_split_levels(context, model.data, &levels, &count));
  lt_location_scale *own = lt_alloc(context, count, sizeof(lt_location_scale));
  lt_level_tests tests;
  VM_TRY(L, own ? lt_test_levels(context, &model, &relation, &estimate, levels, count, own, &tests) : LT_NO_MEMORY);
  lua_createtable(L, (int)count, 2);
  for (size_t i = 0; i < count; i++) {
    push_level(L, &levels[i], relation.stresses);
    own[i].family ? vm_push_location_scale(L, &own[i]) : lua_pushnil(L);
    lua_setfield(L, -2, "life");
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  vm_push_test(L, tests.common_shape);
  lua_setfield(L, -2, "common_shape");
  vm_push_test(L, tests.law);
  lua_setfield(L, -2, "law");
  return 1;
}

const luaL_Reg vm_accelerate_functions[] = {{"log_life_ratio", log_life_ratio},
                                            {"intercept", intercept},
                                            {"law_term", law_term},
                                            {"law_stress", law_stress},
                                            {"data_at_reference", data_at_reference},
                                            {"through_levels", through_levels},
                                            {"split_levels", split_levels},
                                            {"test_levels", test_levels},
                                            {"test_groups", test_groups},
                                            {NULL, NULL}};
