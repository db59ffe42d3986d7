// Simulates a life test on its stands, in calendar time.
#ifndef LT_TRIAL_H
#define LT_TRIAL_H

#include "sequential/rule.h"

typedef enum {
  LT_FIXED_SIZE,      // `units` run to failure, each on the first stand that is free
  LT_STOP_AT_FAILURE, // `units` start together, and stop at failure number `failures`
  LT_STOP_AT_TIME,    // `units` start together, and stop at `time`
  LT_ONE_AT_A_TIME,   // `rule` judges each complete life
  LT_SIDE_BY_SIDE     // failed units are replaced at once, and `bounds` judge them all every `time`
} lt_trial_kind;

typedef struct {
  lt_trial_kind kind;
  size_t units, stands, failures;
  double time;
  lt_bounds bounds; // equal, for a test that is judged once
  const lt_rule *rule;
} lt_trial;

// One value for each run.
typedef struct {
  size_t runs;
  double *log_ratio, *duration, *units;
} lt_outcomes;

lt_status lt_outcomes_alloc(lt_context *context, size_t runs, lt_outcomes *outcomes);

// The same seed gives run i the same lives under any trial of one kind and size, so that searches see a smooth answer.
lt_status lt_run_trials(lt_context *context, const lt_hypotheses *pair, const lt_life *life, const lt_trial *trial,
                        uint64_t seed, const lt_outcomes *outcomes);

#endif
