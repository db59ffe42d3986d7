#include "scorecard/solve_limits.h"

#include <math.h>

enum { MOST_WIDENINGS = 24, MOST_IMPROVEMENTS = 40 };

// To favour short cards, the merit is raised by this fraction of the ratio of the greatest number of units to the mean.
static const double CHARGE_PER_LENGTH = 0.002;
// The first limits that hold the risks can usually be made cheaper, so they may miss the merit to beat by this factor.
static const double ALLOWANCE = 1.04;

typedef enum { UNDECIDED, HOLDS, ACCEPTS_TOO_MANY, REJECTS_TOO_MANY, TOO_DEAR } finding;

lt_status lt_limit_solver_init(lt_context *context, const lt_card_problem *problem, double most_work,
                               lt_limit_solver *solver) {
  *solver = (lt_limit_solver){context, problem, lt_alloc(context, problem->life_count, sizeof(lt_chain)),
                              lt_doubles(context, problem->life_count), most_work};
  if (!solver->chains || !solver->round_costs) return LT_NO_MEMORY;
  for (size_t i = 0; i < problem->life_count; i++) solver->chains[i] = (lt_chain){0};
  return LT_OK;
}

double lt_limit_solver_work(const lt_limit_solver *solver) {
  double work = 0;
  for (size_t i = 0; i < solver->problem->life_count; i++) work += solver->chains[i].work;
  return work;
}

// The chance of a wrong verdict that a life has not used up yet.
static double risk_left(const lt_limit_solver *solver, size_t life) {
  const lt_card_problem *problem = solver->problem;
  return problem->lives[life].is_bad ? problem->consumer * (1 - LT_TIE_MARGIN) - solver->chains[life].accepted
                                     : problem->producer * (1 - LT_TIE_MARGIN) - solver->chains[life].rejected;
}

// If this round were the last, the lowest `last_accept` that would hold the consumer's risk.
static int64_t lowest_last_accept(const lt_limit_solver *solver, const lt_scorecard *card) {
  int64_t lowest = card->reject + 1;
  for (size_t i = 0; i < solver->problem->life_count; i++) {
    if (!solver->problem->lives[i].is_bad) continue;
    const lt_totals *open = &solver->chains[i].open;
    double left = risk_left(solver, i);
    size_t rejected = open->count;
    while (rejected > 0 && open->mass[rejected - 1] <= left) left -= open->mass[--rejected];
    if (rejected > 0 && lt_total_at(open, rejected - 1) >= lowest) lowest = lt_total_at(open, rejected - 1) + 1;
  }
  return lowest;
}

// Tells whether the test could end with this round, and sets `last_accept` for that.
static finding judge_round(const lt_limit_solver *solver, lt_scorecard *card) {
  const lt_card_problem *problem = solver->problem;
  for (size_t i = 0; i < problem->life_count; i++)
    if (risk_left(solver, i) < 0) return problem->lives[i].is_bad ? ACCEPTS_TOO_MANY : REJECTS_TOO_MANY;
  card->last_accept = lowest_last_accept(solver, card);
  for (size_t i = 0; i < problem->life_count; i++) {
    const lt_totals *open = &solver->chains[i].open;
    if (problem->lives[i].is_bad) continue;
    if (lt_totals_mass(open, 0, lt_totals_below(open, card->last_accept)) > risk_left(solver, i)) return UNDECIDED;
  }
  return HOLDS;
}

static bool is_late(const lt_limit_solver *solver) {
  for (size_t i = 0; i < solver->problem->life_count; i++)
    if (solver->chains[i].undecided > LT_LATE_SHARE) return true;
  return false;
}

// Follows all the lives round by round, with the card's `accept` and `reject`. Each further round costs more, so the
// card gets the first number of rounds at which the risks can be held.
static lt_status try_limits(lt_limit_solver *solver, double most_units, double most_merit, lt_candidate *candidate,
                            finding *found) {
  const lt_card_problem *problem = solver->problem;
  lt_scorecard *card = &candidate->card;
  double most_rounds = floor(most_units / (double)card->units_per_round), factor = lt_complexity_factor(candidate);
  double timely_rounds = lt_rounds_by_deadline(problem, lt_last_age(card)), cost = 0, mean_rounds = 0;
  for (size_t i = 0; i < problem->life_count; i++) LT_TRY(lt_chain_restart(solver->context, &solver->chains[i]));
  *found = UNDECIDED;
  for (card->rounds = 0; *found == UNDECIDED && (double)card->rounds < most_rounds;) {
    if ((double)card->rounds >= timely_rounds && is_late(solver)) break;
    card->rounds++;
    for (size_t i = 0; i < problem->life_count; i++) {
      cost += solver->chains[i].undecided * solver->round_costs[i];
      mean_rounds += solver->chains[i].undecided * problem->lives[i].share;
      LT_TRY(lt_chain_step(solver->context, &solver->chains[i], (lt_round_limits){card->accept, card->reject}));
    }
    candidate->merit = cost * (factor + CHARGE_PER_LENGTH * (double)card->rounds / mean_rounds);
    if (lt_limit_solver_work(solver) > solver->most_work) return LT_TOO_LARGE;
    *found = candidate->merit < most_merit * (1 - LT_TIE_MARGIN) ? judge_round(solver, card) : TOO_DEAR;
  }
  return lt_poll(solver->context, NAN);
}

static int64_t share_of_width(const lt_scorecard *card, int64_t parts) {
  return 1 + (card->accept - card->reject) / parts;
}

// Moves whichever limit is at fault outwards, by growing steps, until the risks hold.
static lt_status widen_limits(lt_limit_solver *solver, double most_units, double most_merit, lt_candidate *candidate) {
  lt_scorecard *card = &candidate->card;
  int64_t least_step = share_of_width(card, 60);
  for (int64_t tries = 0; tries < MOST_WIDENINGS; tries++) {
    finding found;
    LT_TRY(try_limits(solver, most_units, most_merit, candidate, &found));
    if (found == HOLDS) return LT_OK;
    if (found == TOO_DEAR) return LT_NO_ROOT;
    int64_t step = least_step << (tries / 3);
    if (found != REJECTS_TOO_MANY) card->accept += step;
    if (found != ACCEPTS_TOO_MANY) card->reject -= step;
  }
  return LT_INFEASIBLE;
}

// Moves the limits for as long as that is cheaper, by steps that shrink.
static lt_status improve_limits(lt_limit_solver *solver, double most_units, lt_candidate *best) {
  static const int moves[][2] = {{-1, 0}, {0, 1}, {1, 1}, {-1, -1}, {1, 0}, {0, -1}};
  enum { MOVES = sizeof moves / sizeof moves[0] };
  int64_t step = share_of_width(&best->card, 40), least_step = share_of_width(&best->card, 200);
  for (size_t move = 0, failures = 0, improvements = 0; step >= least_step && improvements < MOST_IMPROVEMENTS;) {
    lt_candidate moved = *best;
    finding found = UNDECIDED;
    moved.card.accept += step * moves[move][0];
    moved.card.reject += step * moves[move][1];
    if (moved.card.accept > 0 && moved.card.reject < 0)
      LT_TRY(try_limits(solver, most_units, best->merit, &moved, &found));
    if (found == HOLDS) {
      *best = moved;
      failures = 0;
      improvements++;
      continue;
    }
    move = (move + 1) % MOVES;
    if (++failures == MOVES) failures = 0, step /= 2;
  }
  return LT_OK;
}

lt_status lt_solve_limits(lt_limit_solver *solver, double most_units, double merit_to_beat, lt_candidate *candidate) {
  const lt_card_problem *problem = solver->problem;
  size_t last_age = candidate->age_index[candidate->card.lines - 2];
  for (size_t i = 0; i < problem->life_count; i++) {
    const lt_card_life *life = &problem->lives[i];
    double chances[LT_MAX_LINES];
    lt_candidate_chances(candidate, life, chances);
    LT_TRY(lt_chain_prepare(solver->context, &solver->chains[i], &candidate->card, chances));
    solver->round_costs[i] = life->share * lt_round_cost(problem, life, last_age, candidate->card.units_per_round);
  }
  LT_TRY(widen_limits(solver, most_units, merit_to_beat * ALLOWANCE, candidate));
  lt_status status = improve_limits(solver, most_units, candidate);
  return status == LT_TOO_LARGE ? LT_OK : status;
}
