// The repairs to come under a power law, with the error of its fit. At a known shape, their number has a negative
// binomial law, once the level's error is allowed for. Those laws are averaged over a grid of shapes, each weighted by
// its profile likelihood. That is the predictive law under a flat prior on the level and on the shape's logarithm.
#include "repair/power_law.h"

enum { GRID = 65 };
// The grid reaches this many standard errors to each side of the estimate.
static const double REACH = 7;
static const double LARGEST_EXACT = 500, LARGEST_COUNT = 1e15;

typedef struct {
  size_t shapes;
  double size;                         // of each negative binomial law
  double weight[GRID], log_odds[GRID]; // the odds are the exposure to come, over that so far
} predictive_law;

static double log_odds_at(const lt_repair_sums *sums, double horizon, double shape) {
  double further = horizon / sums->greatest_age, log_last = log1p(further), sum = 0;
  for (const lt_shared_end *end = sums->end; end < sums->end + sums->ends; end++) {
    double log_to = end->log_age + log1p(further / exp(end->log_age));
    sum += end->systems * exp(lt_log_power_difference(end->log_age - log_last, log_to - log_last, shape));
  }
  return shape * log_last + log(sum / lt_repair_exposure(sums, shape).value);
}

static lt_status weigh_shapes(lt_context *context, lt_model *model, double horizon, predictive_law *law) {
  const lt_repair_sums *sums = &((const lt_power_law *)model->self)->sums;
  LT_TRY(lt_find_model_covariance(context, model));
  const lt_maximum *estimate = &model->solution.estimate;
  double error = fmin(1, sqrt(model->solution.covariance.of[1][1])), total = 0;
  law->shapes = GRID;
  for (size_t i = 0; i < GRID; i++) {
    lt_held_target held = {{.kind = LT_OF_PARAMETER, .argument = 1},
                           estimate->theta[1] + REACH * error * (2 * (double)i / (GRID - 1) - 1)};
    lt_maximum found = *estimate;
    LT_TRY(lt_poll(context, NAN));
    LT_TRY(lt_refit(context, model, &held, &found));
    total += law->weight[i] = exp(found.log_likelihood - estimate->log_likelihood);
    law->log_odds[i] = log_odds_at(sums, horizon, exp(held.value));
  }
  for (size_t i = 0; i < GRID; i++) law->weight[i] /= total;
  return LT_OK;
}

// The count is at most k if a gamma variable of the shape k + 1 exceeds the odds times one of the law's size. For a
// large count, the cube roots of both are taken as normal (Paulson's approximation).
static double negative_binomial_cdf(double count, double size, double log_odds) {
  if (count <= LARGEST_EXACT) return exp(lt_binomial_log_cdf(count, size + count, lt_tails_of_log_odds(log_odds)));
  double ratio = exp((fmin(log_odds, 300) + log(size / (count + 1))) / 3), own = 1 / (9 * (count + 1));
  double other = 1 / (9 * size);
  return erfc((ratio * (1 - other) - (1 - own)) / sqrt(2 * (own + ratio * ratio * other))) / 2;
}

static double chance_up_to(const predictive_law *law, double count) {
  double sum = 0;
  for (size_t i = 0; i < law->shapes; i++)
    sum += law->weight[i] * negative_binomial_cdf(count, law->size, law->log_odds[i]);
  return sum;
}

// The least count whose chance reaches the wanted one. It is infinite if no count that can be told does.
static double count_at(const predictive_law *law, double wanted) {
  double too_few = -1, enough = 1;
  while (!(chance_up_to(law, enough) >= wanted)) {
    if (enough > LARGEST_COUNT) return INFINITY;
    too_few = enough;
    enough *= 2;
  }
  while (enough - too_few > 1) {
    double middle = floor((too_few + enough) / 2);
    *(chance_up_to(law, middle) >= wanted ? &enough : &too_few) = middle;
  }
  return enough;
}

lt_status lt_forecast_repairs(lt_context *context, lt_model *model, double horizon, double tail,
                              lt_repair_forecast *forecast) {
  const lt_power_law *fitted = model->self;
  const lt_repair_sums *sums = &fitted->sums;
  LT_TRY(lt_find_estimate(context, model));
  double shape = isnan(fitted->fixed_shape) ? exp(model->solution.estimate.theta[1]) : fitted->fixed_shape;
  // Watching to a set age ends some way towards the next repair. Half a repair allows for that, as in Jeffreys' prior.
  double size = sums->repairs + (sums->end[sums->ends - 1].stopping_repair > 0 ? 0 : 0.5);
  predictive_law law = {1, size, {1}, {log_odds_at(sums, horizon, shape)}};
  forecast->expected = sums->repairs * exp(law.log_odds[0]);
  if (isnan(fitted->fixed_shape)) LT_TRY(weigh_shapes(context, model, horizon, &law));
  forecast->bound[0] = count_at(&law, tail);
  forecast->bound[1] = count_at(&law, 1 - tail);
  return LT_OK;
}
