// Completes a trial so that its simulated risks, plus a margin of standard errors, are at most the stated ones.
//
// Each risk is estimated from the runs under the other hypothesis, weighted by their likelihood ratio: the wrong
// decision is then the usual one, and the relative error does not grow as the risk shrinks.
#ifndef LT_TRIAL_DESIGN_H
#define LT_TRIAL_DESIGN_H

#include "plan/trial.h"

typedef struct {
  lt_hypotheses pair;
  lt_risks risks;
  double margin;
  size_t runs;
  uint64_t seed;
} lt_trial_request;

typedef struct {
  double units, duration, duration_95;
} lt_trial_needs;

typedef struct {
  lt_risks risks, errors; // for the kinds that are designed here
  lt_trial_needs under[2];
} lt_trial_summary;

// Given `units`, finds the least `failures` or `time`, and the threshold; given `stands`, the time between looks and
// the bounds. A fixed size and a rule are only simulated. LT_INFEASIBLE if the units cannot hold the risks.
lt_status lt_design_trial(lt_context *context, const lt_trial_request *request, lt_trial *trial,
                          lt_trial_summary *summary);

#endif
