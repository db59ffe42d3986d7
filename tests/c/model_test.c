#include "accelerate/levels.h"
#include "check.h"
#include "data/row_terms.h"
#include "distribution/derivatives.h"
#include "fit/fit.h"
#include "fit/interface.h"
#include "fit/likelihood.h"
#include "infer/interval.h"
#include "solve/safeguarded.h"

#include <gsl/gsl_errno.h>

static const char *const FAMILIES[] = {"weibull",     "exponential", "inverse_weibull", "lognormal", "normal",
                                       "loglogistic", "gamma"};

// Exact, suspended, left-censored, wide and narrow rows, three of which entered late.
static double times[] = {2.5, 6, 4, 9, 0, 2, 5}, uppers[] = {3, 8, 5.000001}, counts[] = {1, 2, 1, 3, 1, 2, 1};
static double entries[] = {0, 2, 0, 7, 0, 1.5, 0}, terms[] = {0.3, -0.2, 0.1, 0.5, -0.4, 0, 0.2};

static lt_data mixed_rows(void) {
  return (lt_data){3, 1, 3, times, uppers, counts, .has = {[LT_ENTRY] = true}, .optional = {[LT_ENTRY] = entries}};
}

// Against central differences, and the value against the sum of the lives' own densities and tails.
static void the_general_likelihood_has_the_right_derivatives(void) {
  lt_data data = mixed_rows();
  for (size_t k = 0; k < sizeof FAMILIES / sizeof FAMILIES[0]; k++) {
    lt_family_model model = lt_plain_model(lt_family_named(FAMILIES[k]), &data);
    model.least_gap = model.family->logarithmic ? 0.1 : 0;
    model.x[model.terms++] = terms;
    lt_estimate estimate = {lt_family_member(model.family, 1.1, 1.4, 7 * model.least_gap), {0}, 0};
    lt_likelihood likelihood = lt_likelihood_of(&model, true);
    lt_objective objective = lt_objective_of(&likelihood);
    lt_life life = lt_life_of(&estimate.life);
    double theta[LT_MAX_ORDER], step = 1e-5;
    lt_score score, above, below;
    lt_parameters_of(&likelihood, &estimate, theta);
    objective.score(objective.model, theta, &score);
    CHECK_NEAR(lt_log_likelihood(&life, &data), score.value, 1e-7);
    theta[objective.order - 1 - likelihood.frees_location] = 0.6;
    objective.score(objective.model, theta, &score);
    for (size_t i = 0; i < objective.order; i++) {
      theta[i] += step;
      objective.score(objective.model, theta, &above);
      theta[i] -= 2 * step;
      objective.score(objective.model, theta, &below);
      theta[i] += step;
      CHECK_NEAR((above.value - below.value) / (2 * step), score.gradient[i], 1e-6);
      for (size_t j = 0; j <= i; j++)
        CHECK_NEAR((below.gradient[j] - above.gradient[j]) / (2 * step), score.information[i][j], 1e-6);
    }
  }
}

// Minus Rosenbrock's valley, whose maximum is at (1, 1), and whose Hessian at the start (0, 1) is indefinite.
static void valley(const void *model, const double *theta, lt_score *score) {
  (void)model;
  double x = theta[0], gap = theta[1] - x * x;
  *score = (lt_score){-(1 - x) * (1 - x) - 100 * gap * gap,
                      {2 * (1 - x) + 400 * x * gap, -200 * gap},
                      {{2 - 400 * gap + 800 * x * x}, {-400 * x, 200}}};
}

static void ridge(const void *model, const double *theta, lt_score *score) {
  (void)model;
  *score = (lt_score){-exp(-theta[0]), {exp(-theta[0])}, {{exp(-theta[0])}}};
}

static void the_safeguarded_solver_finds_a_maximum_and_takes_no_ridge_for_one(void) {
  lt_context context = plain_context(1);
  double theta[] = {0, 1}, maximum;
  CHECK(lt_maximize(&context, &(lt_objective){.order = 2, .score = valley}, theta, &maximum) == LT_OK);
  CHECK(fabs(theta[0] - 1) + fabs(theta[1] - 1) + fabs(maximum) < 1e-8);
  CHECK(lt_maximize(&context, &(lt_objective){.order = 1, .score = ridge}, theta, &maximum) == LT_NO_CONVERGENCE);
}

// The exponential's mean is the time at risk over the failures, (2.5 + 2 * 4 + 4 + 3 * 2) / 4, and the variance of its
// logarithm is 1 / 4.
static void late_entry_counts_only_the_time_at_risk(void) {
  lt_context context = plain_context(1);
  lt_data data = mixed_rows();
  data.intervals = 0;
  lt_family_model model = lt_plain_model(lt_family_named("exponential"), &data);
  lt_model opened;
  lt_interval interval;
  lt_interval_request request = {{LT_OF_MU}, LT_BY_FISHER, erfc(M_SQRT1_2) / 2, {true, true}};
  CHECK(lt_open_family_model(&context, &model, &opened) == LT_OK);
  CHECK(lt_find_interval(&context, &opened, &request, &interval) == LT_OK);
  CHECK_NEAR(log(20.5 / 4), interval.estimate, 1e-9);
  CHECK_NEAR(0.5, interval.bound[1] - interval.estimate, 1e-8);
  lt_release(&context, NULL);
}

// With only its likelihood and its life, a model goes through the general solver and a nonlinear constraint.
static void the_bare_interface_gives_the_interval_of_the_fast_path(void) {
  lt_context context = plain_context(1);
  lt_data data = mixed_rows();
  data.has[LT_ENTRY] = false;
  for (size_t k = 0; k < sizeof FAMILIES / sizeof FAMILIES[0]; k++) {
    lt_family_model model = lt_plain_model(lt_family_named(FAMILIES[k]), &data);
    lt_model opened;
    lt_interval fast = {0}, general = {0};
    lt_interval_request request = {{LT_OF_QUANTILE, 0.7}, LT_BY_LIKELIHOOD, 0.025, {true, true}, {NAN, NAN}};
    CHECK(lt_open_family_model(&context, &model, &opened) == LT_OK);
    CHECK(lt_find_interval(&context, &opened, &request, &fast) == LT_OK);
    opened.type = &(lt_model_type){.life = opened.type->life};
    CHECK(lt_find_interval(&context, &opened, &request, &general) == LT_OK);
    CHECK(fast.bound[0] < 0.99 * fast.estimate && fast.bound[1] > 1.01 * fast.estimate);
    for (int side = 0; side < 2; side++) CHECK_NEAR(fast.bound[side], general.bound[side], 1e-5);
  }
  lt_release(&context, NULL);
}

static void optional_columns_cost_nothing_when_absent_and_follow_their_rows(void) {
  lt_context context = plain_context(1);
  lt_data data = {.exact = 3, .stresses = 1};
  CHECK(lt_data_doubles(&data) == 9);
  data.has[LT_GROUP] = true;
  if (lt_data_alloc(&context, &data) != LT_OK) abort();
  CHECK(lt_data_doubles(&data) == 12 && !data.optional[LT_MODE]);
  for (size_t row = 0; row < 3; row++) {
    data.time[row] = data.count[row] = 1;
    data.stress[0][row] = (double)(row % 2);
    data.optional[LT_GROUP][row] = 7 + (double)row;
  }
  lt_level *levels;
  size_t count;
  CHECK(lt_split_levels(&context, &data, &levels, &count) == LT_OK && count == 2);
  CHECK(levels[0].data.optional[LT_GROUP][1] == 9 && levels[1].data.optional[LT_GROUP][0] == 8);
  lt_release(&context, NULL);
}

static void compare_with_jets(void *data, lt_row_block *rows) {
  const lt_location_scale *life = data;
  lt_row_terms terms;
  lt_find_row_terms(life, rows, true, &terms);
  for (size_t i = 0; i < rows->count; i++) {
    double from = rows->from[i] > 0 ? rows->from[i] : -INFINITY;
    lt_jet jet = lt_log_likelihood_jet(life, 0, from, rows->to ? rows->to[i] : rows->is_survival ? INFINITY : from);
    CHECK_NEAR(jet.value, terms.value[i], 1e-11);
    CHECK_NEAR(jet.gradient[LT_BY_MU], terms.mu[i], 1e-10);
    CHECK_NEAR(jet.gradient[LT_BY_LOG_SPREAD], terms.spread[i], 1e-6);
    CHECK_NEAR(jet.hessian[LT_BY_MU][LT_BY_MU], terms.mu_mu[i], 1e-9);
    CHECK_NEAR(jet.hessian[LT_BY_MU][LT_BY_LOG_SPREAD], terms.mu_spread[i], 1e-6);
    CHECK_NEAR(jet.hessian[LT_BY_LOG_SPREAD][LT_BY_LOG_SPREAD], terms.spread_spread[i], 1e-5);
  }
}

// Two failures, two survivors, and three intervals, of which one has no lower end.
static void terms_by_blocks_are_those_of_the_jets(void) {
  const char *const names[] = {"weibull", "inverse_weibull", "lognormal", "loglogistic", "normal", "gamma"};
  lt_data data = {
      2, 2, 3, (double[]){1.1, 3, 0.8, 4, 0, 1, 2.5}, (double[]){1.5, 1.2, 6}, (double[]){1, 1, 1, 1, 1, 1, 1}};
  for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
    lt_location_scale life = lt_family_member(lt_family_named(names[i]), 0.7, 1.4, 0);
    lt_visit_row_blocks(&data, life.family, compare_with_jets, &life);
  }
}

int main(void) {
  gsl_set_error_handler_off();
  RUN(the_general_likelihood_has_the_right_derivatives);
  RUN(the_safeguarded_solver_finds_a_maximum_and_takes_no_ridge_for_one);
  RUN(late_entry_counts_only_the_time_at_risk);
  RUN(the_bare_interface_gives_the_interval_of_the_fast_path);
  RUN(optional_columns_cost_nothing_when_absent_and_follow_their_rows);
  RUN(terms_by_blocks_are_those_of_the_jets);
  return failed_tests;
}
