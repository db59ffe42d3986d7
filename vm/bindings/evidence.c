// The evidence between two sets of lives is the log likelihood of the units so far under each life. It is held in a
// userdata that never changes. Wherever evidence is an argument, nil means that there are no units yet.
#include "bindings/sets.h"

#include "bindings/data.h"
#include "bindings/distribution.h"
#include "bindings/rule.h"
#include "bindings/values.h"
#include "rig/look.h"
#include "rig/versus.h"

#include <string.h>

static const char EVIDENCE_TYPE[] = "lifetest evidence";

// Copies the evidence at `index`, which covers the first `width` members.
static void read_evidence(lua_State *L, int index, size_t width, double *log_likelihood) {
  if (lua_isnoneornil(L, index)) {
    memset(log_likelihood, 0, width * sizeof(double));
    return;
  }
  const double *evidence = luaL_checkudata(L, index, EVIDENCE_TYPE);
  luaL_argcheck(L, lua_rawlen(L, index) == width * sizeof(double), index, "the evidence is of other sets");
  memcpy(log_likelihood, evidence, width * sizeof(double));
}

// add_evidence(sets, evidence, from, to, for_ville): with one more unit, whose life lies between those ages
static int add_evidence(lua_State *L) {
  const lt_sets *sets = vm_check_sets(L, 1);
  lt_time_span span = {luaL_checknumber(L, 3), luaL_checknumber(L, 4)};
  size_t width = lua_toboolean(L, 5) ? sets->count : sets->grid;
  double *sum = vm_new_object(L, width * sizeof(double), EVIDENCE_TYPE, NULL);
  read_evidence(L, 2, width, sum);
  lt_add_evidence(sets, width, span, 1, sum);
  return 1;
}

static void push_standing(lua_State *L, lt_standing standing) {
  vm_push_bounds(L, standing.bounds);
  vm_set_number(L, "log_ratio", standing.log_ratio);
  vm_set_string(L, "decision", vm_decision_name(lt_decide(standing.bounds, standing.log_ratio)));
}

// A test of complete lives.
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
  read_evidence(L, 3, now->sets->grid, now->log_likelihood);
  now->is_last = lua_toboolean(L, 4);
}

// weigh(sets, log_prices, evidence, is_last): { log_ratio, accept, reject, decision }
static int weigh(lua_State *L) {
  position now;
  check_position(L, &now);
  push_standing(L, lt_weigh(now.sets, &now.prices, now.log_likelihood, now.is_last));
  return 1;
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
  lt_hypotheses pair = lt_typical_pair(now.sets);
  vm_push_outlook(L, &pair, decision_after, &now);
  return 1;
}

// Units side by side, with room for what the position points to.
typedef struct {
  lt_position at;
  lt_bounds bounds;
  lt_prices prices;
  double *ended;
  lt_context *context;
} side_by_side;

// Reads the sets from the first argument, and the rule from index `rule`. A rule is a table with either `accept` and
// `reject`, or `log_prices`, or `producer` and `consumer`. It may also have `factor` and `is_last`.
static void check_rule(lua_State *L, int rule, side_by_side *now) {
  now->at = (lt_position){.sets = vm_check_sets(L, 1),
                          .risks = vm_check_risks(L, rule),
                          .factor = vm_number_field(L, rule, "factor", 1),
                          .is_last = vm_flag_field(L, rule, "is_last")};
  now->bounds = (lt_bounds){vm_number_field(L, rule, "accept", NAN), vm_number_field(L, rule, "reject", NAN)};
  if (!isnan(now->bounds.accept)) now->at.bounds = &now->bounds;
  if (lua_getfield(L, rule, "log_prices") == LUA_TTABLE) {
    vm_check_prices(L, lua_gettop(L), now->at.sets, &now->prices);
    now->at.prices = &now->prices;
  }
  now->context = vm_push_context(L);
  now->ended = lt_zeros(now->context, 2 * now->at.sets->count);
  if (!now->ended) vm_fail(L, LT_NO_MEMORY);
  now->at.ended = now->ended;
  now->at.sum = now->ended + now->at.sets->count;
}

// weigh_data(sets, data, rule): as weigh, with time_to_accept unless the rule has `is_brief`
static int weigh_data(lua_State *L) {
  side_by_side now;
  const lt_data *data = vm_check_data(L, 2);
  check_rule(L, 3, &now);
  for (size_t row = 0; row < lt_rows(data); row++)
    if (row < data->exact || row >= lt_first_interval(data))
      lt_add_evidence(now.at.sets, lt_position_width(&now.at), lt_scaled_span(data, row, now.at.factor),
                      data->count[row], now.ended);
  for (size_t row = 0; row < lt_rows(data) && data->has[LT_ENTRY]; row++)
    if (lt_row_entry(data, row) > 0)
      lt_add_evidence(now.at.sets, lt_position_width(&now.at),
                      (lt_time_span){now.at.factor * lt_row_entry(data, row), INFINITY}, -data->count[row], now.ended);
  now.at.ages = data->time + data->exact;
  now.at.counts = data->count + data->exact;
  now.at.cohorts = data->suspended;
  double extra = NAN;
  if (!vm_flag_field(L, 3, "is_brief")) VM_TRY(L, lt_wait_to_accept(now.context, &now.at, &extra));
  push_standing(L, lt_standing_after(&now.at, 0));
  vm_set_number(L, "time_to_accept", extra);
  return 1;
}

// weigh_versus(sets, data, rule, ratio) is like weigh, for a new product beside a reference.
static int weigh_versus(lua_State *L) {
  side_by_side now;
  const lt_data *data = vm_check_data(L, 2);
  double ratio = luaL_checknumber(L, 4);
  check_rule(L, 3, &now);
  VM_TRY(L, lt_versus_likelihoods(now.context, now.at.sets, lt_position_width(&now.at), ratio, data, now.ended));
  push_standing(L, lt_standing_after(&now.at, 0));
  return 1;
}

// shape_likelihoods(sets, data) lists the log likelihood of each member's shape, with the scale integrated out.
static int shape_likelihoods(lua_State *L) {
  const lt_sets *sets = vm_check_sets(L, 1);
  const lt_data *data = vm_check_data(L, 2);
  double found[LT_MAX_GRID];
  VM_TRY(L, lt_versus_likelihoods(vm_push_context(L), sets, sets->grid, 1, data, found));
  lua_createtable(L, (int)sets->grid, 0);
  for (size_t j = 0; j < sets->grid; j++) {
    lua_pushnumber(L, found[j]);
    lua_rawseti(L, -2, (lua_Integer)j + 1);
  }
  return 1;
}

// The first five arguments of a look at a rig: sets, rule, evidence, cohorts, clock. `cohorts` counts the running
// units by the time on the clock at which their age was 0.
static void check_rig(lua_State *L, side_by_side *now) {
  double clock = luaL_checknumber(L, 5);
  luaL_checktype(L, 4, LUA_TTABLE);
  check_rule(L, 2, now);
  read_evidence(L, 3, lt_position_width(&now->at), now->ended);
  for (lua_pushnil(L); lua_next(L, 4); lua_pop(L, 1)) now->at.cohorts++;
  double *ages = lt_doubles(now->context, 2 * now->at.cohorts);
  if (!ages) {
    vm_fail(L, LT_NO_MEMORY);
    return;
  }
  now->at.ages = ages;
  now->at.counts = ages + now->at.cohorts;
  for (lua_pushnil(L); lua_next(L, 4); lua_pop(L, 1), ages++) {
    ages[0] = clock - lua_tonumber(L, -2);
    ages[now->at.cohorts] = lua_tonumber(L, -1);
  }
}

// look(sets, rule, evidence, cohorts, clock): as weigh
static int look(lua_State *L) {
  side_by_side now;
  check_rig(L, &now);
  push_standing(L, lt_standing_after(&now.at, 0));
  return 1;
}

// wait_to_accept(sets, rule, evidence, cohorts, clock)
static int wait_to_accept(lua_State *L) {
  side_by_side now;
  double extra;
  check_rig(L, &now);
  VM_TRY(L, lt_wait_to_accept(now.context, &now.at, &extra));
  lua_pushnumber(L, extra);
  return 1;
}

// first_deciding_look(sets, rule, evidence, cohorts, clock, first, every, last)
static int first_deciding_look(lua_State *L) {
  lt_schedule looks = {luaL_checknumber(L, 6), luaL_checknumber(L, 7), luaL_checknumber(L, 8)};
  side_by_side now;
  double extra;
  check_rig(L, &now);
  VM_TRY(L, lt_first_deciding_look(now.context, &now.at, looks, &extra));
  lua_pushnumber(L, extra);
  return 1;
}

const luaL_Reg vm_evidence_functions[] = {{"add_evidence", add_evidence},
                                          {"weigh", weigh},
                                          {"next_failure_between", next_failure_between},
                                          {"weigh_data", weigh_data},
                                          {"weigh_versus", weigh_versus},
                                          {"shape_likelihoods", shape_likelihoods},
                                          {"look", look},
                                          {"wait_to_accept", wait_to_accept},
                                          {"first_deciding_look", first_deciding_look},
                                          {NULL, NULL}};
