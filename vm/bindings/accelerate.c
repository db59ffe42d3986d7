#include "bindings/bindings.h"

#include "accelerate/levels.h"
#include "accelerate/through_levels.h"

#include <string.h>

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
        (lt_term){first - 1, second ? second - 1 : LT_MAX_STRESSES, vm_number_field(L, -1, "coefficient", 0), false};
    lua_getfield(L, -1, "known");
    relation->term[j].known = lua_toboolean(L, -1);
  }
  lua_pop(L, 3);
}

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

// through_levels(relation, data): ln(life) at the reference, and every coefficient
static int through_levels(lua_State *L) {
  lt_relation relation;
  double log_life, coefficients[LT_MAX_TERMS];
  vm_check_relation(L, 1, &relation);
  const lt_data *levels = vm_check_data(L, 2);
  luaL_argcheck(L, levels->stresses == relation.stresses, 2, "the stresses do not match");
  VM_TRY(L, lt_fit_through_levels(vm_push_context(L), levels, &relation, &log_life));
  for (size_t j = 0; j < relation.terms; j++) coefficients[j] = relation.term[j].coefficient;
  lua_pushnumber(L, log_life);
  vm_push_numbers(L, coefficients, relation.terms);
  return 2;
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

static void set_test(lua_State *L, const char *name, lt_ratio_test test) {
  lua_createtable(L, 0, 3);
  if (test.degrees > 0) {
    vm_set_number(L, "statistic", test.statistic);
    vm_set_whole(L, "degrees", test.degrees);
    vm_set_number(L, "p_value", test.p_value);
  }
  lua_setfield(L, -2, name);
}

// test_levels(model, relation, life, log_likelihood): { { stress, units, failed, life }..., common_shape, law }.
// The model has no relation of its own here: only its family, data and fixed spread are read.
static int test_levels(lua_State *L) {
  lt_estimate estimate = {.life = *vm_check_life(L, 3), .log_likelihood = luaL_checknumber(L, 4)};
  lt_context *context = vm_push_context(L);
  lt_model model;
  lt_relation relation;
  lt_level *levels;
  size_t count;
  VM_TRY(L, vm_check_model(L, 1, context, &model, &relation));
  vm_check_relation(L, 2, &relation);
  VM_TRY(L, lt_split_levels(context, model.data, &levels, &count));
  lt_distribution *own = lt_alloc(context, count, sizeof(lt_distribution));
  lt_level_tests tests;
  VM_TRY(L, own ? lt_test_levels(context, &model, &relation, &estimate, levels, count, own, &tests) : LT_NO_MEMORY);
  lua_createtable(L, (int)count, 2);
  for (size_t i = 0; i < count; i++) {
    push_level(L, &levels[i], relation.stresses);
    own[i].family ? vm_push_life(L, &own[i]) : lua_pushnil(L);
    lua_setfield(L, -2, "life");
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  set_test(L, "common_shape", tests.common_shape);
  set_test(L, "law", tests.law);
  return 1;
}

const luaL_Reg vm_accelerate_functions[] = {{"log_life_ratio", log_life_ratio},
                                            {"intercept", intercept},
                                            {"law_term", law_term},
                                            {"through_levels", through_levels},
                                            {"split_levels", split_levels},
                                            {"test_levels", test_levels},
                                            {NULL, NULL}};
