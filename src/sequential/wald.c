#include "sequential/wald.h"

#include "numeric/integrate.h"

static const double LARGEST_TILT = 200, LEAST_TILT = 1e-5;

typedef enum { MEAN, SQUARE, TILTED } integrand_kind;

typedef struct {
  const lt_hypotheses *pair;
  const lt_life *life;
  integrand_kind kind;
  double tilt;
} expectation;

// The integrand for E Z, E Z^2 or E (exp(h Z) - 1) / h. The last of these (TILTED) rises with h, so it has one root.
// The variable of integration is the log odds of the life's cumulative probability.
static double integrand(double log_odds, void *data) {
  const expectation *self = data;
  lt_tails p = lt_tails_of_log_odds(log_odds);
  double z = lt_ratio_at_quantile(self->pair, self->life, p), log_weight = p.log_lower + p.log_upper;
  if (!isfinite(z)) return log_weight < -40 ? 0 : z;
  if (self->kind != TILTED) return exp(log_weight) * (self->kind == MEAN ? z : z * z);
  double power = self->tilt * z;
  return (power < 30 ? exp(log_weight) * expm1(power) : exp(fmin(200, log_weight + power))) / self->tilt;
}

static lt_status expect(expectation *self, integrand_kind kind, double *value) {
  double breaks[LT_LOG_ODDS_BREAKS];
  lt_log_odds_breaks(breaks, LT_LOG_ODDS_BREAKS);
  self->kind = kind;
  return lt_integrate(integrand, self, breaks, LT_LOG_ODDS_BREAKS, value);
}

static double tilted_mean(double tilt, void *data) {
  expectation *self = data;
  double value = copysign(INFINITY, tilt);
  self->tilt = tilt;
  (void)expect(self, TILTED, &value); // far from the root only the sign matters
  return value;
}

// The mean diverges if its integrand does not die away in a tail.
static bool diverges(expectation *self) {
  self->kind = MEAN;
  for (int sign = -1; sign <= 1; sign += 2)
    for (int log_odds = 39; log_odds <= 700; log_odds *= 4) {
      double near = fabs(integrand(sign * (log_odds - 10.0), self)),
             far = fabs(integrand(sign * (double)log_odds, self));
      if (!isfinite(far) || (far > 1e-9 && far > 0.5 * near)) return true;
    }
  return false;
}

static bool allows_time_before(const lt_life *life, double time) { return exp(lt_log_tails(life, time).log_lower) > 0; }

// With the accept bound a < 0, the reject bound b > 0 and the tilt h, P(accept) = (e^(h b) - 1) / (e^(h b) - e^(h a)),
// and the expected units are (a P(accept) + b P(reject)) / E Z. If E Z is 0, they are -a b / E Z^2.
lt_status lt_wald_approximation(const lt_hypotheses *pair, lt_bounds bounds, const lt_life *life, double accept,
                                lt_wald_performance *result) {
  double start = fmax(lt_support_start(&pair->h0), lt_support_start(&pair->h1));
  if (allows_time_before(&pair->h0, start) || allows_time_before(&pair->h1, start) || allows_time_before(life, start))
    return LT_IMPOSSIBLE_TIME;
  expectation self = {.pair = pair, .life = life};
  if (diverges(&self)) return LT_NO_MEAN;
  LT_TRY(expect(&self, MEAN, &result->mean_ratio));
  double low = bounds.accept, high = bounds.reject;
  if (isnan(accept)) {
    double side = result->mean_ratio < 0 ? 1 : -1, tilt;
    lt_search search = {tilted_mean, &self, side > 0 ? LEAST_TILT : -LARGEST_TILT,
                        side > 0 ? LARGEST_TILT : -LEAST_TILT, 1e-12};
    LT_TRY(lt_root_or_limit(&search, side, 0.25, &tilt));
    accept = tilt > 0 ? expm1(-tilt * high) / expm1(tilt * (low - high))
                      : 1 - expm1(-tilt * low) / expm1(tilt * (high - low));
    double square;
    if (fabs(tilt) <= LEAST_TILT) {
      LT_TRY(expect(&self, SQUARE, &square));
      // The walk has no drift, or else a tail so heavy that no tilt exists.
      if (fabs(result->mean_ratio) > LEAST_TILT * square) return LT_NO_ROOT;
      *result = (lt_wald_performance){accept, -low * high / square, result->mean_ratio};
      return LT_OK;
    }
  }
  result->accept = accept;
  result->units = (accept * low + (1 - accept) * high) / result->mean_ratio;
  return result->units > 0 ? LT_OK : LT_INFEASIBLE;
}
