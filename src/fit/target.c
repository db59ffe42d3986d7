#include "fit/target.h"

static double weighted_slopes(const lt_target *target, const lt_estimate *estimate) {
  double sum = target->argument;
  for (size_t j = 0; j < LT_MAX_TERMS; j++)
    if (target->weight[j] != 0) sum += target->weight[j] * estimate->slope[j];
  return sum;
}

double lt_family_value(const lt_target *target, const lt_estimate *estimate) {
  lt_life life = lt_life_of(&estimate->life);
  switch (target->kind) {
  case LT_OF_MU: return estimate->life.mu;
  case LT_OF_SPREAD: return log(lt_spread(&estimate->life));
  case LT_OF_LOCATION: return estimate->life.location;
  case LT_OF_SLOPE: return estimate->slope[(size_t)target->argument];
  case LT_OF_WEIGHTED_SLOPES: return weighted_slopes(target, estimate);
  default: return lt_life_value(target, &life, lt_family_scales(estimate->life.family));
  }
}

double lt_mu_for(const lt_target *target, const lt_location_scale *life, double value) {
  const lt_family *family = life->family;
  if (target->kind == LT_OF_MU || (target->kind == LT_OF_MEAN && !family->logarithmic)) return value;
  bool is_reliability = target->kind == LT_OF_RELIABILITY;
  double y = is_reliability ? target->argument : value;
  if (family->logarithmic && (is_reliability || life->location > 0))
    y = log(fmax(0, (is_reliability ? y : exp(y)) - life->location));
  if (target->kind == LT_OF_MEAN) return y - family->kernel->moments(life->sigma, life->shape).log_mean;
  if (is_reliability && lt_is_location_scale_family(family)) return y - life->sigma * value;
  return y - life->sigma * lt_standard_quantile(life, is_reliability ? lt_working_tails(lt_family_scales(family), value)
                                                                     : lt_tails_of(target->argument));
}
