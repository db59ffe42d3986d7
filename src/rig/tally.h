// Estimates each life's risk and costs from the simulated tests, by importance sampling. The runs are drawn from a
// mixture of both sides. A run counts for a life with the weight (that life's likelihood) / (the mixture's likelihood).
// A decision that is wrong for one side is the usual one for the other, so many runs inform each risk, and its relative
// error does not grow as the risk shrinks.
#ifndef LT_RIG_TALLY_H
#define LT_RIG_TALLY_H

#include "rig/runs.h"

// Sums over the runs that decided against one side. sum[s][i] is the total weight for member i of such runs that were
// drawn from side s, and squares[i] is the total of the squared weights from both sides. Only the entries for the
// members of the side that was decided against have a meaning.
typedef struct {
  double *sum[2], *squares;
} lt_side_errors;

typedef struct {
  lt_side_errors against[2];
  size_t room; // The length of each array, in whole vectors.
} lt_errors;

lt_status lt_errors_alloc(lt_context *context, size_t width, lt_errors *errors);
void lt_clear_errors(const lt_errors *errors);

// Counts one run as a decision against one side.
void lt_count_error(const lt_outcomes *outcomes, size_t run, size_t side, const lt_errors *errors);

// Counts every run by its margin.
void lt_count_errors(const lt_outcomes *outcomes, const lt_errors *errors);

typedef struct {
  double risk, error; // The error is one standard error.
} lt_estimated_risk;

// Half the runs come from each side by design, and not by chance, so only the variance within each half counts.
LT_INLINE lt_estimated_risk lt_risk_of(const lt_side_errors *errors, size_t member, size_t runs) {
  double share = 1 / (double)runs, from_h0 = errors->sum[0][member] * share, from_h1 = errors->sum[1][member] * share;
  double variance = errors->squares[member] * share - 2 * (from_h0 * from_h0 + from_h1 * from_h1);
  return (lt_estimated_risk){from_h0 + from_h1, sqrt((variance > 0 ? variance : 0) * share)};
}

// The greatest risk plus `margin` standard errors, over the members of one side that the outcomes cover.
double lt_worst_risk(const lt_sets *sets, const lt_outcomes *outcomes, const lt_errors *errors, size_t side,
                     double margin);

typedef struct {
  lt_estimated_risk wrong;
  double units, duration, duration_95;
} lt_member_figures;

// Finds the figures of each member that the outcomes cover.
lt_status lt_describe_members(lt_context *context, const lt_sets *sets, const lt_outcomes *outcomes,
                              lt_member_figures *figures);

// The figures of runs whose true lives were given, so that every run counts alike. Finding them reorders the units.
typedef struct {
  lt_performance performance;
  double units_error;
} lt_plain_figures;

lt_plain_figures lt_describe_runs(const lt_outcomes *outcomes);

#endif
