#include "sequential/problem.h"

lt_status lt_make_problem(lt_context *context, const lt_hypotheses *pair, lt_risks risks, lt_problem *problem) {
  problem->risks = risks;
  LT_TRY(lt_make_increment(context, pair, &pair->h0, &problem->under_h0));
  return lt_make_increment(context, pair, &pair->h1, &problem->under_h1);
}
