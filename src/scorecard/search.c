#include "scorecard/search.h"

#include "scorecard/estimate.h"
#include "scorecard/moves.h"
#include "scorecard/score.h"
#include "scorecard/solve_limits.h"

#include <math.h>

enum { MOST_ROUND_SIZES = 64, MOST_STARTS = 60, ROUNDINGS = 4, KEPT = 6, MOST_SWEEPS = 12 };

// Budgets, in multiplications. Only a search that has found no card at all goes on to the last of them.
static const double STARTING_WORK = 2.5e8, IMPROVING_WORK = 3.5e8, MENDING_WORK = 6e7, MOST_WORK = 2e9;
static const double MOST_WORK_OF_A_PASS = 1e8;
static const double WORK_OF_AN_ESTIMATE = 800; // for each life

// Without max_units, a card may have this many times the units of a test of fixed size, and a few more.
static const double LONGEST = 4, EXTRA_UNITS = 20;

// A last age with a size of round.
typedef struct {
  size_t last_age;
  lt_schedule schedule;
  lt_card_estimate estimate;
  double handicap; // Its estimated cost is multiplied by this, which grows as starts like it are tried.
} start;

typedef struct {
  const lt_card_problem *problem;
  lt_limit_solver solver;
  lt_score *scores; // by last age
  start *starts;
  size_t start_count;
  lt_candidate kept[KEPT]; // the best cards so far, in order
  size_t kept_count;
  double estimating_work;
} card_search;

static double work_done(const card_search *search) {
  return search->estimating_work + lt_limit_solver_work(&search->solver);
}

static size_t last_age_of(const lt_candidate *candidate) { return candidate->age_index[candidate->card.lines - 2]; }

static bool estimate_card(card_search *search, const lt_candidate *candidate, lt_card_estimate *estimate) {
  search->estimating_work += WORK_OF_AN_ESTIMATE * (double)search->problem->life_count;
  return lt_estimate_card(search->problem, candidate, estimate);
}

// The sizes of round that are tried rise by about a fifth. They include the number of stands.
static size_t next_round_size(size_t units, size_t stands) {
  return units == stands ? 0 : lt_min_size(stands, units + 1 + units / 5);
}

static void add_starts(card_search *search, size_t last_age) {
  const lt_card_problem *problem = search->problem;
  lt_candidate candidate;
  lt_card_estimate estimate;
  lt_closest_score(problem, last_age, &search->scores[last_age]);
  if (!lt_round_score(problem, &search->scores[last_age], LT_MAX_LINES, 1e4, &candidate)) return;
  if (last_age_of(&candidate) != last_age || !estimate_card(search, &candidate, &estimate)) return;
  size_t stands = (size_t)fmin((double)problem->stands, problem->max_units), units = 1;
  for (size_t i = 0; i < MOST_ROUND_SIZES && units > 0 && (double)units < 3 * estimate.fixed_units + 10; i++) {
    // The slight handicap settles ties in favour of shorter and smaller rounds.
    start added = {last_age, lt_schedule_of(problem, last_age, units), estimate, 1 + 1e-6 * (double)(last_age + i)};
    if (added.schedule.most_units > 0.4 * estimate.fixed_units) search->starts[search->start_count++] = added;
    units = next_round_size(units, stands);
  }
}

// Takes out the start that promises most, and makes those like it less promising, so that the starts are varied.
static start take_start(card_search *search) {
  size_t chosen = 0;
  double least = INFINITY;
  for (size_t i = 0; i < search->start_count; i++) {
    const start *each = &search->starts[i];
    double cost = each->handicap * lt_estimate_cost(&each->estimate, &each->schedule);
    if (cost < least * (1 - LT_TIE_MARGIN)) least = cost, chosen = i;
  }
  start taken = search->starts[chosen];
  search->starts[chosen] = search->starts[--search->start_count];
  for (start *each = search->starts; each < search->starts + search->start_count; each++) {
    if (each->schedule.units_per_round == taken.schedule.units_per_round) each->handicap *= 1.015;
    if (each->last_age == taken.last_age) each->handicap *= 1.01;
  }
  return taken;
}

static double estimated_merit(card_search *search, const lt_candidate *candidate, const lt_schedule *schedule) {
  lt_card_estimate estimate;
  if (!estimate_card(search, candidate, &estimate)) return INFINITY;
  return lt_estimate_cost(&estimate, schedule) * lt_complexity_factor(candidate);
}

// Changes the points and the earlier ages for as long as the estimate improves.
static void improve_by_estimate(card_search *search, const lt_schedule *schedule, lt_candidate *best) {
  best->merit = estimated_merit(search, best, schedule);
  for (size_t i = 0, failures = 0; failures < LT_SCORE_MOVES && i < (size_t)MOST_SWEEPS * LT_SCORE_MOVES; i++) {
    lt_candidate tried = *best;
    failures++;
    if (!lt_move_card(search->problem, i % LT_SCORE_MOVES, &tried)) continue;
    tried.merit = estimated_merit(search, &tried, schedule);
    if (tried.merit < best->merit * (1 - 1e-4)) *best = tried, failures = 0;
  }
}

static bool is_better(const lt_candidate *one, const lt_candidate *other) {
  return one->merit < other->merit * (1 - LT_TIE_MARGIN);
}

static void keep(card_search *search, const lt_candidate *candidate) {
  size_t place = 0;
  while (place < search->kept_count && is_better(&search->kept[place], candidate)) place++;
  if (place == KEPT || (place < search->kept_count && !is_better(candidate, &search->kept[place]))) return;
  if (search->kept_count < KEPT) search->kept_count++;
  for (size_t i = search->kept_count - 1; i > place; i--) search->kept[i] = search->kept[i - 1];
  search->kept[place] = *candidate;
}

static double most_units_for(const card_search *search, const lt_card_estimate *estimate, const lt_scorecard *card) {
  double longest = LONGEST * estimate->fixed_units + EXTRA_UNITS + (double)card->units_per_round;
  return fmin(search->problem->max_units, longest);
}

// About how many multiplications it takes to follow a card's totals once under every life.
static double work_of_a_pass(const card_search *search, const lt_card_estimate *estimate, const lt_scorecard *card) {
  double totals = (estimate->accept - estimate->reject) / (double)lt_points_spacing(card);
  return (double)search->problem->life_count * 2 * estimate->fixed_units * totals * (double)(card->lines + 4);
}

// Rounds the score of a start in one of the ways. The merit is the estimated one, or infinite if the card is of no use.
static lt_candidate rounded_card(card_search *search, const start *from, size_t way) {
  static const size_t lines[ROUNDINGS] = {5, LT_MAX_LINES, 6, LT_MAX_LINES};
  static const double steps[ROUNDINGS] = {11, 19, 28, 44};
  lt_candidate candidate, useless = {.merit = INFINITY};
  lt_card_estimate estimate;
  if (!lt_round_score(search->problem, &search->scores[from->last_age], lines[way], steps[way], &candidate))
    return useless;
  candidate.card.units_per_round = from->schedule.units_per_round;
  improve_by_estimate(search, &from->schedule, &candidate);
  if (!estimate_card(search, &candidate, &estimate)) return useless;
  lt_guess_limits(&estimate, &candidate.card);
  return way > 0 && work_of_a_pass(search, &estimate, &candidate.card) > MOST_WORK_OF_A_PASS ? useless : candidate;
}

// Solves a card's limits, and keeps it if it is among the best.
static lt_status try_card(card_search *search, const start *from, lt_candidate *candidate) {
  double to_beat = search->kept_count > 0 ? search->kept[search->kept_count - 1].merit : INFINITY;
  double most_units = most_units_for(search, &from->estimate, &candidate->card);
  LT_TRY(lt_solve_limits(&search->solver, most_units, to_beat, candidate));
  keep(search, candidate);
  return LT_OK;
}

// The coarser roundings come first, since they are quicker, and a long test may leave time for only one.
static lt_status try_start(card_search *search, const start *from) {
  lt_candidate cards[ROUNDINGS];
  double least = INFINITY;
  for (size_t i = 0; i < ROUNDINGS; i++) {
    cards[i] = rounded_card(search, from, i);
    least = fmin(least, cards[i].merit);
  }
  bool is_feasible = false;
  for (size_t i = 0; i < ROUNDINGS && !(search->kept_count > 0 && work_done(search) > STARTING_WORK); i++) {
    // In a short test, where the estimate is rough, every rounding is worth its little work.
    if (cards[i].merit == INFINITY || (from->estimate.fixed_units > 200 && cards[i].merit > 1.03 * least)) continue;
    lt_status status = try_card(search, from, &cards[i]);
    if (lt_is_fatal(status) || (status == LT_TOO_LARGE && work_done(search) > MOST_WORK)) return status;
    is_feasible = is_feasible || status != LT_INFEASIBLE;
  }
  // If no card fitted within the limit on the units, the estimates were too optimistic, so they are all raised.
  for (size_t i = 0; !is_feasible && i < search->start_count; i++) search->starts[i].estimate.fixed_units *= 1.04;
  return LT_OK;
}

static lt_status try_starts(card_search *search) {
  const lt_card_problem *problem = search->problem;
  search->scores = lt_alloc(search->solver.context, problem->age_count, sizeof(lt_score));
  search->starts = lt_alloc(search->solver.context, problem->age_count * MOST_ROUND_SIZES, sizeof(start));
  if (!search->scores || !search->starts) return LT_NO_MEMORY;
  for (size_t age = 0; age < problem->age_count; age++) add_starts(search, age);
  for (size_t i = 0; i < MOST_STARTS && search->start_count > 0; i++) {
    if (work_done(search) > (search->kept_count > 0 ? STARTING_WORK : MOST_WORK)) break;
    start taken = take_start(search);
    LT_TRY(try_start(search, &taken));
  }
  return LT_OK;
}

// Solves the limits of a card that has been changed a little. They start just inside the old ones, moved as far as
// their estimates have moved. A change that the estimate finds clearly worse is not worth solving.
static lt_status solve_again(card_search *search, const lt_candidate *old, lt_candidate *changed) {
  lt_scorecard *card = &changed->card;
  lt_card_estimate before, after;
  if (!estimate_card(search, old, &before) || !estimate_card(search, changed, &after)) return LT_INFEASIBLE;
  bool has_same_ages = last_age_of(old) == last_age_of(changed);
  if (has_same_ages && after.units[0] + after.units[1] > 1.04 * (before.units[0] + before.units[1]) &&
      after.fixed_units > 1.04 * before.fixed_units && before.fixed_units > 10)
    return LT_NO_ROOT;
  int64_t step = 1 + (card->accept - card->reject) / 40;
  card->accept = (int64_t)fmax(1, (double)(card->accept - step) + floor(after.accept - before.accept + 0.499));
  card->reject = (int64_t)fmin(-1, (double)(card->reject + step) + floor(after.reject - before.reject + 0.499));
  return lt_solve_limits(&search->solver, most_units_for(search, &after, card), old->merit, changed);
}

static lt_status improve_exactly(card_search *search, double most_work, lt_candidate *best) {
  for (size_t i = 0, failures = 0; failures < LT_CARD_MOVES && work_done(search) < most_work; i++) {
    lt_candidate tried = *best;
    failures++;
    // The moves of the schedule have the highest numbers, and come first because they matter most.
    if (!lt_move_card(search->problem, (i + LT_SCORE_MOVES) % LT_CARD_MOVES, &tried)) continue;
    lt_status status = solve_again(search, best, &tried);
    if (lt_is_fatal(status)) return status;
    if (status == LT_OK && is_better(&tried, best)) *best = tried, failures = 0;
  }
  return LT_OK;
}

static lt_status try_near(card_search *search, const lt_scorecard *near) {
  lt_candidate candidate = {.card = *near, .merit = INFINITY, .grain = near->lines > 2 ? lt_points_spacing(near) : 1};
  for (size_t line = 0; line + 1 < near->lines; line++)
    for (size_t i = 0; i < search->problem->age_count; i++)
      if (search->problem->ages[i] == near->ages[line]) candidate.age_index[line] = i;
  if (near->rounds == 1) candidate.card.accept = 1, candidate.card.reject = -1;
  lt_candidate old = candidate;
  lt_status status = solve_again(search, &old, &candidate);
  if (status == LT_OK) keep(search, &candidate);
  return lt_is_fatal(status) ? status : LT_OK;
}

// A card of one round has one limit. For points with a common divisor, the smaller numbers give the same test.
static void tidy(lt_scorecard *card) {
  for (int64_t divisor = lt_top_points(card); divisor > 1; divisor--) {
    if (lt_top_points(card) % divisor != 0 || lt_points_spacing(card) % divisor != 0) continue;
    for (size_t line = 0; line < card->lines; line++) card->points[line] /= divisor;
    card->accept = (int64_t)ceil((double)card->accept / (double)divisor);
    card->last_accept = (int64_t)ceil((double)card->last_accept / (double)divisor);
    card->reject = (int64_t)floor((double)card->reject / (double)divisor);
  }
  if (card->rounds == 1) card->accept = card->last_accept, card->reject = card->last_accept - 1;
}

lt_status lt_search_scorecard(lt_context *context, const lt_card_problem *problem, const lt_scorecard *near,
                              lt_scorecard *card) {
  card_search search = {.problem = problem};
  LT_TRY(lt_limit_solver_init(context, problem, MOST_WORK, &search.solver));
  if (near) LT_TRY(try_near(&search, near));
  double most_work = search.kept_count > 0 ? MENDING_WORK : STARTING_WORK + IMPROVING_WORK;
  lt_status status = search.kept_count > 0 ? LT_OK : try_starts(&search);
  if (lt_is_fatal(status)) return status;
  if (search.kept_count == 0) return status == LT_OK ? LT_INFEASIBLE : status;
  lt_candidate best = search.kept[0];
  for (size_t i = 0; i < search.kept_count; i++) {
    LT_TRY(improve_exactly(&search, most_work, &search.kept[i]));
    if (is_better(&search.kept[i], &best)) best = search.kept[i];
  }
  *card = best.card;
  tidy(card);
  return LT_OK;
}
