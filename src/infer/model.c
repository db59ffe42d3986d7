#include "infer/model.h"

#include "solve/constrained.h"
#include "solve/safeguarded.h"

#include <string.h>

// A refit starts near its answer, so one that takes more steps than this is following a ridge. The data's own fit
// follows it further than a replica's, since a bound must have more digits than a simulated root.
enum { REPLICA_STEPS = 60, REFIT_STEPS = 200 };

lt_status lt_find_estimate(const lt_context *context, lt_model *model) {
  lt_maximum *estimate = &model->solution.estimate;
  if (model->solution.has_estimate) return LT_OK;
  LT_TRY(model->type->refit ? model->type->refit(context, model->self, NULL, estimate)
                            : lt_maximize(context, &model->objective, estimate->theta, &estimate->log_likelihood));
  model->solution.has_estimate = true;
  return LT_OK;
}

lt_status lt_find_model_covariance(const lt_context *context, lt_model *model) {
  lt_solution *solution = &model->solution;
  if (solution->has_covariance) return LT_OK;
  LT_TRY(lt_find_estimate(context, model));
  LT_TRY(lt_find_covariance(&model->objective, solution->estimate.theta, &solution->covariance));
  solution->has_covariance = true;
  return LT_OK;
}

double lt_working_value(const lt_model *model, const lt_target *target, const double *theta) {
  if (target->kind == LT_OF_PARAMETER) return theta[(size_t)target->argument];
  if (!lt_is_of_life(target)) return model->type->value(model->self, target, theta);
  lt_life life = model->type->life(model->self, theta);
  return lt_life_value(target, &life, model->scales);
}

typedef struct {
  const lt_model *model;
  const lt_target *target;
} model_target;

static double target_value(const void *data, const double *theta) {
  const model_target *self = data;
  return lt_working_value(self->model, self->target, theta);
}

double lt_standard_error(const lt_model *model, const lt_target *target) {
  lt_quantity quantity = {target_value, &(model_target){model, target}};
  return lt_delta_error(&model->solution.covariance, &quantity, model->solution.estimate.theta);
}

// Holding the p quantile at time t is the same as holding the reliability at t at 1 - p, and a reliability can be
// computed without a search.
static lt_held_target as_reliability(const lt_model *model, const lt_held_target *held) {
  if (held->target.kind != LT_OF_QUANTILE) return *held;
  return (lt_held_target){
      {.kind = LT_OF_RELIABILITY, .argument = lt_natural_value(&held->target, model->scales, held->value)},
      model->scales.paper->quantile(lt_tails_of(held->target.argument), 0)};
}

lt_status lt_refit(const lt_context *context, const lt_model *model, const lt_held_target *held, lt_maximum *found) {
  if (model->type->refit) return model->type->refit(context, model->self, held, found);
  lt_objective objective = model->objective;
  objective.most_steps = model->is_replica ? REPLICA_STEPS : REFIT_STEPS;
  if (!held)
    return (model->is_replica ? lt_maximize_roughly : lt_maximize)(context, &objective, found->theta,
                                                                   &found->log_likelihood);
  lt_held_target constraint = as_reliability(model, held);
  lt_quantity quantity = {target_value, &(model_target){model, &constraint.target}};
  lt_status status = lt_maximize_holding(context, &objective, &model->solution.covariance, &quantity, constraint.value,
                                         model->is_replica, found->theta, &found->log_likelihood);
  // A start that has no likelihood does not show that no other point has one.
  return status == LT_INFEASIBLE ? LT_NO_CONVERGENCE : status;
}

lt_status lt_draw_estimates(lt_context *context, lt_model *model, bool is_large, lt_draws *draws) {
  LT_TRY(lt_find_estimate(context, model));
  if (model->type->draw && !is_large) return model->type->draw(context, model, draws);
  LT_TRY(lt_find_model_covariance(context, model));
  lt_covariance factors = model->solution.covariance;
  lt_random random = lt_random_stream(draws->seed, 0);
  const double *centre = model->solution.estimate.theta;
  if (!lt_cholesky(factors.of, factors.order, 0)) return LT_NO_CONVERGENCE;
  for (size_t i = 0; i < draws->count; i++) {
    double *theta = draws->theta + i * model->parameters;
    memcpy(theta, centre, model->parameters * sizeof(double));
    lt_draw_parameters(&factors, centre, &random, theta);
  }
  return LT_OK;
}
