// The integral of the strength's CDF over the stress's probability, in log odds. The breaks hold the quantiles of
// both distributions, so neither can hide between two nodes however narrow it is beside the other.
#include "process/stress_strength.h"

#include "distribution/location_scale.h"
#include "numeric/integrate.h"

#include <gsl/gsl_sort_double.h>

enum { MARKS = 241 };

typedef struct {
  lt_life stress, strength; // counted from the stress's minimum
  bool failure;
} interference;

static double integrand(double log_odds, void *data) {
  const interference *self = data;
  lt_tails p = lt_tails_of_log_odds(log_odds), strength = lt_tails_at_quantile(&self->strength, &self->stress, p);
  return exp(p.log_lower + p.log_upper + (self->failure ? strength.log_lower : strength.log_upper));
}

lt_status lt_stress_strength(const lt_life *stress, const lt_life *strength, double *failure, double *reliability) {
  lt_life lives[] = {*stress, *strength};
  lt_count_from_minimum_life(lives, 2);
  interference self = {lives[0], lives[1], true};
  double breaks[2 * MARKS];
  size_t count = MARKS;
  lt_log_odds_breaks(breaks, MARKS);
  for (size_t i = 0; i < MARKS; i++) {
    lt_tails p = lt_tails_at_quantile(&self.stress, &self.strength, lt_tails_of_log_odds(breaks[i]));
    if (fabs(p.log_lower - p.log_upper) < breaks[MARKS - 1]) breaks[count++] = p.log_lower - p.log_upper;
  }
  gsl_sort(breaks, 1, count);
  LT_TRY(lt_integrate(integrand, &self, breaks, count, failure));
  self.failure = false;
  LT_TRY(lt_integrate(integrand, &self, breaks, count, reliability));
  if (*failure < *reliability)
    *reliability = 1 - *failure;
  else
    *failure = 1 - *reliability;
  return LT_OK;
}
