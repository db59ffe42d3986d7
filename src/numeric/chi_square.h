// Tests whose statistic is a chi-square in large samples.
#ifndef LT_CHI_SQUARE_H
#define LT_CHI_SQUARE_H

#include "numeric/special.h"

// No degree of freedom means that the data allow no test.
typedef struct {
  double statistic, degrees, p_value;
} lt_ratio_test;

static inline lt_ratio_test lt_chi_square_test(double statistic, double degrees) {
  if (!(degrees >= 1 && isfinite(statistic))) return (lt_ratio_test){0};
  if (statistic <= 0) return (lt_ratio_test){0, degrees, 1};
  return (lt_ratio_test){statistic, degrees, exp(lt_gamma_tails(log(statistic / 2), degrees / 2, NULL).log_upper)};
}

#endif
