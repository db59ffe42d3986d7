#include "plan/demonstration.h"

#include "numeric/search.h"

typedef struct {
  double failures, units, log_pass;
  lt_tails p;
} success_run;

static double excess_at_units(double log_spare_units, void *data) {
  const success_run *self = data;
  return self->log_pass - lt_binomial_log_cdf(self->failures, self->failures + exp(log_spare_units), self->p);
}

static double excess_at_log_odds(double log_odds, void *data) {
  const success_run *self = data;
  return self->log_pass - lt_binomial_log_cdf(self->failures, self->units, lt_tails_of_log_odds(log_odds));
}

lt_status lt_demonstration_units(double failures, lt_tails p, double pass, double *units) {
  success_run self = {failures, 0, log(pass), p};
  double root;
  lt_status status = lt_root_from(&(lt_search){excess_at_units, &self, -700, log(1e15), 1e-14},
                                  log(failures + 1) - p.log_lower, 0.25, &root);
  *units = failures + exp(root);
  return status == LT_NO_ROOT ? (root > 0 ? LT_TOO_LARGE : LT_OK) : status;
}

lt_status lt_demonstration_probability(double failures, double units, double pass, lt_tails *p) {
  success_run self = {.failures = failures, .units = units, .log_pass = log(pass)};
  double root;
  LT_TRY(lt_root_from(&(lt_search){excess_at_log_odds, &self, -700, 700, 1e-14},
                      log((failures + 1) / (units - failures)), 0.25, &root));
  *p = lt_tails_of_log_odds(root);
  return LT_OK;
}
