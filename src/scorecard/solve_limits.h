// Given a card's ages, points and units in a round, this finds the limits and the number of rounds that hold the risks
// at the least cost. The risks are exact, from the chain of totals under each life of the problem.
#ifndef LT_SCORECARD_SOLVE_LIMITS_H
#define LT_SCORECARD_SOLVE_LIMITS_H

#include "scorecard/chain.h"
#include "scorecard/problem.h"

typedef struct {
  lt_context *context;
  const lt_card_problem *problem;
  lt_chain *chains;    // one for each life
  double *round_costs; // one for each life, times its share
  double most_work;    // once the work passes this, every card is given up
} lt_limit_solver;

lt_status lt_limit_solver_init(lt_context *context, const lt_card_problem *problem, double most_work,
                               lt_limit_solver *solver);

// The multiplications that the solver has done so far.
double lt_limit_solver_work(const lt_limit_solver *solver);

// Starts from the card's `accept` and `reject`, which should be a little too narrow, and sets its limits, its rounds
// and its merit. No test may need more than `most_units`. The status is LT_INFEASIBLE if no limits hold the risks, and
// LT_NO_ROOT if the merit would be well above `merit_to_beat`.
lt_status lt_solve_limits(lt_limit_solver *solver, double most_units, double merit_to_beat, lt_candidate *candidate);

#endif
