#include "field/mixture_search.h"

#include "data/select.h"
#include "distribution/location_scale.h"
#include "fit/fit.h"
#include "numeric/vector.h"
#include "solve/safeguarded.h"

#include <gsl/gsl_sort_double.h>
#include <string.h>

// The searches from the starting points use at most SEARCHED_ROWS rows of each kind, and START_STEPS steps. The best
// POLISHED results are then refined with all the rows.
enum { SEARCHED_ROWS = 750, START_STEPS = 70, POLISHED = 3 };
// The test stops early once this many resamples have reached the gain (Besag and Clifford).
enum { TEST_RESAMPLES = 199, ENOUGH_REACHED = 20 };
// To make starting points, the ordered failures are split into components at these fractions.
static const double CUTS[] = {0.04, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.92};
enum { CUT_COUNT = sizeof CUTS / sizeof CUTS[0] };

typedef struct {
  lt_context *context;
  lt_mixture mixture; // its data are a sample of the rows
  const lt_location_scale *single;
  double *y, *weight; // the failures' times or log times in rising order, and their counts
  size_t failures;
  double failed, units;
  lt_maximum best[POLISHED];
  bool has_spike;
} search;

static lt_status try_start(search *self, lt_maximum start) {
  lt_model model = lt_model_of_mixture(&self->mixture);
  model.objective.most_steps = self->mixture.is_limited ? 0 : START_STEPS;
  lt_status status = lt_maximize(self->context, &model.objective, start.theta, &start.log_likelihood);
  if (lt_is_fatal(status) || status == LT_INFEASIBLE) return lt_is_fatal(status) ? status : LT_OK;
  size_t place = POLISHED;
  for (size_t i = POLISHED; i-- > 0;) {
    if (fabs(start.log_likelihood - self->best[i].log_likelihood) < 1e-7 * (1 + fabs(start.log_likelihood)))
      return LT_OK;
    if (start.log_likelihood > self->best[i].log_likelihood) place = i;
  }
  if (place == POLISHED) return LT_OK;
  bool is_spike = lt_has_spike(&self->mixture, start.theta);
  self->has_spike |= is_spike;
  if (is_spike || status != LT_OK) return LT_OK;
  memmove(self->best + place + 1, self->best + place, (POLISHED - 1 - place) * sizeof start);
  self->best[place] = start;
  return LT_OK;
}

// Gives a component the mean and the deviation in y that are wanted, roughly.
static void place_component(const search *self, size_t j, double mean, double deviation, double *theta) {
  const lt_family *family = self->mixture.family;
  size_t order = lt_component_order(&self->mixture);
  double spread = lt_is_location_scale_family(family) ? 0.8 * deviation : lt_spread_range_of(family, deviation).start;
  if (order == 1) spread = self->mixture.fixed_spread;
  lt_location_scale life = lt_family_member(family, 0, spread, 0);
  theta[order * j] = mean - life.sigma * lt_standard_quantile(&life, lt_tails_of(0.5));
  if (order == 2) theta[2 * j + 1] = log(spread);
}

// Starts component j from the ordered failures between the fractions `from` and `to`. It gets their mean, and their
// standard deviation times `widening`.
static void start_component(const search *self, size_t j, double from, double to, double widening, double *theta) {
  double passed = 0, total = 0, mean = 0, squares = 0;
  for (size_t i = 0; i < self->failures; i++) {
    double weight = fmin(passed + self->weight[i], to * self->failed) - fmax(passed, from * self->failed),
           gap = self->y[i] - mean;
    passed += self->weight[i];
    if (weight <= 0) continue;
    total += weight;
    mean += gap * weight / total;
    squares += weight * gap * (self->y[i] - mean);
  }
  double deviation = fmax(sqrt(squares / total),
                          fmin(0.05 * lt_width_of(self->single),
                               (self->y[self->failures - 1] - self->y[0]) / 20 + self->mixture.least_width * 2));
  // The last component takes the survivors, so it lies later and wider than its failures.
  double unseen =
      j + 1 == self->mixture.components && !self->mixture.is_limited ? log1p((self->units - self->failed) / total) : 0;
  place_component(self, j, mean + unseen * deviation, widening * deviation * (1 + fmin(1, unseen) / 2), theta);
}

// Searches from one split of the failures. `cuts` runs from 0 to 1, and has one more entry than there are components.
static lt_status try_cuts(search *self, const double *cuts, double first_widening) {
  lt_maximum start = {{0}, 0};
  size_t count = self->mixture.components;
  double *log_odds = start.theta + count * lt_component_order(&self->mixture),
         rest = self->units - cuts[count - 1] * self->failed;
  for (size_t j = 0; j < count; j++) {
    start_component(self, j, cuts[j], cuts[j + 1], j == 0 ? first_widening : 1, start.theta);
    if (j + 1 < count) log_odds[j] = log((cuts[j + 1] - cuts[j]) * self->failed / rest);
  }
  return try_start(self, start);
}

// Searches from a narrow component inside a wide one, which no split of the ordered failures would give.
static lt_status try_nested(search *self, double from, double to) {
  lt_maximum start = {{0}, 0};
  size_t count = self->mixture.components;
  for (size_t j = 0; j < count; j++) {
    bool is_last = j + 1 == count;
    start_component(self, j, j == 0 ? from : 0, j == 0 ? to : is_last ? 1 : 0.25, 1, start.theta);
    if (!is_last) start.theta[count * lt_component_order(&self->mixture) + j] = log(0.4 * self->failed / self->units);
  }
  return try_start(self, start);
}

// Searches for a limited failure population from four starts. They range from one in which nearly all the defective
// units have already failed, to one in which few have.
static lt_status try_limited(search *self) {
  for (int start = 0; start < 4; start++) {
    lt_maximum guess = {{0}, 0};
    double share = fmin(0.95, self->failed / self->units * pow(2.5, start) * 1.05);
    start_component(self, 0, 0, 1, 1 + 0.3 * start, guess.theta);
    guess.theta[0] += 0.3 * start * (self->y[self->failures - 1] - self->y[0]) / 3;
    guess.theta[lt_component_order(&self->mixture)] = log(share / (1 - share));
    LT_TRY(try_start(self, guess));
  }
  return LT_OK;
}

static lt_status try_starts(search *self) {
  if (self->mixture.is_limited) return try_limited(self);
  for (size_t i = 0; i < CUT_COUNT; i++) {
    LT_TRY(lt_poll(self->context, NAN));
    if (self->mixture.components == 2) LT_TRY(try_cuts(self, (double[]){0, CUTS[i], 1}, 1));
    if (self->mixture.components == 2 && i % 2) LT_TRY(try_cuts(self, (double[]){0, CUTS[i], 1}, 2.5));
    for (size_t k = i + 1; k < CUT_COUNT && self->mixture.components == 3; k++)
      LT_TRY(try_cuts(self, (double[]){0, CUTS[i], CUTS[k], 1}, 1));
  }
  for (int i = 0; i < 3; i++) LT_TRY(try_nested(self, 0.1 + 0.3 * i, 0.4 + 0.3 * i));
  return LT_OK;
}

static lt_status order_failures(search *self) {
  const lt_data *data = self->mixture.data;
  self->y = lt_doubles(self->context, 2 * lt_rows(data));
  if (!self->y) return LT_NO_MEMORY;
  self->weight = self->y + lt_rows(data);
  for (size_t row = 0; row < lt_rows(data); row++) {
    double middle = (data->time[row] + lt_row_span(data, row).to) / 2;
    if (isinf(middle)) continue;
    self->y[self->failures] = self->mixture.family->logarithmic ? log(middle) : middle;
    self->weight[self->failures++] = data->count[row];
  }
  gsl_sort2(self->y, 1, self->weight, 1, self->failures);
  self->failed = lt_failed(data);
  self->units = lt_units(data);
  return self->failures ? LT_OK : LT_NO_FAILURE;
}

static void sort_components(const lt_mixture *mixture, double *theta) {
  size_t count = mixture->components, order = lt_component_order(mixture), by_median[LT_MAX_COMPONENTS];
  double medians[LT_MAX_COMPONENTS], old[LT_MAX_ORDER];
  lt_life_parts parts;
  memcpy(old, theta, sizeof old);
  lt_mixture_life(mixture, old, &parts);
  for (size_t j = 0; j < count; j++) medians[j] = lt_quantile(&parts.lives[j], lt_tails_of(0.5));
  gsl_sort_index(by_median, medians, 1, count);
  for (size_t j = 0; j < count && !mixture->is_limited; j++) {
    memcpy(theta + order * j, old + order * by_median[j], order * sizeof(double));
    if (j + 1 < count)
      theta[order * count + j] = parts.log_shares[by_median[j]] - parts.log_shares[by_median[count - 1]];
  }
}

lt_status lt_search_mixture(lt_context *context, lt_mixture *mixture, const lt_location_scale *single, bool is_rough,
                            lt_maximum *estimate) {
  lt_data thinned;
  mixture->least_width = LT_LEAST_WIDTH * lt_width_of(single);
  search self = {.context = context, .mixture = *mixture, .single = single};
  LT_TRY(lt_thin_rows(context, mixture->data, SEARCHED_ROWS, &thinned));
  self.mixture.is_searched = true;
  lt_mixture whole = self.mixture;
  self.mixture.data = &thinned;
  for (size_t i = 0; i < POLISHED; i++) self.best[i].log_likelihood = -INFINITY;
  LT_TRY(order_failures(&self));
  LT_TRY(try_starts(&self));
  lt_model model = lt_model_of_mixture(&whole);
  bool is_whole = lt_rows(&thinned) == lt_rows(mixture->data);
  model.objective.most_steps = is_rough ? 1 : START_STEPS;
  estimate->log_likelihood = -INFINITY;
  for (size_t i = 0; i < (is_whole || is_rough ? 1 : POLISHED) && isfinite(self.best[i].log_likelihood); i++) {
    lt_maximum *own = &self.best[i];
    lt_status status = is_whole ? LT_OK : lt_maximize(context, &model.objective, own->theta, &own->log_likelihood);
    if (lt_is_fatal(status)) return status;
    if ((status == LT_OK || is_rough) && own->log_likelihood > estimate->log_likelihood) *estimate = *own;
  }
  if (isinf(estimate->log_likelihood)) return self.has_spike ? LT_SPREAD_VANISHES : LT_NO_CONVERGENCE;
  sort_components(mixture, estimate->theta);
  return LT_OK;
}

lt_status lt_test_mixture(lt_context *context, const lt_mixture *mixture, const lt_location_scale *single, double gain,
                          uint64_t seed, double *p_value) {
  lt_random random = lt_random_stream(seed, 0);
  lt_life life = lt_life_of(single);
  lt_mixture searched = *mixture;
  searched.is_searched = true;
  lt_model model = lt_model_of_mixture(&searched), replica = model;
  LT_TRY(model.type->open_replicas(context, &model, &random, &replica, 1));
  lt_mixture *copy = replica.self;
  const lt_block *mark = context->blocks;
  size_t drawn = 0, reached = 0;
  for (; drawn < TEST_RESAMPLES && reached < ENOUGH_REACHED; drawn++) {
    lt_estimate plain;
    lt_maximum found;
    lt_draw_replica_of(copy->scheme, &life, &random, copy->replica);
    lt_status status = lt_fit(&copy->replica->fitter, NULL, &plain);
    if (status == LT_OK) status = lt_search_mixture(context, copy, &plain.life, false, &found);
    if (lt_is_fatal(status)) return status;
    reached += status == LT_OK && found.log_likelihood - plain.log_likelihood >= gain;
    lt_release(context, mark);
  }
  *p_value = reached == ENOUGH_REACHED ? (double)reached / (double)drawn : (double)(reached + 1) / (double)(drawn + 1);
  return LT_OK;
}
