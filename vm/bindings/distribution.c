#include "bindings/bindings.h"

static const char LIFE_TYPE[] = "lifetest distribution";

const lt_family *vm_check_family(lua_State *L, int index) {
  const lt_family *family = lt_family_named(luaL_checkstring(L, index));
  luaL_argcheck(L, family, index, "no such family");
  return family;
}

const lt_distribution *vm_check_life(lua_State *L, int index) { return luaL_checkudata(L, index, LIFE_TYPE); }

void vm_push_life(lua_State *L, const lt_distribution *life) {
  *(lt_distribution *)vm_new_object(L, sizeof *life, LIFE_TYPE, NULL) = *life;
}

// life(family, mu, sigma, shape, location)
static int new_life(lua_State *L) {
  lt_distribution life = {vm_check_family(L, 1), luaL_checknumber(L, 2), luaL_checknumber(L, 3), luaL_checknumber(L, 4),
                          luaL_checknumber(L, 5)};
  vm_push_life(L, &life);
  return 1;
}

// describe(life): mu, spread, location, mean, variance, median
static int describe(lua_State *L) {
  const lt_distribution *life = vm_check_life(L, 1);
  lt_moments moments = lt_life_moments(life);
  const double values[] = {life->mu,     lt_spread(life),  life->location,
                           moments.mean, moments.variance, lt_quantile(life, (lt_tails){-M_LN2, -M_LN2})};
  for (int i = 0; i < 6; i++) lua_pushnumber(L, values[i]);
  return 6;
}

static int log_pdf(lua_State *L) {
  lua_pushnumber(L, lt_log_pdf(vm_check_life(L, 1), luaL_checknumber(L, 2)));
  return 1;
}

// log_tails(life, t): ln F and ln R
static int log_tails(lua_State *L) {
  lt_tails tails = lt_log_tails(vm_check_life(L, 1), luaL_checknumber(L, 2));
  lua_pushnumber(L, tails.log_lower);
  lua_pushnumber(L, tails.log_upper);
  return 2;
}

static int hazard(lua_State *L) {
  lua_pushnumber(L, lt_hazard(vm_check_life(L, 1), luaL_checknumber(L, 2)));
  return 1;
}

// quantile(life, p, from_above)
static int quantile(lua_State *L) {
  lt_tails p = lt_tails_of(luaL_checknumber(L, 2));
  lua_pushnumber(L, lt_quantile(vm_check_life(L, 1), lua_toboolean(L, 3) ? lt_tails_swapped(p) : p));
  return 1;
}

// standard_quantile(family, p): the z of a probability, as probability paper spaces it
static int standard_quantile(lua_State *L) {
  lua_pushnumber(L, lt_working_kernel(vm_check_family(L, 1))->quantile(lt_tails_of(luaL_checknumber(L, 2)), 0));
  return 1;
}

// sample(life, count, seed)
static int sample(lua_State *L) {
  const lt_distribution *life = vm_check_life(L, 1);
  size_t count = (size_t)luaL_checkinteger(L, 2);
  lt_random random = lt_random_stream((uint64_t)luaL_checkinteger(L, 3), 0);
  lt_context *context = vm_push_context(L);
  double *times = lt_doubles(context, count);
  if (!times) return vm_fail(L, LT_NO_MEMORY);
  for (size_t done = 0; done < count; done += 4096) {
    VM_TRY(L, lt_poll(context, (double)done / (double)count));
    lt_sample(life, &random, times + done, lt_min_size(4096, count - done));
  }
  vm_push_numbers(L, times, count);
  return 1;
}

// order_moments(life, rank, units): mean, variance
static int order_moments(lua_State *L) {
  lt_moments moments;
  VM_TRY(L, lt_order_moments(vm_check_life(L, 1), luaL_checknumber(L, 2), luaL_checknumber(L, 3), &moments));
  lua_pushnumber(L, moments.mean);
  lua_pushnumber(L, moments.variance);
  return 2;
}

const luaL_Reg vm_distribution_functions[] = {{"life", new_life},
                                              {"describe", describe},
                                              {"log_pdf", log_pdf},
                                              {"log_tails", log_tails},
                                              {"hazard", hazard},
                                              {"quantile", quantile},
                                              {"standard_quantile", standard_quantile},
                                              {"sample", sample},
                                              {"order_moments", order_moments},
                                              {NULL, NULL}};
