#include "exposure/estimate.h"

#include "fit/fit.h"
#include "solve/inference.h"
#include "solve/safeguarded.h"

#include <math.h>
#include <string.h>

// At each starting point, every unknown law changes ln(life) by one of these amounts over the range of stress tested.
static const double START_EFFECTS[] = {1, 4, 12, -1, -4};
// If a search that did not converge beats the best maximum by this much, the likelihood has a ridge and no estimate.
static const double RIDGE_GAIN = 0.01;
// Past this inflation of its variance, the shape is determined only by rounding.
static const double MOST_INFLATION = 1e7;

static void start_slopes(const lt_exposure_model *model, double effect, double *slopes) {
  const lt_relation *relation = &model->relation;
  for (size_t j = 0; j < relation->terms; j++) {
    if (relation->term[j].known) continue;
    double least = INFINITY, most = -INFINITY, terms[LT_MAX_TERMS];
    for (size_t level = 0; level < model->count; level++) {
      const lt_profile *profile = &model->levels[level].clock.profile;
      for (size_t i = 0; i < 2 * profile->count; i++) {
        lt_terms_at(relation, i % 2 ? profile->steps[i / 2].to : profile->steps[i / 2].from, terms);
        least = fmin(least, isfinite(terms[j]) ? terms[j] : NAN);
        most = fmax(most, isfinite(terms[j]) ? terms[j] : NAN);
      }
    }
    *slopes++ = relation->term[j].second == LT_MAX_STRESSES ? effect / (most > least ? most - least : 1) : 0;
  }
}

// With the coefficients held, the exposures are one sample, which the fast solver fits.
static lt_status start_life(lt_context *context, const lt_exposure_model *model, double *theta) {
  lt_relation relation = lt_relation_with(model, theta);
  lt_data all = {0};
  for (size_t i = 0; i < model->count; i++) {
    all.exact += model->levels[i].data->exact;
    all.suspended += model->levels[i].data->suspended;
    all.intervals += model->levels[i].data->intervals;
  }
  LT_TRY(lt_data_alloc(context, &all));
  size_t next[3] = {0, all.exact, lt_first_interval(&all)};
  for (lt_exposed_level *level = model->levels; level < model->levels + model->count; level++) {
    lt_set_clock(&level->clock, &relation);
    for (size_t row = 0; row < lt_rows(level->data); row++) {
      size_t kind = (size_t)(row >= level->data->exact) + (row >= lt_first_interval(level->data)), to = next[kind]++;
      lt_copy_row(&all, to, level->data, row);
      all.time[to] = lt_exposure(&level->clock, all.time[to]);
      if (kind == 2)
        all.upper[to - lt_first_interval(&all)] = lt_exposure(&level->clock, lt_row_span(level->data, row).to);
    }
  }
  lt_family_model plain = lt_plain_model(model->fixed.family, &all);
  lt_fitter fitter;
  lt_estimate estimate;
  plain.location = model->fixed.location;
  if (!model->frees_spread) plain.fixed_spread = lt_spread(&model->fixed);
  LT_TRY(lt_fitter_init(context, &fitter, &plain));
  LT_TRY(lt_fit(&fitter, NULL, &estimate));
  theta[0] = estimate.life.mu;
  if (model->frees_spread) theta[1] = log(lt_spread(&estimate.life));
  return LT_OK;
}

// Divides the variance of ln spread with the coefficients estimated by its variance with them known.
static lt_status find_inflation(const lt_objective *objective, lt_exposure_estimate *estimate) {
  lt_objective without_slopes = *objective;
  lt_covariance whole, part;
  without_slopes.order = 2;
  LT_TRY(lt_find_covariance(objective, estimate->theta, &whole));
  LT_TRY(lt_find_covariance(&without_slopes, estimate->theta, &part));
  estimate->inflation = whole.of[1][1] / part.of[1][1];
  return estimate->inflation < MOST_INFLATION ? LT_OK : LT_NO_CONVERGENCE;
}

lt_status lt_estimate_exposure(lt_context *context, const lt_exposure_model *model, lt_exposure_estimate *estimate) {
  lt_objective objective = lt_exposure_objective(model);
  const lt_block *mark = context->blocks;
  double ridge = -INFINITY;
  lt_status cause = LT_NO_CONVERGENCE;
  *estimate = (lt_exposure_estimate){.log_likelihood = -INFINITY, .inflation = NAN};
  for (size_t start = 0; start < sizeof START_EFFECTS / sizeof START_EFFECTS[0]; start++) {
    double theta[LT_MAX_ORDER] = {0}, reached = -INFINITY;
    start_slopes(model, START_EFFECTS[start], theta + lt_first_slope(model));
    lt_status status = start_life(context, model, theta);
    lt_release(context, mark);
    if (status == LT_OK) status = lt_maximize(context, &objective, theta, &reached);
    if (lt_is_fatal(status)) return status;
    if (start == 0) cause = status;
    if (status != LT_OK) ridge = fmax(ridge, reached);
    if (status != LT_OK || reached <= estimate->log_likelihood) continue;
    estimate->log_likelihood = reached;
    memcpy(estimate->theta, theta, sizeof theta);
  }
  if (isinf(estimate->log_likelihood) && isinf(ridge)) return cause;
  if (ridge > estimate->log_likelihood + RIDGE_GAIN) return LT_SLOPE_UNBOUNDED;
  return !model->frees_spread || find_inflation(&objective, estimate) == LT_OK ? LT_OK : LT_SLOPE_UNBOUNDED;
}
