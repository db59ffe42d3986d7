// Sets of lives, and the evidence between them. Evidence is a userdata that never changes: the log likelihood of some
// units under each life. Wherever it is taken, nil stands for no unit.
#include "bindings/sets.h"

#include "bindings/data.h"
#include "bindings/distribution.h"
#include "bindings/rule.h"
#include "bindings/values.h"
#include "rig/grid.h"

#include <string.h>

static const char SETS_TYPE[] = "lifetest sets", EVIDENCE_TYPE[] = "lifetest evidence";

const lt_sets *vm_check_sets(lua_State *L, int index) { return luaL_checkudata(L, index, SETS_TYPE); }

void vm_check_prices(lua_State *L, int index, const lt_sets *sets, lt_prices *prices) {
  luaL_argcheck(L, vm_read_numbers(L, index, prices->log_price, sets->grid) == sets->grid, index, "too few prices");
  lt_settle_prices(sets, prices);
}

// { handle, side, nearest, prior, share }, where `nearest` counts from 1.
static lt_member check_member(lua_State *L, int list, size_t index) {
  lua_rawgeti(L, list, (lua_Integer)index + 1);
  lua_getfield(L, -1, "handle");
  lt_member member = {*vm_check_life(L, -1), vm_size_field(L, -2, "side") > 0,
                      lt_max_size(1, vm_size_field(L, -2, "nearest")) - 1, vm_number_field(L, -2, "prior", 0),
                      vm_number_field(L, -2, "share", 0)};
  lua_pop(L, 2);
  return member;
}

// sets(members): in the order of lt_sets, with a prior for those of the grid. The caller keeps their lives alive.
static int new_sets(lua_State *L) {
  size_t count = lua_rawlen(L, 1);
  lt_sets *sets = vm_new_object(L, sizeof(lt_sets) + count * sizeof(lt_member), SETS_TYPE, NULL);
  *sets = (lt_sets){.count = count, .members = (lt_member *)(sets + 1)};
  for (size_t i = 0; i < count; i++) {
    lt_member member = sets->members[i] = check_member(L, 1, i);
    sets->grid_h0 += member.prior > 0 && member.side == 0;
    sets->grid += member.prior > 0;
    sets->checked_h0 += member.prior > 0 || member.side == 0;
    luaL_argcheck(L, member.nearest < sets->grid, 1, "no such grid life");
  }
  luaL_argcheck(L, sets->grid_h0 > 0 && sets->grid > sets->grid_h0 && sets->grid <= LT_MAX_GRID, 1, "no grid");
  return 1;
}

// separation(life, life)
static int separation(lua_State *L) {
  lua_pushnumber(L, lt_separation(vm_check_life(L, 1), vm_check_life(L, 2)));
  return 1;
}

// choose_grid({ { handle, side, share, is_corner }... }): the members, each { candidate, nearest, prior, share }
static int choose_grid(lua_State *L) {
  size_t count = lua_rawlen(L, 1);
  lt_context *context = vm_push_context(L);
  lt_candidate *candidates = lt_alloc(context, count, sizeof(lt_candidate));
  lt_sets sizes;
  if (!candidates) return vm_fail(L, LT_NO_MEMORY);
  for (size_t i = 0; i < count; i++, lua_pop(L, 1)) {
    candidates[i].member = check_member(L, 1, i);
    lua_rawgeti(L, 1, (lua_Integer)i + 1);
    candidates[i].is_corner = vm_flag_field(L, -1, "is_corner");
  }
  VM_TRY(L, lt_choose_grid(context, candidates, count, &sizes));
  lua_createtable(L, (int)sizes.count, 0);
  for (size_t i = 0; i < count; i++) {
    if (candidates[i].position == SIZE_MAX) continue;
    lua_createtable(L, 0, 8);
    vm_set_whole(L, "candidate", (double)i + 1);
    vm_set_whole(L, "nearest", (double)candidates[i].member.nearest + 1);
    vm_set_number(L, "prior", candidates[i].member.prior);
    vm_set_number(L, "share", candidates[i].member.share);
    lua_rawseti(L, -2, (lua_Integer)candidates[i].position + 1);
  }
  return 1;
}

// Copies the evidence at `index`, for the grid.
static void read_evidence(lua_State *L, int index, const lt_sets *sets, double *log_likelihood) {
  if (lua_isnoneornil(L, index)) {
    memset(log_likelihood, 0, sets->grid * sizeof(double));
    return;
  }
  const double *evidence = luaL_checkudata(L, index, EVIDENCE_TYPE);
  luaL_argcheck(L, lua_rawlen(L, index) == sets->grid * sizeof(double), index, "the evidence is of other sets");
  memcpy(log_likelihood, evidence, sets->grid * sizeof(double));
}

// add_evidence(sets, evidence, from, to): with one more unit, whose life lies between those ages
static int add_evidence(lua_State *L) {
  const lt_sets *sets = vm_check_sets(L, 1);
  lt_time_span span = {luaL_checknumber(L, 3), luaL_checknumber(L, 4)};
  double *sum = vm_new_object(L, sets->grid * sizeof(double), EVIDENCE_TYPE, NULL);
  read_evidence(L, 2, sets, sum);
  lt_add_evidence(sets, sets->grid, span, 1, sum);
  return 1;
}

static void push_standing(lua_State *L, lt_standing standing) {
  vm_push_bounds(L, standing.bounds);
  vm_set_number(L, "log_ratio", standing.log_ratio);
  vm_set_string(L, "decision", vm_decision_name(lt_decide(standing.bounds, standing.log_ratio)));
}

typedef struct {
  const lt_sets *sets;
  lt_prices prices;
  double log_likelihood[LT_MAX_GRID];
  bool is_last;
} position;

// The first four arguments: sets, log prices, evidence, and whether this is the last look.
static void check_position(lua_State *L, position *now) {
  now->sets = vm_check_sets(L, 1);
  vm_check_prices(L, 2, now->sets, &now->prices);
  read_evidence(L, 3, now->sets, now->log_likelihood);
  now->is_last = lua_toboolean(L, 4);
}

// weigh(sets, log_prices, evidence, is_last, ages): { log_ratio, accept, reject, decision }, with survivors of those
// ages
static int weigh(lua_State *L) {
  position now;
  check_position(L, &now);
  for (lua_Integer i = lua_istable(L, 5) ? (lua_Integer)lua_rawlen(L, 5) : 0; i >= 1; i--, lua_pop(L, 1)) {
    lua_rawgeti(L, 5, i);
    lt_add_evidence(now.sets, now.sets->grid, (lt_time_span){lua_tonumber(L, -1), INFINITY}, 1, now.log_likelihood);
  }
  push_standing(L, lt_weigh(now.sets, &now.prices, now.log_likelihood, now.is_last));
  return 1;
}

static lt_hypotheses typical_pair(const lt_sets *sets) {
  return (lt_hypotheses){sets->members[0].life, sets->members[sets->grid_h0].life};
}

static lt_decision decision_after(double time, void *data) {
  const position *now = data;
  double log_likelihood[LT_MAX_GRID];
  memcpy(log_likelihood, now->log_likelihood, now->sets->grid * sizeof(double));
  lt_add_evidence(now->sets, now->sets->grid, (lt_time_span){time, time}, 1, log_likelihood);
  lt_standing standing = lt_weigh(now->sets, &now->prices, log_likelihood, now->is_last);
  return lt_decide(standing.bounds, standing.log_ratio);
}

// next_failure_between(sets, log_prices, evidence, is_last): { { from, to, decision }... }
static int next_failure_between(lua_State *L) {
  position now;
  check_position(L, &now);
  lt_hypotheses pair = typical_pair(now.sets);
  vm_push_outlook(L, &pair, decision_after, &now);
  return 1;
}

typedef struct {
  const lt_sets *sets;
  const lt_data *data;
  const lt_prices *prices; // or NULL for Ville's bounds
  lt_risks risks;
  double factor, *log_likelihood;
  bool is_last;
} side_by_side;

static lt_standing standing_after(const side_by_side *self, double extra) {
  size_t count = self->prices ? self->sets->grid : self->sets->count;
  memset(self->log_likelihood, 0, count * sizeof(double));
  for (size_t row = 0; row < lt_rows(self->data); row++)
    lt_add_evidence(self->sets, count, lt_aged_span(self->data, row, self->factor, extra), self->data->count[row],
                    self->log_likelihood);
  return self->prices ? lt_weigh(self->sets, self->prices, self->log_likelihood, self->is_last)
                      : lt_weigh_by_ville(self->sets, self->risks, self->log_likelihood);
}

static double distance_to_accept(double extra, void *data) {
  lt_standing standing = standing_after(data, extra);
  return standing.log_ratio - standing.bounds.accept;
}

// weigh_data(sets, data, { log_prices | producer and consumer, factor, is_last }): as weigh, with time_to_accept in the
// time multiplied by the factor
static int weigh_data(lua_State *L) {
  lt_prices prices;
  side_by_side now = {vm_check_sets(L, 1),
                      vm_check_data(L, 2),
                      NULL,
                      vm_check_risks(L, 3),
                      vm_number_field(L, 3, "factor", 1),
                      NULL,
                      vm_flag_field(L, 3, "is_last")};
  if (lua_getfield(L, 3, "log_prices") == LUA_TTABLE) {
    vm_check_prices(L, lua_gettop(L), now.sets, &prices);
    now.prices = &prices;
  }
  lt_context *context = vm_push_context(L);
  now.log_likelihood = lt_doubles(context, now.sets->count);
  if (!now.log_likelihood) return vm_fail(L, LT_NO_MEMORY);
  lt_hypotheses pair = typical_pair(now.sets);
  double extra = distance_to_accept(0, &now) <= 0 ? 0 : INFINITY;
  if (now.data->suspended && !now.is_last)
    VM_TRY(L, lt_time_to_accept(context, &pair, distance_to_accept, &now, &extra));
  push_standing(L, standing_after(&now, 0));
  vm_set_number(L, "time_to_accept", extra);
  return 1;
}

const luaL_Reg vm_sets_functions[] = {{"sets", new_sets},
                                      {"separation", separation},
                                      {"choose_grid", choose_grid},
                                      {"add_evidence", add_evidence},
                                      {"weigh", weigh},
                                      {"next_failure_between", next_failure_between},
                                      {"weigh_data", weigh_data},
                                      {NULL, NULL}};
