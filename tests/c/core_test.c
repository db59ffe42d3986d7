#include "check.h"
#include "distribution/location_scale.h"
#include "fit/regression.h"
#include "sequential/outlook.h"
#include "sequential/walk.h"

#include <gsl/gsl_errno.h>

// Against central differences, for each kernel and each kind of row: exact, suspended, left, wide and narrow.
static void derivatives_of_the_likelihood_are_right(void) {
  const lt_kernel *kernels[] = {&lt_smallest_extreme_kernel, &lt_largest_extreme_kernel, &lt_normal_kernel,
                                &lt_logistic_kernel, &lt_log_gamma_kernel};
  const double y[] = {-0.8, 0.5, 1.1, -INFINITY, -0.2, 0.3}, upper[] = {-0.5, 0.9, 0.30001},
               weight[] = {1, 2, 3, 1, 2, 1};
  const double x[] = {1, -1, 0.5, 0.2, -0.7, 0.1}, step = 1e-5;
  for (int k = 0; k < 5; k++) {
    lt_regression rows = {NULL, kernels[k], 2.5, 2, 1, 3, 1, y, upper, weight, {x}, .exact_weight = 3, .thinning = 1};
    lt_objective objective = lt_regression_objective(&rows);
    lt_score score, above, below;
    objective.score(&rows, (double[]){1.3, 0.2, -0.4}, &score);
    for (int i = 0; i < 3; i++) {
      double theta[] = {1.3, 0.2, -0.4};
      theta[i] += step;
      objective.score(&rows, theta, &above);
      theta[i] -= 2 * step;
      objective.score(&rows, theta, &below);
      CHECK_NEAR((above.value - below.value) / (2 * step), score.gradient[i], 1e-7);
      for (int j = 0; j <= i; j++)
        CHECK_NEAR((below.gradient[j] - above.gradient[j]) / (2 * step), score.information[i][j], 1e-6);
    }
  }
}

static lt_hypotheses normal_pair(double distance) {
  lt_location_scale h0 = lt_family_member(lt_family_named("normal"), 0, 1, 0),
                    h1 = lt_family_member(h0.family, distance, 1, 0);
  return (lt_hypotheses){lt_life_of(&h0), lt_life_of(&h1)};
}

// For normal means d apart, the increment under h0 is normal with mean -d^2 / 2 and variance d^2.
static void jumps_keep_the_mean_and_variance_on_a_coarse_lattice(void) {
  lt_context context = plain_context(1);
  lt_hypotheses pair = normal_pair(0.1);
  lt_increment law;
  lt_jumps jumps = {.least = 1};
  CHECK(lt_make_increment(&context, &pair, &pair.h0, &law) == LT_OK &&
        lt_make_jumps(&context, &law, 0.08, 50, &jumps) == LT_OK);
  double mean = 0, square = 0;
  for (ptrdiff_t jump = jumps.least; jump <= jumps.most; jump++) {
    mean += jumps.weight[jump] * 0.08 * (double)jump;
    square += jumps.weight[jump] * pow(0.08 * (double)jump, 2);
  }
  CHECK_NEAR(-0.005, mean, 1e-10);
  CHECK_NEAR(0.01, square - mean * mean, 1e-8);
  CHECK_NEAR(erfc(1.05 / M_SQRT2) / 2, lt_increment_exits(&law, 0.1, 0.1).above, 2e-6);
  lt_release(&context, NULL);
}

static void the_toeplitz_solution_is_the_limit_of_the_forward_walk(void) {
  lt_context context = plain_context(1);
  lt_hypotheses pair = normal_pair(0.5);
  lt_increment law;
  lt_corridor corridor;
  lt_performance walked;
  lt_rule rule = {&(lt_bounds){-2, 3}, 1, 0, 0};
  CHECK(lt_make_increment(&context, &pair, &pair.h1, &law) == LT_OK &&
        lt_solve_corridor(&context, &law, 5, 200, &corridor) == LT_OK);
  CHECK(lt_walk_forward(&context, &rule, &law, 200, 1e-14, 1e10, &walked) == LT_OK);
  CHECK_NEAR(walked.accept, lt_corridor_performance(&corridor, 3).accept, 1e-11);
  CHECK_NEAR(walked.units, lt_corridor_performance(&corridor, 3).units, 1e-9);
  lt_release(&context, NULL);
}

// Of the 24 orders of four times, 1 has no inversion, 3 have one and 5 have two.
static void the_trend_test_counts_inversions(void) {
  CHECK_NEAR(1.0 / 24, lt_trend_p_value((double[]){1, 2, 3, 4}, 4), 1e-15);
  CHECK_NEAR(9.0 / 24, lt_trend_p_value((double[]){2, 1, 4, 3}, 4), 1e-15);
}

int main(void) {
  gsl_set_error_handler_off();
  RUN(derivatives_of_the_likelihood_are_right);
  RUN(jumps_keep_the_mean_and_variance_on_a_coarse_lattice);
  RUN(the_toeplitz_solution_is_the_limit_of_the_forward_walk);
  RUN(the_trend_test_counts_inversions);
  return failed_tests;
}
