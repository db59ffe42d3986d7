#include "field/mode_terms.h"

#include "distribution/derivatives.h"

#include <string.h>

enum { BY_MU, BY_SPREAD, BY_FACTOR };

// Computes the terms one time at a time. This slower way is needed for a life with a minimum, and for a normal life
// under stresses.
static void find_by_jets(const lt_mode *mode, const lt_mode_times *times, bool is_survival, lt_mode_terms *terms) {
  for (size_t i = 0; i < times->count; i++) {
    double time = times->time[i], shift = lt_row_shift(&mode->model, mode->estimate.slope, times->row[i]);
    lt_jet jet = lt_log_likelihood_jet(&mode->estimate.life, shift, time, is_survival ? INFINITY : time);
    terms->own.value[i] = jet.value;
    terms->own.mu[i] = jet.gradient[LT_BY_MU];
    terms->own.spread[i] = jet.gradient[LT_BY_LOG_SPREAD];
    terms->factor[i] = jet.gradient[LT_BY_LOG_FACTOR];
    terms->own.mu_mu[i] = jet.hessian[LT_BY_MU][LT_BY_MU];
    terms->own.mu_spread[i] = jet.hessian[LT_BY_MU][LT_BY_LOG_SPREAD];
    terms->own.spread_spread[i] = jet.hessian[LT_BY_LOG_SPREAD][LT_BY_LOG_SPREAD];
    terms->mu_factor[i] = jet.hessian[LT_BY_MU][LT_BY_LOG_FACTOR];
    terms->spread_factor[i] = jet.hessian[LT_BY_LOG_SPREAD][LT_BY_LOG_FACTOR];
    terms->factor_factor[i] = jet.hessian[LT_BY_LOG_FACTOR][LT_BY_LOG_FACTOR];
  }
}

void lt_find_mode_terms(const lt_mode *mode, const lt_mode_times *times, bool is_survival, lt_mode_terms *terms) {
  const lt_location_scale *life = &mode->estimate.life;
  bool has_stresses = lt_has_stresses(&mode->model);
  terms->factor_acts_as_mu = life->location == 0 && (life->family->logarithmic || !has_stresses);
  if (!terms->factor_acts_as_mu) {
    find_by_jets(mode, times, is_survival, terms);
    return;
  }
  lt_row_block rows; // left uninitialised, since clearing it would slow a small fit
  double shift[LT_BLOCK];
  rows.count = times->count;
  rows.is_survival = is_survival;
  rows.from = times->time;
  rows.to = NULL;
  if (life->family->logarithmic)
    lt_log_each(rows.y, times->time, times->count);
  else
    memcpy(rows.y, times->time, times->count * sizeof(double));
  for (size_t i = 0; i < times->count && has_stresses; i++) {
    shift[i] = lt_row_shift(&mode->model, mode->estimate.slope, times->row[i]);
    rows.y[i] -= shift[i];
  }
  lt_find_row_terms(life, &rows, true, &terms->own);
  if (has_stresses && !is_survival) lt_add_scaled(terms->own.value, shift, -1, times->count);
}

static int variable_of(const lt_mode *mode, size_t parameter) {
  if (parameter >= mode->order - mode->model.terms) return BY_FACTOR;
  return parameter == 0 && mode->likelihood.frees_mu ? BY_MU : BY_SPREAD;
}

// Applies the chain rule. Each value is multiplied by the derivative of the parameter's variable with respect to the
// parameter. That is the row's stress term for a slope, and 1 for any other parameter.
static void times_rate(const lt_mode *mode, const lt_mode_times *times, size_t parameter, const double *values,
                       double *products) {
  size_t first_slope = mode->order - mode->model.terms;
  if (parameter < first_slope) memcpy(products, values, times->count * sizeof(double));
  for (size_t i = 0; i < times->count && parameter >= first_slope; i++)
    products[i] = values[i] * mode->model.x[parameter - first_slope][times->row[i]];
}

static const double *first_derivatives(const lt_mode_terms *terms, int variable) {
  if (variable == BY_SPREAD) return terms->own.spread;
  return variable == BY_MU || terms->factor_acts_as_mu ? terms->own.mu : terms->factor;
}

// Selects the second derivatives with respect to two variables, which must be given with later >= earlier.
static const double *second_derivatives(const lt_mode_terms *terms, int later, int earlier) {
  if (later == BY_FACTOR && !terms->factor_acts_as_mu)
    return (const double *[]){terms->mu_factor, terms->spread_factor, terms->factor_factor}[earlier];
  if (later == BY_SPREAD && earlier == BY_SPREAD) return terms->own.spread_spread;
  return later == BY_SPREAD || earlier == BY_SPREAD ? terms->own.mu_spread : terms->own.mu_mu;
}

void lt_mode_slopes(const lt_mode *mode, const lt_mode_times *times, const lt_mode_terms *terms, size_t parameter,
                    double *slopes) {
  times_rate(mode, times, parameter, first_derivatives(terms, variable_of(mode, parameter)), slopes);
}

void lt_add_mode_terms(const lt_mode *mode, const lt_mode_times *times, const lt_mode_terms *terms, lt_score *score) {
  double once[LT_BLOCK], twice[LT_BLOCK];
  for (size_t i = 0; i < mode->order; i++) {
    int variable = variable_of(mode, i);
    times_rate(mode, times, i, times->weight, once);
    score->gradient[mode->first + i] += lt_dot(once, first_derivatives(terms, variable), times->count);
    for (size_t j = 0; j <= i; j++) {
      times_rate(mode, times, j, once, twice);
      score->information[mode->first + i][mode->first + j] -=
          lt_dot(twice, second_derivatives(terms, variable, variable_of(mode, j)), times->count);
    }
  }
}
