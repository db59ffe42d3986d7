#include "bindings/distribution.h"

#include "bindings/values.h"
#include "distribution/compound.h"
#include "distribution/order_statistic.h"

static const char LIFE_TYPE[] = "lifetest distribution";

const lt_family *vm_check_family(lua_State *L, int index) {
  const lt_family *family = lt_family_named(luaL_checkstring(L, index));
  luaL_argcheck(L, family, index, "no such family");
  return family;
}

const lt_life *vm_check_life(lua_State *L, int index) { return luaL_checkudata(L, index, LIFE_TYPE); }

const lt_location_scale *vm_check_location_scale(lua_State *L, int index) {
  const lt_location_scale *member = lt_as_location_scale(vm_check_life(L, index));
  luaL_argcheck(L, member, index, "not of a named family");
  return member;
}

void vm_push_location_scale(lua_State *L, const lt_location_scale *member) {
  *(lt_life *)vm_new_object(L, sizeof(lt_life), LIFE_TYPE, NULL) = lt_life_of(member);
}

// life(family, mu, spread, location)
static int new_life(lua_State *L) {
  lt_location_scale member =
      lt_family_member(vm_check_family(L, 1), luaL_checknumber(L, 2), luaL_checknumber(L, 3), luaL_checknumber(L, 4));
  vm_push_location_scale(L, &member);
  return 1;
}

lt_life *vm_push_life(lua_State *L, size_t extra, int kept) {
  lt_life *life = vm_new_object(L, sizeof(lt_life) + extra, LIFE_TYPE, NULL);
  lua_pushvalue(L, kept);
  lua_setiuservalue(L, -2, 1);
  return life;
}

// Pushes room for a compound of the lives in the list at `index`, which it keeps alive.
static lt_compound *push_compound(lua_State *L, int index, lt_life **life, double **log_shares) {
  size_t count = lua_rawlen(L, index);
  *life = vm_push_life(L, sizeof(lt_compound) + count * (sizeof(lt_life) + sizeof(double)), index);
  lt_compound *parts = (lt_compound *)(*life + 1);
  lt_life *lives = (lt_life *)(parts + 1);
  *log_shares = (double *)(lives + count);
  *parts = (lt_compound){count, lives, *log_shares, -INFINITY, -INFINITY, 1};
  for (size_t i = 0; i < count; i++, lua_pop(L, 1)) {
    lua_rawgeti(L, index, (lua_Integer)i + 1);
    lives[i] = *vm_check_life(L, -1);
  }
  return parts;
}

// compound({ life..., kind, log_shares, log_never, age, factor })
static int compound(lua_State *L) {
  static const char *const kinds[] = {"series", "mixture", "remaining", NULL};
  static lt_life (*const makers[])(const lt_compound *) = {lt_series_of, lt_mixture_of, lt_remaining_life_of};
  int kind = vm_option_field(L, 1, "kind", kinds);
  lt_life *life;
  double *log_shares;
  lt_compound *parts = push_compound(L, 1, &life, &log_shares);
  parts->log_never = vm_number_field(L, 1, "log_never", -INFINITY);
  parts->age = vm_number_field(L, 1, "age", -INFINITY);
  parts->factor = vm_number_field(L, 1, "factor", 1);
  if (lua_getfield(L, 1, "log_shares") == LUA_TTABLE) vm_read_numbers(L, lua_gettop(L), log_shares, parts->count);
  lua_pop(L, 1);
  *life = makers[kind](parts);
  return 1;
}

// share_of_failures(series, part)
static int share_of_failures(lua_State *L) {
  double share;
  VM_TRY(L, lt_share_of_failures(vm_check_life(L, 1)->parts, (size_t)luaL_checkinteger(L, 2) - 1, &share));
  lua_pushnumber(L, share);
  return 1;
}

// describe(life) gives { mean, variance, median }, and for a named family also { _mu, _spread, _location }. The table
// is made large enough to become the distribution object itself, which saves an allocation in every small fit.
static int describe(lua_State *L) {
  const lt_life *life = vm_check_life(L, 1);
  const lt_location_scale *member = lt_as_location_scale(life);
  lt_moments moments = lt_life_moments(life);
  lua_createtable(L, 0, 16);
  vm_set_number(L, "mean", moments.mean);
  vm_set_number(L, "variance", moments.variance);
  vm_set_number(L, "median", lt_quantile(life, (lt_tails){-M_LN2, -M_LN2}));
  if (!member) return 1;
  vm_set_number(L, "_mu", member->mu);
  vm_set_number(L, "_spread", lt_spread(member));
  vm_set_number(L, "_location", member->location);
  return 1;
}

// stretched(life, log_factor): with every time multiplied by the factor
static int stretched(lua_State *L) {
  const lt_life *source = vm_check_life(L, 1);
  double log_factor = luaL_checknumber(L, 2);
  if (lt_as_location_scale(source)) {
    lt_location_scale member = lt_stretched(lt_as_location_scale(source), log_factor);
    vm_push_location_scale(L, &member);
    return 1;
  }
  lt_life *life = vm_push_life(L, sizeof(lt_compound), 1);
  lt_compound *parts = (lt_compound *)(life + 1);
  *parts = (lt_compound){1, source, .age = -INFINITY, .factor = exp(log_factor)};
  *life = lt_remaining_life_of(parts);
  return 1;
}

static int log_pdf(lua_State *L) {
  lua_pushnumber(L, lt_log_pdf(vm_check_life(L, 1), luaL_checknumber(L, 2)));
  return 1;
}

static int log_cdf(lua_State *L) {
  lua_pushnumber(L, lt_log_tails(vm_check_life(L, 1), luaL_checknumber(L, 2)).log_lower);
  return 1;
}

static int log_reliability(lua_State *L) {
  lua_pushnumber(L, lt_log_tails(vm_check_life(L, 1), luaL_checknumber(L, 2)).log_upper);
  return 1;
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
  lua_pushnumber(L, lt_paper_kernel(vm_check_family(L, 1))->quantile(lt_tails_of(luaL_checknumber(L, 2)), 0));
  return 1;
}

// sample(life, count, seed)
static int sample(lua_State *L) {
  const lt_life *life = vm_check_life(L, 1);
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

// order_moments(life, rank, units): { mean, variance }
static int order_moments(lua_State *L) {
  lt_moments moments;
  VM_TRY(L, lt_order_moments(vm_check_life(L, 1), luaL_checknumber(L, 2), luaL_checknumber(L, 3), &moments));
  lua_createtable(L, 0, 2);
  vm_set_number(L, "mean", moments.mean);
  vm_set_number(L, "variance", moments.variance);
  return 1;
}

const luaL_Reg vm_distribution_functions[] = {{"life", new_life},
                                              {"compound", compound},
                                              {"share_of_failures", share_of_failures},
                                              {"describe", describe},
                                              {"stretched", stretched},
                                              {"log_pdf", log_pdf},
                                              {"log_cdf", log_cdf},
                                              {"log_reliability", log_reliability},
                                              {"hazard", hazard},
                                              {"quantile", quantile},
                                              {"standard_quantile", standard_quantile},
                                              {"sample", sample},
                                              {"order_moments", order_moments},
                                              {NULL, NULL}};
