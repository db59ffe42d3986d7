// Tests on the histories of repairable systems: whether the rate of repairs has a trend, whether a power law fits, and
// whether the systems are alike. A figure that the data do not allow is NaN.
#ifndef LT_REPAIR_CHECKS_H
#define LT_REPAIR_CHECKS_H

#include "numeric/chi_square.h"
#include "repair/histories.h"

#include <stdint.h>

// Both tests take each system's number of repairs as given, so the systems may each have a steady rate of their own.
typedef struct {
  double laplace, laplace_p_value; // standard normal under a steady rate, and positive if the rate rises
  lt_ratio_test military;          // that of MIL-HDBK-189, with a two-sided p-value. It is small if the rate rises.
  double unbiased_shape;           // Crow's, which rests on the same sums
  lt_ratio_test equal_shapes;      // Bartlett's test that all systems have one shape
} lt_trend;

lt_status lt_test_trend(lt_context *context, const lt_histories *histories, lt_trend *trend);

// Tests whether the systems' numbers of repairs scatter more than a Poisson process with this shape allows.
lt_status lt_test_equal_rates(lt_context *context, const lt_histories *histories, double shape, lt_ratio_test *test);

// Cramér-von Mises' test of the power law, as Crow applies it, with a simulated p-value. It needs the ages of repairs.
lt_status lt_cramer_von_mises(lt_context *context, const lt_histories *histories, uint64_t seed, lt_ratio_test *test);

// Pearson's test of the power law for counts by interval. Intervals are joined until each expects 5 repairs.
lt_status lt_test_interval_counts(lt_context *context, const lt_histories *histories, double shape,
                                  lt_ratio_test *test);

#endif
