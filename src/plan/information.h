// The expected information of a censored life test, for a location-scale family with a known minimum life.
#ifndef LT_INFORMATION_H
#define LT_INFORMATION_H

#include "fit/model.h"

// sigma^2 times the information about (mu, sigma) in one unit, and the chance that it fails.
typedef struct {
  double mu_mu, mu_sigma, sigma_sigma, failing;
} lt_information;

// For a unit censored at the standardised life `limit`, which may be infinite.
lt_status lt_unit_information(const lt_kernel *kernel, double limit, lt_information *information);

typedef struct {
  double x[LT_MAX_TERMS]; // the terms, zero at use
  double units;
  lt_information information;
} lt_test_level;

// The large-sample variance of y at a quantile of the life at use; infinite if the levels cannot estimate it.
double lt_quantile_variance(const lt_location_scale *life, double quantile, const lt_test_level *levels, size_t count,
                            size_t terms);

// Sets each level's units to its share in the plan of least variance, by Titterington's multiplicative algorithm.
void lt_best_shares(const lt_location_scale *life, double quantile, lt_test_level *levels, size_t count, size_t terms);

#endif
