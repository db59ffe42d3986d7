#include "plan/information.h"

#include "numeric/integrate.h"
#include "numeric/vector.h"

#include <string.h>

enum { BREAKS = 13 };

typedef struct {
  const lt_kernel *kernel;
  int sigma_power;
} score_product;

// The scores of a failure at z are -(ln f)' for mu and -1 - z (ln f)' for sigma.
static double weighted_scores(double z, void *data) {
  const score_product *self = data;
  lt_terms density = self->kernel->log_density(z, 0);
  double by_mu = -density.slope, by_sigma = -1 - z * density.slope;
  return exp(density.value) * (self->sigma_power > 0 ? by_sigma : by_mu) * (self->sigma_power > 1 ? by_sigma : by_mu);
}

lt_status lt_unit_information(const lt_kernel *kernel, double limit, lt_information *information) {
  limit = fmin(limit, kernel->quantile(lt_tails_of_log_odds(40), 0));
  lt_tails tails = kernel->tails(limit, 0);
  *information = (lt_information){0};
  if (!(tails.log_lower > -600)) return LT_OK;
  double start = kernel->quantile(lt_tails_of_log_odds(tails.log_lower - 40), 0), breaks[BREAKS], parts[3];
  for (int i = 0; i < BREAKS; i++) breaks[i] = start + (limit - start) * i / (BREAKS - 1);
  // A survivor's scores are h and limit * h, with h the hazard.
  double survivor = exp(tails.log_upper + 2 * kernel->log_hazard(limit, 0));
  for (int power = 0; power < 3; power++) {
    LT_TRY(lt_integrate(weighted_scores, &(score_product){kernel, power}, breaks, BREAKS, &parts[power]));
    parts[power] += survivor * pow(limit, power);
  }
  *information = (lt_information){parts[0], parts[1], parts[2], exp(tails.log_lower)};
  return LT_OK;
}

// The parameters are mu at use, the slopes, and last sigma.
// `solved` receives the inverse of the information times the quantile's gradient.
static double solve_for_quantile(const lt_location_scale *life, double quantile, const lt_test_level *levels,
                                 size_t count, size_t terms, double solved[LT_MAX_ORDER]) {
  size_t last = terms + 1, order = lt_has_spread(life->family) ? last + 1 : last;
  lt_matrix total = {{0}};
  for (const lt_test_level *level = levels; level < levels + count; level++) {
    for (size_t j = 0; j < last; j++) {
      double weight = level->units * (j ? level->x[j - 1] : 1);
      for (size_t k = 0; k <= j; k++) total[j][k] += weight * (k ? level->x[k - 1] : 1) * level->information.mu_mu;
      total[last][j] += weight * level->information.mu_sigma;
    }
    total[last][last] += level->units * level->information.sigma_sigma;
  }
  if (!lt_cholesky(total, order, 1e-12)) return INFINITY;
  double z = life->family->kernel->quantile(lt_tails_of(quantile), 0);
  memset(solved, 0, LT_MAX_ORDER * sizeof(double));
  solved[0] = 1;
  solved[last] = order > last ? z : 0;
  lt_cholesky_solve(total, order, solved);
  return life->sigma * life->sigma * (solved[0] + (order > last ? z * solved[last] : 0));
}

double lt_quantile_variance(const lt_location_scale *life, double quantile, const lt_test_level *levels, size_t count,
                            size_t terms) {
  double solved[LT_MAX_ORDER];
  return solve_for_quantile(life, quantile, levels, count, terms, solved);
}

// In each round, a level's share is multiplied by the square root of the amount by which one more unit there would
// reduce the variance.
void lt_best_shares(const lt_location_scale *life, double quantile, lt_test_level *levels, size_t count, size_t terms) {
  const int rounds = 3000;
  const double least_share = 1e-8;
  double solved[LT_MAX_ORDER] = {0};
  for (size_t i = 0; i < count; i++) levels[i].units = 1 / (double)count;
  for (int round = 0; round < rounds && isfinite(solve_for_quantile(life, quantile, levels, count, terms, solved));
       round++) {
    double total = 0, by_sigma = solved[terms + 1];
    for (lt_test_level *level = levels; level < levels + count; level++) {
      const lt_information *own = &level->information;
      double by_mu = solved[0] + lt_dot(solved + 1, level->x, terms);
      level->units *= sqrt(fmax(0, by_mu * (by_mu * own->mu_mu + 2 * by_sigma * own->mu_sigma) +
                                       by_sigma * by_sigma * own->sigma_sigma));
      total += level->units;
    }
    for (size_t i = 0; i < count; i++) levels[i].units = fmax(least_share, levels[i].units / total);
  }
}
