#include "infer/profile.h"

#include "numeric/search.h"

// A search that ends at a jump of the profile is taken up again at most this often.
enum { MOST_SEARCHES = 6 };
// Other peaks are sought from OTHER_STARTS points that are drawn around the estimate, first with twice its standard
// errors and then with three times. That is left out above a sample size of ONE_PEAK_SIZE.
enum { OTHER_STARTS = 12 };
static const double ONE_PEAK_SIZE = 150;
// At a bound, the signed root must be this close to the one that was asked for.
static const double ROOT_TOLERANCE = 2e-3;
// Signed roots are clipped to this, since the search cannot interpolate an infinite one.
static const double LARGEST_ROOT = 40;

typedef struct {
  const lt_context *context;
  const lt_model *model;
  lt_held_target held;
  double centre, wanted_root;
  lt_profile_point inside;  // the latest point that fell short of the wanted root
  lt_profile_point nearest; // the point whose root came closest to it
  double least_miss;
  bool ends_at_limit; // the latest point beyond the wanted root is one that no parameters can reach
  lt_status status;
} profile;

// The general solver climbs to the nearest peak, and a likelihood may have several. So it starts from the estimate and
// also from the latest point inside the interval, and the higher result counts.
static lt_status fit_held(const profile *self, lt_maximum *found) {
  const lt_maximum *estimate = &self->model->solution.estimate;
  *found = *estimate;
  lt_status status = lt_refit(self->context, self->model, &self->held, found);
  bool is_far = lt_signed_root(estimate->log_likelihood, found->log_likelihood, 1) > fabs(self->wanted_root) / 2;
  if (self->model->type->refit || lt_is_fatal(status) || !is_far || isnan(self->inside.value)) return status;
  lt_maximum continued = self->inside.fit;
  lt_status other = lt_refit(self->context, self->model, &self->held, &continued);
  if (!lt_is_fatal(other) && !(continued.log_likelihood > found->log_likelihood)) return status;
  *found = continued;
  return other;
}

static double root_excess(double value, void *data) {
  profile *self = data;
  lt_profile_point here = {.value = self->held.value = value};
  lt_status status = lt_poll(self->context, NAN);
  if (status == LT_OK) status = fit_held(self, &here.fit);
  if (lt_is_fatal(status)) self->status = status;
  if (lt_is_fatal(status) || isnan(here.fit.log_likelihood)) return NAN;
  double maximum = self->model->solution.estimate.log_likelihood;
  double root = lt_signed_root(maximum, here.fit.log_likelihood, value - self->centre);
  double excess = fmax(-LARGEST_ROOT, fmin(LARGEST_ROOT, root)) - self->wanted_root;
  if (fabs(root) < fabs(self->wanted_root))
    self->inside = here;
  else
    self->ends_at_limit = status == LT_INFEASIBLE;
  if (fabs(excess) <= self->least_miss) {
    self->least_miss = fabs(excess);
    self->nearest = here;
  }
  return excess;
}

// Looks for a peak that is higher at the bound than the one which the search followed. If there is one, the bound is
// really inside the interval, and that peak becomes the point to go on from.
static lt_status find_higher_peak(profile *self, double spread, bool *is_found) {
  const lt_model *model = self->model;
  const lt_maximum *estimate = &model->solution.estimate;
  lt_covariance factors = model->solution.covariance;
  lt_random random = lt_random_stream(1, 0); // fixed, so that a likelihood bound depends on the data alone
  *is_found = false;
  if (!model->type->is_real_peak || model->sample_size > ONE_PEAK_SIZE) return LT_OK;
  if (!lt_cholesky(factors.of, factors.order, 0)) return LT_OK;
  for (size_t i = 0; i < factors.order; i++) factors.of[i][i] *= spread * spread;
  double inside_root = fabs(self->wanted_root) - 2 * ROOT_TOLERANCE;
  self->held.value = self->nearest.value;
  for (int start = 0; start < OTHER_STARTS && !*is_found; start++) {
    lt_maximum found = *estimate;
    lt_draw_parameters(&factors, estimate->theta, &random, found.theta);
    lt_status status = lt_refit(self->context, model, &self->held, &found);
    if (lt_is_fatal(status)) return status;
    *is_found = isfinite(found.log_likelihood) &&
                lt_signed_root(estimate->log_likelihood, found.log_likelihood, 1) < inside_root &&
                model->type->is_real_peak(model->self, &self->held.target, found.theta);
    if (*is_found) self->inside = (lt_profile_point){self->held.value, found};
  }
  return LT_OK;
}

// As a heavy tail nears the point at which the mean becomes infinite, the mean's profile levels off and can no longer
// be followed. If it is still inside the interval then, the mean has no upper bound.
static bool mean_runs_away(const profile *self) {
  if (self->held.target.kind != LT_OF_MEAN || self->wanted_root < 0 || isnan(self->inside.value)) return false;
  lt_life life = self->model->type->life(self->model->self, self->inside.fit.theta);
  return isinf(lt_life_moments(&life).variance);
}

// The search starts near the large-sample bound, and goes in steps of a third of a standard error.
static lt_status usual_range(const lt_context *context, lt_model *model, const lt_target *target, double root,
                             lt_search_range *range) {
  LT_TRY(lt_find_model_covariance(context, model));
  const double *theta = model->solution.estimate.theta;
  double centre = lt_working_value(model, target, theta), error = lt_standard_error(model, target), start = centre;
  if (target->kind == LT_OF_QUANTILE && !isfinite(centre + error)) {
    // Under the estimate, this share of the units never fails, but under a bound it may. So the search starts at the
    // median of the units that do fail.
    lt_life life = model->type->life(model->self, theta);
    lt_target middle = {.kind = LT_OF_QUANTILE, .argument = exp(lt_log_tails(&life, INFINITY).log_lower) / 2};
    start = lt_life_value(&middle, &life, model->scales);
    error = 1;
  }
  *range = (lt_search_range){.lowest = centre, .highest = centre};
  if (isinf(start) || (isinf(centre) && root * centre > 0)) return LT_OK;
  if (!(error > 0 && isfinite(error))) return LT_NO_CONVERGENCE;
  double distance = fmax(100, 100 * error);
  *range = (lt_search_range){centre,
                             start + 0.7 * root * fmin(error, 3),
                             fmin(error, 3) / 3,
                             start - distance,
                             start + distance,
                             {-INFINITY, INFINITY},
                             1e-6 * fmin(error, 3)};
  return LT_OK;
}

lt_status lt_profile_bound(lt_context *context, lt_model *model, const lt_target *target, double root,
                           lt_profile_point *bound) {
  lt_search_range range;
  LT_TRY(model->type->search_range ? model->type->search_range(context, model, target, root, &range)
                                   : usual_range(context, model, target, root, &range));
  *bound = (lt_profile_point){range.lowest, {.log_likelihood = -INFINITY}};
  if (range.lowest == range.highest) return LT_OK;
  if (!model->type->refit) LT_TRY(lt_find_model_covariance(context, model));
  profile self = {context, model, {*target, 0}, range.centre, root, .inside.value = NAN, .least_miss = INFINITY};
  lt_search search = {root_excess, &self, range.lowest, range.highest, range.tolerance};
  for (int attempt = 0; attempt < MOST_SEARCHES; attempt++) {
    lt_status status = lt_root_from(&search, range.guess, range.step, &bound->value);
    LT_TRY(self.status);
    if (status == LT_NO_ROOT) bound->value = range.beyond[bound->value == range.highest];
    if (status != LT_OK) return status == LT_NO_ROOT ? LT_OK : status;
    if (self.least_miss <= ROOT_TOLERANCE) {
      bool is_inside;
      LT_TRY(find_higher_peak(&self, 2, &is_inside));
      if (!is_inside) LT_TRY(find_higher_peak(&self, 3, &is_inside));
      if (!is_inside) *bound = self.nearest;
      if (!is_inside) return LT_OK;
      self.least_miss = INFINITY;
    } else if (self.ends_at_limit)
      return LT_OK;
    // Either the root jumped past the wanted value because some fit failed, or there is a higher peak. Go on from the
    // latest point inside the interval, in shorter steps.
    range.guess = isnan(self.inside.value) ? range.centre : self.inside.value;
    range.step /= 2;
  }
  if (!model->type->is_real_peak && !mean_runs_away(&self)) return LT_NO_CONVERGENCE;
  bound->value = range.beyond[root > 0];
  return LT_OK;
}

lt_status lt_signed_root_at(lt_context *context, lt_model *model, const lt_held_target *held, double *root) {
  LT_TRY(model->type->refit ? lt_find_estimate(context, model) : lt_find_model_covariance(context, model));
  const lt_maximum *estimate = &model->solution.estimate;
  lt_maximum found = *estimate;
  LT_TRY(lt_refit(context, model, held, &found));
  *root = lt_signed_root(estimate->log_likelihood, found.log_likelihood,
                         held->value - lt_working_value(model, &held->target, estimate->theta));
  return LT_OK;
}
