#include "exposure/planning.h"

#include "exposure/estimate.h"
#include "solve/inference.h"

#include <math.h>

// Up to this many steps, each has its own quadrature, since the score jumps between them. Past that the range of
// probability is cut evenly.
enum { MOST_PIECES = 40 };

static void true_parameters(const lt_exposure_model *model, double *theta) {
  theta[0] = model->fixed.mu;
  theta[1] = log(lt_spread(&model->fixed));
  for (size_t j = 0; j < model->relation.terms; j++)
    theta[lt_first_slope(model) + j] = model->relation.term[j].coefficient;
}

static double log_quantile(const void *data, const double *theta) {
  const lt_exposure_plan *plan = data;
  lt_life life = lt_life_at_use(&plan->model, theta);
  return log(lt_quantile(&life, lt_tails_of(plan->quantile)));
}

// Fills `data` with the nodes of a quadrature as failure times, each with its weight as its count. The observed
// information of these artificial data is the expected information of the test.
static void fill_expected(const lt_exposure_plan *plan, size_t level, const lt_life *life, lt_data *data) {
  const lt_clock *clock = &plan->model.levels[level].clock;
  bool by_steps = !clock->profile.repeats && clock->profile.count <= MOST_PIECES;
  size_t pieces = by_steps ? clock->profile.count : MOST_PIECES, row = 0;
  double failing = exp(lt_log_tails(life, plan->test_time).log_lower), from = 0;
  for (size_t piece = 1; piece <= pieces; piece++) {
    double to = by_steps && piece < pieces
                    ? fmin(failing, exp(lt_log_tails(life, clock->profile.steps[piece].start).log_lower))
                    : failing * (double)piece / (double)pieces;
    for (int i = 0; i < LT_RULE_NODES && to > from; i++) {
      data->time[row] = lt_quantile(life, lt_tails_of(from + (to - from) * clock->rule.node[i]));
      data->count[row] = plan->units[level] * (to - from) * clock->rule.weight[i];
      row += data->time[row] > 0 && isfinite(data->time[row]);
    }
    from = to;
  }
  data->exact = row;
  data->suspended = failing < 1;
  data->time[row] = plan->test_time;
  data->count[row] = plan->units[level] * (1 - failing);
}

// Each level gets room for its units, or else for its quadrature.
static lt_data *make_room(lt_context *context, const lt_exposure_plan *plan, bool for_units) {
  lt_data *data = lt_alloc(context, plan->model.count, sizeof(lt_data));
  for (size_t i = 0; data && i < plan->model.count; i++) {
    data[i] =
        (lt_data){.exact = for_units ? (size_t)plan->units[i] : (size_t)MOST_PIECES * LT_RULE_NODES, .suspended = 1};
    if (lt_data_alloc(context, &data[i]) != LT_OK) return NULL;
    data[i].exact = data[i].suspended = 0;
    plan->model.levels[i].data = &data[i];
  }
  return data;
}

lt_status lt_exposure_variance(lt_context *context, const lt_exposure_plan *plan, double *variance, double *failing) {
  double theta[LT_MAX_ORDER] = {0};
  lt_data *data = make_room(context, plan, false);
  if (!data) return LT_NO_MEMORY;
  true_parameters(&plan->model, theta);
  for (size_t i = 0; i < plan->model.count; i++) {
    lt_exposed_life parts;
    lt_life life = lt_level_life(&plan->model, i, theta, &parts);
    fill_expected(plan, i, &life, &data[i]);
    failing[i] = exp(lt_log_tails(&life, plan->test_time).log_lower);
  }
  lt_objective objective = lt_exposure_objective(&plan->model);
  lt_covariance covariance;
  *variance = INFINITY;
  if (lt_find_covariance(&objective, theta, &covariance) != LT_OK) return LT_OK;
  // The differences must be small in the parameters themselves, however few the units are.
  for (size_t i = 0; i < covariance.order; i++)
    covariance.step[i] = fmin(covariance.step[i], 1e-4 * (1 + fabs(theta[i])));
  double error = lt_delta_error(&covariance, &(lt_quantity){log_quantile, plan}, theta);
  if (isfinite(error)) *variance = error * error;
  return LT_OK;
}

static void draw_level(const lt_life *life, double units, double test_time, lt_random *random, lt_data *data) {
  lt_sample(life, random, data->time, (size_t)units);
  data->exact = 0;
  for (size_t unit = 0; unit < (size_t)units; unit++) {
    data->count[data->exact] = 1;
    data->time[data->exact] = data->time[unit];
    data->exact += data->time[unit] <= test_time;
  }
  data->suspended = units > (double)data->exact;
  data->time[data->exact] = test_time;
  data->count[data->exact] = units - (double)data->exact;
}

lt_status lt_simulate_exposure(lt_context *context, const lt_exposure_plan *plan, size_t runs, uint64_t seed,
                               lt_plan_simulation *result) {
  double theta[LT_MAX_ORDER] = {0}, fitted = 0, sum = 0, squares = 0;
  lt_data *data = make_room(context, plan, true);
  lt_random random = lt_random_stream(seed, 0);
  if (!data) return LT_NO_MEMORY;
  true_parameters(&plan->model, theta);
  double truth = log_quantile(plan, theta);
  for (size_t run = 0; run < runs; run++) {
    LT_TRY(lt_poll(context, (double)run / (double)runs));
    for (size_t i = 0; i < plan->model.count; i++) {
      lt_exposed_life parts;
      lt_life life = lt_level_life(&plan->model, i, theta, &parts);
      draw_level(&life, plan->units[i], plan->test_time, &random, &data[i]);
    }
    lt_exposure_estimate estimate;
    lt_status status = lt_estimate_exposure(context, &plan->model, &estimate);
    if (lt_is_fatal(status)) return status;
    if (status != LT_OK) continue;
    double error = log_quantile(plan, estimate.theta) - truth;
    fitted++;
    sum += error;
    squares += error * error;
  }
  *result = lt_summarize_errors(runs, fitted, sum, squares);
  return LT_OK;
}
