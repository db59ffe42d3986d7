// A life of no named family goes through the interface alone, and the analyses take it.
#include "check.h"
#include "distribution/location_scale.h"
#include "distribution/order_statistic.h"
#include "process/stress_strength.h"
#include "sequential/performance.h"
#include "sequential/simulate.h"

#include <gsl/gsl_errno.h>

// The life with F(t) = t^k from 0 to 1, where `parts` points at k.
static double power_of(const lt_life *life) { return *(const double *)life->parts; }

static lt_tails tails(const lt_life *life, double t) {
  double log_lower = power_of(life) * log(fmax(0, fmin(1, t)));
  return (lt_tails){log_lower, lt_log1mexp(log_lower)};
}

static double log_pdf(const lt_life *life, double t) {
  return t > 0 && t <= 1 ? log(power_of(life)) + (power_of(life) - 1) * log(t) : -INFINITY;
}

static double quantile(const lt_life *life, lt_tails p) { return exp(p.log_lower / power_of(life)); }
static lt_support support(const lt_life *life) { return (void)life, (lt_support){0, INFINITY}; }

static const lt_life_type power_type = {.tails = tails, .log_pdf = log_pdf, .quantile = quantile, .support = support};
static const lt_life uniform = {&power_type, .parts = &(const double){1}},
                     rising = {&power_type, .parts = &(const double){2}};

// The r-th of n uniform lives is a beta variable with parameters r and n - r + 1.
static void order_statistics_take_any_life(void) {
  lt_moments moments;
  CHECK(lt_order_moments(&uniform, 3, 9, &moments) == LT_OK);
  CHECK_NEAR(0.3, moments.mean, 1e-9);
  CHECK_NEAR(3.0 * 7 / (100 * 11), moments.variance, 1e-9);
  CHECK_NEAR(1 / 0.75, lt_hazard(&uniform, 0.25), 1e-12);
}

// The integral of t^2 over a uniform stress is 1/3.
static void stress_and_strength_take_any_lives(void) {
  double failure, reliability;
  CHECK(lt_stress_strength(&uniform, &rising, &failure, &reliability) == LT_OK);
  CHECK_NEAR(1.0 / 3, failure, 1e-9);
}

// -ln t is exponential with rate k, so this is the test of two exponentials.
static void sequential_tests_take_any_lives(void) {
  lt_context context = plain_context(2);
  const lt_family *exponential = lt_family_named("exponential");
  lt_location_scale fast = lt_family_member(exponential, -M_LN2, 1, 0), slow = lt_family_member(exponential, 0, 1, 0);
  lt_hypotheses pairs[] = {{rising, uniform}, {lt_life_of(&fast), lt_life_of(&slow)}};
  lt_rule rule = {&(lt_bounds){-2, 3}, 1, 0, 0};
  lt_performance found[2] = {0};
  lt_simulation simulated;
  for (int i = 0; i < 2; i++) {
    lt_increment law;
    CHECK(lt_make_increment(&context, &pairs[i], &pairs[i].h1, &law) == LT_OK &&
          lt_rule_performance(&context, &rule, &law, false, &found[i]) == LT_OK);
  }
  CHECK_NEAR(found[1].accept, found[0].accept, 1e-5);
  CHECK(lt_simulate_rule(&context, &pairs[0], &rule, &uniform, 40000, 1, &simulated) == LT_OK);
  CHECK_NEAR(found[1].accept, simulated.performance.accept, 4 * simulated.performance.error);
  lt_release(&context, NULL);
}

int main(void) {
  gsl_set_error_handler_off();
  RUN(order_statistics_take_any_life);
  RUN(stress_and_strength_take_any_lives);
  RUN(sequential_tests_take_any_lives);
  return failed_tests;
}
