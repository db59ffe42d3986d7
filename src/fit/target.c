#include "fit/target.h"

lt_tails lt_working_tails(const lt_family *family, double z) {
  if (isinf(z)) return z < 0 ? (lt_tails){-INFINITY, 0} : (lt_tails){0, -INFINITY};
  return lt_paper_kernel(family)->tails(z, 0);
}

double lt_weighted_slopes(const lt_target *target, const lt_estimate *estimate) {
  double sum = target->argument;
  for (size_t j = 0; j < LT_MAX_TERMS; j++)
    if (target->weight[j] != 0) sum += target->weight[j] * estimate->slope[j];
  return sum;
}

double lt_working_value(const lt_target *target, const lt_estimate *estimate) {
  const lt_family *family = estimate->life.family;
  lt_life life = lt_life_of(&estimate->life);
  switch (target->kind) {
  case LT_OF_MU: return estimate->life.mu;
  case LT_OF_SPREAD: return log(lt_spread(&estimate->life));
  case LT_OF_LOCATION: return estimate->life.location;
  case LT_OF_SLOPE: return estimate->slope[(size_t)target->argument];
  case LT_OF_QUANTILE: {
    double time = lt_quantile(&life, lt_tails_of(target->argument));
    return family->logarithmic ? log(time) : time;
  }
  case LT_OF_RELIABILITY: return lt_paper_kernel(family)->quantile(lt_log_tails(&life, target->argument), 0);
  default: return target->function(target, estimate);
  }
}

double lt_natural_value(const lt_target *target, const lt_family *family, double working) {
  if (target->kind == LT_OF_RELIABILITY) return exp(lt_working_tails(family, working).log_upper);
  bool is_logarithm = target->kind == LT_OF_SPREAD || (target->kind == LT_OF_QUANTILE && family->logarithmic);
  return is_logarithm ? exp(working) : working;
}
