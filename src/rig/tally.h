// What simulated tests say of each life, by importance sampling. The runs come from a mixture of both sides, and each
// counts for a life by that life's likelihood over the mixture's. A wrong decision for one side is the usual one for
// the other, so the relative error of a risk does not grow as the risk shrinks.
#ifndef LT_RIG_TALLY_H
#define LT_RIG_TALLY_H

#include "rig/simulate.h"

// For each member, the weights of the runs that decided against it, by the side that the run came from, and the
// squares of them all.
typedef struct {
  double *sum[2], *squares;
} lt_errors;

lt_status lt_errors_alloc(lt_context *context, size_t width, lt_errors *errors);
void lt_clear_errors(const lt_errors *errors, size_t width);

// Counts one run as a wrong decision for the members of one side.
void lt_count_error(const lt_sets *sets, const lt_outcomes *outcomes, size_t run, size_t side, const lt_errors *errors);

// Counts every run by its margin.
void lt_count_errors(const lt_sets *sets, const lt_outcomes *outcomes, const lt_errors *errors);

typedef struct {
  double risk, error; // the error is one standard error
} lt_estimated_risk;

// Half the runs come from each side by design, not by chance, so only the variance within each half counts.
static inline lt_estimated_risk lt_risk_of(const lt_errors *errors, size_t member, size_t runs) {
  double from_h0 = errors->sum[0][member] / (double)runs, from_h1 = errors->sum[1][member] / (double)runs;
  double variance = errors->squares[member] / (double)runs - 2 * (from_h0 * from_h0 + from_h1 * from_h1);
  return (lt_estimated_risk){from_h0 + from_h1, sqrt((variance > 0 ? variance : 0) / (double)runs)};
}

typedef struct {
  lt_estimated_risk wrong;
  double units, duration, duration_95;
} lt_member_figures;

// For each of the outcomes' members.
lt_status lt_describe_members(lt_context *context, const lt_sets *sets, const lt_outcomes *outcomes,
                              lt_member_figures *figures);

// For runs of given true lives, which count alike. It reorders the outcomes' units.
typedef struct {
  lt_performance performance;
  double units_error;
} lt_plain_figures;

lt_plain_figures lt_describe_runs(const lt_outcomes *outcomes);

#endif
