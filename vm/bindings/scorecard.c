#include "bindings/distribution.h"
#include "bindings/values.h"
#include "scorecard/chain.h"
#include "scorecard/duration.h"
#include "scorecard/search.h"

// A card is { ages, points, units_per_round, rounds, accept, reject, last_accept }.
static lt_scorecard check_card(lua_State *L, int index) {
  lt_scorecard card = {
      .units_per_round = vm_size_field(L, index, "units_per_round"),
      .rounds = vm_size_field(L, index, "rounds"),
      .accept = (int64_t)vm_number_field(L, index, "accept", 0),
      .reject = (int64_t)vm_number_field(L, index, "reject", 0),
      .last_accept = (int64_t)vm_number_field(L, index, "last_accept", 0),
  };
  double points[LT_MAX_LINES];
  lua_getfield(L, index, "points");
  card.lines = vm_read_numbers(L, lua_gettop(L), points, LT_MAX_LINES);
  lua_getfield(L, index, "ages");
  size_t ages = vm_read_numbers(L, lua_gettop(L), card.ages, LT_MAX_LINES - 1);
  lua_pop(L, 2);
  bool is_valid = ages > 0 && card.lines == ages + 1 && card.units_per_round > 0 && card.rounds > 0;
  for (size_t line = 0; line < card.lines; line++) {
    card.points[line] = (int64_t)points[line];
    is_valid = is_valid && (line == 0 || card.points[line] > card.points[line - 1]);
  }
  luaL_argcheck(L, is_valid, index, "not a scorecard");
  return card;
}

static void push_card(lua_State *L, const lt_scorecard *card) {
  lua_createtable(L, 0, 7);
  vm_set_numbers(L, "ages", card->ages, card->lines - 1);
  lua_createtable(L, LT_MAX_LINES, 0);
  for (size_t line = 0; line < card->lines; line++) {
    lua_pushinteger(L, card->points[line]);
    lua_rawseti(L, -2, (lua_Integer)line + 1);
  }
  lua_setfield(L, -2, "points");
  vm_set_whole(L, "units_per_round", (double)card->units_per_round);
  vm_set_whole(L, "rounds", (double)card->rounds);
  vm_set_whole(L, "accept", (double)card->accept);
  vm_set_whole(L, "reject", (double)card->reject);
  vm_set_whole(L, "last_accept", (double)card->last_accept);
}

// scorecard_outcome(card, life): { accept, reject, units, rounds_95 }
static int scorecard_outcome(lua_State *L) {
  lt_scorecard card = check_card(L, 1);
  const lt_life *life = vm_check_life(L, 2);
  lt_card_outcome outcome;
  VM_TRY(L, lt_scorecard_outcome(vm_push_context(L), &card, life, &outcome));
  lua_createtable(L, 0, 4);
  vm_set_number(L, "accept", outcome.accept);
  vm_set_number(L, "reject", outcome.reject);
  vm_set_number(L, "units", outcome.units);
  vm_set_whole(L, "rounds_95", (double)outcome.rounds_95);
  return 1;
}

// scorecard_mean_duration(card, life, inspect_every)
static int scorecard_mean_duration(lua_State *L) {
  lt_scorecard card = check_card(L, 1);
  const lt_life *life = vm_check_life(L, 2);
  double inspect_every = luaL_checknumber(L, 3), mean;
  VM_TRY(L, lt_scorecard_mean_duration(vm_push_context(L), &card, life, inspect_every, &mean));
  lua_pushnumber(L, mean);
  return 1;
}

// scorecard_duration_95(card, life, inspect_every, runs)
static int scorecard_duration_95(lua_State *L) {
  lt_scorecard card = check_card(L, 1);
  const lt_life *life = vm_check_life(L, 2);
  double inspect_every = luaL_checknumber(L, 3), duration;
  size_t runs = (size_t)luaL_checkinteger(L, 4);
  VM_TRY(L, lt_scorecard_duration_95(vm_push_context(L), &card, life, inspect_every, runs, &duration));
  lua_pushnumber(L, duration);
  return 1;
}

// The second argument is { { handle, is_bad, share }... }.
static void check_lives(lua_State *L, lt_context *context, lt_card_problem *problem) {
  problem->life_count = lua_rawlen(L, 2);
  lt_card_life *lives = lt_alloc(context, problem->life_count, sizeof(lt_card_life));
  if (!lives) vm_fail(L, LT_NO_MEMORY);
  for (size_t i = 0; lives && i < problem->life_count; i++, lua_pop(L, 2)) {
    lua_rawgeti(L, 2, (lua_Integer)i + 1);
    lives[i] = (lt_card_life){.is_bad = vm_flag_field(L, -1, "is_bad"), .share = vm_number_field(L, -1, "share", 0)};
    lua_getfield(L, -1, "handle");
    const lt_life *life = vm_check_life(L, -1);
    for (size_t age = 0; age < problem->age_count; age++)
      lives[i].failed[age] = exp(lt_log_tails(life, problem->ages[age]).log_lower);
  }
  problem->lives = lives;
}

// search_scorecard(problem, lives, near): a card. The problem has the fields of lt_card_problem, and `near` may be nil.
static int search_scorecard(lua_State *L) {
  bool has_near = !lua_isnoneornil(L, 3);
  lt_scorecard card, near = has_near ? check_card(L, 3) : (lt_scorecard){0};
  lt_card_problem problem = {
      .producer = vm_number_field(L, 1, "producer", NAN),
      .consumer = vm_number_field(L, 1, "consumer", NAN),
      .unit_cost = vm_number_field(L, 1, "unit_cost", 0),
      .time_cost = vm_number_field(L, 1, "time_cost", 0),
      .stands = vm_size_field(L, 1, "stands"),
      .max_units = vm_number_field(L, 1, "max_units", INFINITY),
      .deadline = vm_number_field(L, 1, "deadline", INFINITY),
      .inspect_every = vm_number_field(L, 1, "inspect_every", 0),
  };
  lua_getfield(L, 1, "ages");
  problem.age_count = vm_read_numbers(L, lua_gettop(L), problem.ages, LT_MAX_CARD_AGES);
  lt_context *context = vm_push_context(L);
  check_lives(L, context, &problem);
  VM_TRY(L, lt_search_scorecard(context, &problem, has_near ? &near : NULL, &card));
  push_card(L, &card);
  return 1;
}

const luaL_Reg vm_scorecard_functions[] = {{"scorecard_outcome", scorecard_outcome},
                                           {"scorecard_mean_duration", scorecard_mean_duration},
                                           {"scorecard_duration_95", scorecard_duration_95},
                                           {"search_scorecard", search_scorecard},
                                           {NULL, NULL}};
