// The computed law of a sample's log mean and log deviation, against a simulation with GSL's generator.
#include "check.h"
#include "process/control_limits.h"
#include "process/sample_law.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_math.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics_double.h>

static void computed_limits_have_their_false_alarms(void) {
  enum { UNITS = 40, RUNS = 100000 };
  const double rate = 0.04, error = sqrt(rate / RUNS);
  lt_context context = plain_context(1);
  gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
  for (int is_upper = 0; is_upper < 2; is_upper++) {
    lt_control_limits limits = {0};
    double by_mean = 0, by_sd = 0, by_either = 0;
    CHECK(lt_compute_control_limits(&context, &(lt_chart_request){UNITS, rate, is_upper, 1}, &limits) == LT_OK);
    for (int run = 0; run < RUNS; run++) {
      double z[UNITS];
      for (int i = 0; i < UNITS; i++) z[i] = log(gsl_ran_exponential(random, 1));
      bool mean_signals = (gsl_stats_mean(z, 1, UNITS) > limits.mean) == is_upper;
      bool sd_signals = gsl_stats_sd(z, 1, UNITS) > limits.sd;
      by_mean += mean_signals;
      by_sd += sd_signals;
      by_either += mean_signals || sd_signals;
    }
    CHECK_NEAR(rate, by_either / RUNS, 4 * error);
    CHECK_NEAR(by_mean / RUNS, by_sd / RUNS, 4 * error);
  }
  gsl_rng_free(random);
  lt_release(&context, NULL);
}

// E s^2 is the variance, pi^2 / 6, and Var s^2 = (kurtosis - (n - 3) / (n - 1)) variance^2 / n, with a kurtosis of 5.4.
// The second rests on the far tail. Both are integrals of the chance that s^2 exceeds each value.
static void the_sample_variance_has_its_known_moments(void) {
  const size_t sizes[] = {40, 1000};
  const double variance = M_PI * M_PI / 6, step = 0.04;
  lt_context context = plain_context(1);
  for (int i = 0; i < 2; i++) {
    lt_sample_law law;
    double n = (double)sizes[i], mean = step / 2, square = step * step / 6;
    CHECK(lt_find_sample_law(&context, sizes[i], &law) == LT_OK);
    for (int node = 1; node < 600; node++) {
      double above = 1 - lt_sample_chance(&law, INFINITY, sqrt(node * step));
      mean += step * above;
      square += 2 * node * step * step * above;
    }
    CHECK_NEAR(variance, mean, 1e-8);
    CHECK_NEAR((5.4 - (n - 3) / (n - 1)) * variance * variance / n, square - mean * mean, 1e-7);
  }
  lt_release(&context, NULL);
}

int main(void) {
  gsl_set_error_handler_off();
  RUN(computed_limits_have_their_false_alarms);
  RUN(the_sample_variance_has_its_known_moments);
  return failed_tests;
}
