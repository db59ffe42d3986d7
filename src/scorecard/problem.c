#include "scorecard/problem.h"

#include <math.h>

// A further line must save 0.2% of the cost, and ten more points between the first line and the last must save 0.2%.
static const double CHARGE_PER_LINE = 0.002, CHARGE_PER_POINT = 0.0002;

void lt_candidate_chances(const lt_candidate *candidate, const lt_card_life *life, double *chances) {
  double failed_before = 0;
  for (size_t line = 0; line < candidate->card.lines; line++) {
    double failed = line + 1 < candidate->card.lines ? life->failed[candidate->age_index[line]] : 1;
    chances[line] = fmax(0, failed - failed_before);
    failed_before = failed;
  }
}

// The mean length of a round is the integral of 1 - F(t)^units, here by the trapezoid rule. An end that is found only
// at the next visit comes half a visit later on average.
double lt_round_cost(const lt_card_problem *problem, const lt_card_life *life, size_t last_age, size_t units) {
  double length = 0, age = 0, running = 1;
  for (size_t i = 0; problem->time_cost > 0 && i <= last_age; i++) {
    double still_running = 1 - pow(life->failed[i], (double)units);
    length += (problem->ages[i] - age) * (running + still_running) / 2;
    length += problem->inspect_every * (running - still_running) / 2;
    age = problem->ages[i];
    running = still_running;
  }
  return problem->unit_cost * (double)units + problem->time_cost * length;
}

double lt_rounds_by_deadline(const lt_card_problem *problem, double last_age) {
  return floor(problem->deadline / last_age * (1 + 1e-14));
}

double lt_complexity_factor(const lt_candidate *candidate) {
  const lt_scorecard *card = &candidate->card;
  double span = (double)(lt_top_points(card) - card->points[0]) / (double)candidate->grain;
  return 1 + CHARGE_PER_LINE * (double)card->lines + CHARGE_PER_POINT * span;
}
