#include "rig/tally.h"

#include "numeric/vector.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

#include "numeric/sort.h"

// The share of tests that outlast duration_95.
static const double LATE_SHARE = 0.05;

lt_status lt_errors_alloc(lt_context *context, size_t width, lt_errors *errors) {
  *errors = (lt_errors){{lt_zeros(context, width), lt_zeros(context, width)}, lt_zeros(context, width)};
  return errors->sum[0] && errors->sum[1] && errors->squares ? LT_OK : LT_NO_MEMORY;
}

void lt_clear_errors(const lt_errors *errors, size_t width) {
  for (int side = 0; side < 2; side++) memset(errors->sum[side], 0, width * sizeof(double));
  memset(errors->squares, 0, width * sizeof(double));
}

LT_VECTORIZED static void add_weights(const float *weight, size_t from, size_t to, double *restrict sum,
                                      double *restrict squares) {
#pragma omp simd
  for (size_t i = from; i < to; i++) {
    sum[i] += weight[i];
    squares[i] += (double)weight[i] * weight[i];
  }
}

// A side's members are two stretches of the list: its grid, and its checked lives.
void lt_count_error(const lt_sets *sets, const lt_outcomes *outcomes, size_t run, size_t side,
                    const lt_errors *errors) {
  const float *weight = lt_weights_of(outcomes, run);
  double *sum = errors->sum[lt_side_of_run(run)];
  add_weights(weight, side ? sets->grid_h0 : 0, side ? sets->grid : sets->grid_h0, sum, errors->squares);
  if (outcomes->width > sets->grid)
    add_weights(weight, side ? sets->checked_h0 : sets->grid, side ? sets->count : sets->checked_h0, sum,
                errors->squares);
}

void lt_count_errors(const lt_sets *sets, const lt_outcomes *outcomes, const lt_errors *errors) {
  lt_clear_errors(errors, outcomes->width);
  for (size_t run = 0; run < outcomes->runs; run++)
    lt_count_error(sets, outcomes, run, outcomes->margin[run] <= 0, errors);
}

// Weighted means are divided by the sum of the weights, not by the runs, so that a constant comes out as it is.
static void add_means(const lt_outcomes *outcomes, double *total, lt_member_figures *figures) {
  for (size_t run = 0; run < outcomes->runs; run++)
    for (size_t i = 0; i < outcomes->width; i++) {
      double weight = lt_weights_of(outcomes, run)[i];
      total[i] += weight;
      figures[i].units += weight * (outcomes->units[run] - outcomes->units[0]);
      figures[i].duration += weight * (outcomes->duration[run] - outcomes->duration[0]);
    }
  for (size_t i = 0; i < outcomes->width; i++) {
    figures[i].units = outcomes->units[0] + figures[i].units / total[i];
    figures[i].duration = outcomes->duration[0] + figures[i].duration / total[i];
  }
}

lt_status lt_describe_members(lt_context *context, const lt_sets *sets, const lt_outcomes *outcomes,
                              lt_member_figures *figures) {
  lt_errors errors;
  size_t width = outcomes->width, *order = lt_sorted_order(context, outcomes->duration, outcomes->runs);
  double *total = lt_zeros(context, width), *late = lt_zeros(context, width);
  if (!order || !total || !late) return LT_NO_MEMORY;
  LT_TRY(lt_errors_alloc(context, width, &errors));
  lt_count_errors(sets, outcomes, &errors);
  for (size_t i = 0; i < width; i++) figures[i] = (lt_member_figures){.wrong = lt_risk_of(&errors, i, outcomes->runs)};
  add_means(outcomes, total, figures);
  for (size_t rank = outcomes->runs; rank-- > 0;)
    for (size_t i = 0; i < width; i++) {
      if (late[i] > LATE_SHARE * total[i]) continue;
      late[i] += lt_weights_of(outcomes, order[rank])[i];
      figures[i].duration_95 = outcomes->duration[order[rank]];
    }
  return LT_OK;
}

lt_plain_figures lt_describe_runs(const lt_outcomes *outcomes) {
  size_t count = outcomes->runs;
  double runs = (double)count, accept = 0, units = lt_sum(outcomes->units, count) / runs;
  for (size_t run = 0; run < count; run++) accept += outcomes->margin[run] <= 0;
  accept /= runs;
  lt_plain_figures figures = {.performance = {.accept = accept,
                                              .reject = 1 - accept,
                                              .units = units,
                                              .error = sqrt(accept * (1 - accept) / runs)},
                              .units_error = sqrt(gsl_stats_tss_m(outcomes->units, 1, count, units)) / runs};
  for (int i = 0; i < LT_PERCENTILES; i++)
    figures.performance.percentile[i] =
        gsl_stats_select(outcomes->units, 1, count, (size_t)ceil(LT_PERCENTILE_LEVELS[i] * runs) - 1);
  return figures;
}
