#include "infer/target.h"

lt_scales lt_family_scales(const lt_family *family) {
  return (lt_scales){lt_paper_kernel(family), family->logarithmic ? LT_LOG_TIME : LT_LINEAR_TIME};
}

lt_scales lt_general_scales(bool may_be_negative) {
  return (lt_scales){&lt_smallest_extreme_kernel, may_be_negative ? LT_ASINH_TIME : LT_LOG_TIME};
}

lt_tails lt_working_tails(lt_scales scales, double z) {
  if (isinf(z)) return z < 0 ? (lt_tails){-INFINITY, 0} : (lt_tails){0, -INFINITY};
  return scales.paper->tails(z, 0);
}

double lt_life_value(const lt_target *target, const lt_life *life, lt_scales scales) {
  if (target->kind == LT_OF_RELIABILITY) return scales.paper->quantile(lt_log_tails(life, target->argument), 0);
  double time =
      target->kind == LT_OF_MEAN ? lt_life_moments(life).mean : lt_quantile(life, lt_tails_of(target->argument));
  if (scales.time == LT_LINEAR_TIME) return time;
  return scales.time == LT_LOG_TIME ? log(time) : asinh(time);
}

double lt_natural_value(const lt_target *target, lt_scales scales, double working) {
  if (target->kind == LT_OF_RELIABILITY) return exp(lt_working_tails(scales, working).log_upper);
  if (!lt_is_of_life(target) || scales.time == LT_LINEAR_TIME) return working;
  return scales.time == LT_LOG_TIME ? exp(working) : sinh(working);
}
