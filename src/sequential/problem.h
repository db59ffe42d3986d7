// Two hypotheses and two risks, with the law of one failure's log ratio under each.
#ifndef LT_SEQUENTIAL_PROBLEM_H
#define LT_SEQUENTIAL_PROBLEM_H

#include "sequential/increment.h"

typedef struct {
  lt_increment under_h0, under_h1;
  lt_risks risks;
} lt_problem;

lt_status lt_make_problem(lt_context *context, const lt_hypotheses *pair, lt_risks risks, lt_problem *problem);

#endif
