#include "scorecard/estimate.h"

#include "numeric/special.h"

#include <math.h>

enum { NEWTON_STEPS = 30, MOST_LIVES = 512 };

// The mean overshoot of a limit by a normal walk, in deviations of one step (Siegmund, "Sequential Analysis").
static const double OVERSHOOT = 0.583;

// One unit's points under one life, with the sign that makes a wrong verdict a rise.
typedef struct {
  double drift, deviation;
  double exponent; // h
} walk;

// Solves ln E exp(h X) = 0 by Newton's method. The function is convex, so the steps fall towards the root from above.
// If a rise is all but impossible, the result is the starting value, at which one rise is as good as ruled out.
static double exponent_of(const double *points, const double *chances, size_t lines, const walk *known) {
  double greatest = fmax(points[0], points[lines - 1]), most = 12 / greatest;
  double exponent = fmin(most, -2 * known->drift / (known->deviation * known->deviation));
  for (size_t step = 0; step < NEWTON_STEPS; step++) {
    double mean = 0, slope = 0;
    for (size_t line = 0; line < lines; line++) {
      double term = chances[line] * exp(exponent * points[line]);
      mean += term;
      slope += term * points[line];
    }
    double next = fmin(most, slope > 0 ? exponent - log(mean) * mean / slope : 2 * exponent);
    if (fabs(next - exponent) < 1e-3 * exponent) return next;
    exponent = next;
  }
  return exponent;
}

static bool find_walk(const lt_candidate *candidate, const lt_card_life *life, walk *found) {
  double points[LT_MAX_LINES] = {0}, chances[LT_MAX_LINES], mean = 0, square = 0;
  lt_candidate_chances(candidate, life, chances);
  for (size_t line = 0; line < candidate->card.lines; line++) {
    points[line] = (double)candidate->card.points[line] * (life->is_bad ? 1 : -1);
    mean += chances[line] * points[line];
    square += chances[line] * points[line] * points[line];
  }
  *found = (walk){.drift = mean, .deviation = sqrt(fmax(1e-8 * square, square - mean * mean))};
  if (!(mean < -1e-6 * found->deviation)) return false;
  found->exponent = exponent_of(points, chances, candidate->card.lines, found);
  return true;
}

// The mean number of steps until the walk rises by `wrong` or falls by `right`.
static double mean_steps(const walk *path, double wrong, double right) {
  double h = path->exponent;
  double chance_of_wrong = exp(-h * wrong) * expm1(-h * right) / expm1(-h * (wrong + right));
  return fmax(1, (chance_of_wrong * wrong - (1 - chance_of_wrong) * right) / path->drift);
}

// By the normal approximation, for the pair of a good life and a bad one that needs most.
static double fixed_units(const lt_card_problem *problem, const walk *walks, size_t count) {
  double z_good = -lt_normal_quantile(lt_tails_of(problem->producer));
  double z_bad = -lt_normal_quantile(lt_tails_of(problem->consumer)), root = 1;
  for (size_t good = 0; good < count; good++) {
    for (size_t bad = 0; !problem->lives[good].is_bad && bad < count; bad++) {
      if (!problem->lives[bad].is_bad) continue;
      double spread = z_good * walks[good].deviation + z_bad * walks[bad].deviation;
      root = fmax(root, spread / -(walks[good].drift + walks[bad].drift));
    }
  }
  return root * root;
}

bool lt_estimate_card(const lt_card_problem *problem, const lt_candidate *candidate, lt_card_estimate *estimate) {
  walk walks[MOST_LIVES], hardest[2] = {{.exponent = INFINITY}, {.exponent = INFINITY}};
  size_t count = lt_min_size(problem->life_count, MOST_LIVES);
  for (size_t i = 0; i < count; i++) {
    const lt_card_life *life = &problem->lives[i];
    if (!find_walk(candidate, life, &walks[i])) return false;
    if (walks[i].exponent < hardest[life->is_bad].exponent * (1 - LT_TIE_MARGIN)) hardest[life->is_bad] = walks[i];
  }
  double fall = log((1 - problem->consumer) / problem->producer) / hardest[0].exponent;
  double rise = log((1 - problem->producer) / problem->consumer) / hardest[1].exponent;
  *estimate = (lt_card_estimate){.accept = rise, .reject = -fall, .fixed_units = fixed_units(problem, walks, count)};
  estimate->deviation = fmax(hardest[0].deviation, hardest[1].deviation);
  for (size_t i = 0; i < count; i++) {
    const lt_card_life *life = &problem->lives[i];
    double steps = life->is_bad ? mean_steps(&walks[i], rise, fall) : mean_steps(&walks[i], fall, rise);
    estimate->units[life->is_bad] += 2 * life->share * steps;
  }
  return true;
}

lt_schedule lt_schedule_of(const lt_card_problem *problem, size_t last_age, size_t units_per_round) {
  double units = (double)units_per_round;
  double rounds = fmin(floor(problem->max_units / units), lt_rounds_by_deadline(problem, problem->ages[last_age]));
  lt_schedule schedule = {.units_per_round = units_per_round, .most_units = rounds * units};
  for (const lt_card_life *life = problem->lives; life < problem->lives + problem->life_count; life++)
    schedule.round_cost[life->is_bad] += 2 * life->share * lt_round_cost(problem, life, last_age, units_per_round);
  return schedule;
}

// Estimates the cost, with constants that are rules of thumb. Testing in rounds wastes nearly half a round of units. A
// test that is limited to the size of the fixed test uses about 85% of that size on average.
double lt_estimate_cost(const lt_card_estimate *estimate, const lt_schedule *schedule) {
  double round = (double)schedule->units_per_round, room = schedule->most_units / estimate->fixed_units, cost = 0;
  double tightness = fmax(0, fmin(1, 2 - room));
  for (size_t side = 0; side < 2; side++) {
    double units = estimate->units[side] + 0.45 * (round - 1);
    units += fmax(0, 0.85 * estimate->fixed_units - units) * pow(tightness, 4);
    cost += fmax(1, units / round) * schedule->round_cost[side] / 2;
  }
  return room < 1 ? cost / pow(room, 6) : cost;
}

// A total overshoots neither limit by more than about half of what one round can add in that direction.
void lt_guess_limits(const lt_card_estimate *estimate, lt_scorecard *card) {
  double units = (double)card->units_per_round, overshoot = OVERSHOOT * estimate->deviation * sqrt(units);
  double rise = estimate->accept - fmin(overshoot, units * (double)lt_top_points(card) / 2);
  double fall = -estimate->reject - fmax(overshoot, -(double)card->points[0] / 3);
  card->accept = 1 + (int64_t)fmax(0, fmin(1e12, 0.93 * rise));
  card->reject = -1 - (int64_t)fmax(0, fmin(1e12, 0.93 * fall));
}
