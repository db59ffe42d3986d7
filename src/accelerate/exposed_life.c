#include "accelerate/exposed_life.h"

#include "distribution/numerical.h"

#include <math.h>

// A profile with many steps defeats adaptive integration. Its moments are found by the trapezoid rule over the log odds
// of failure, out to where the weights fall to e^-25.
enum { MOST_LOG_ODDS = 25, POINTS_PER_UNIT = 200, FEW_STEPS = 12 };

static lt_tails tails(const lt_life *life, double t) {
  const lt_exposed_life *parts = life->parts;
  return lt_log_tails(&parts->base, lt_exposure(&parts->clock, t));
}

static double log_pdf(const lt_life *life, double t) {
  const lt_exposed_life *parts = life->parts;
  double terms[LT_MAX_TERMS], log_rate = lt_log_rate(&parts->clock, t, terms);
  return isinf(log_rate) ? -INFINITY : lt_log_pdf(&parts->base, lt_exposure(&parts->clock, t)) + log_rate;
}

static double hazard(const lt_life *life, double t) {
  const lt_exposed_life *parts = life->parts;
  double terms[LT_MAX_TERMS], rate = exp(lt_log_rate(&parts->clock, t, terms));
  return rate == 0 ? 0 : rate * lt_hazard(&parts->base, lt_exposure(&parts->clock, t));
}

static double quantile(const lt_life *life, lt_tails p) {
  const lt_exposed_life *parts = life->parts;
  return lt_time_of_exposure(&parts->clock, lt_quantile(&parts->base, p));
}

static lt_support support(const lt_life *life) {
  const lt_exposed_life *parts = life->parts;
  lt_support base = parts->base.type->support(&parts->base);
  return (lt_support){lt_time_of_exposure(&parts->clock, base.start),
                      isfinite(lt_exposure(&parts->clock, INFINITY)) ? 0 : base.tail_power};
}

static lt_moments moments(const lt_life *life) {
  const lt_profile *profile = &((const lt_exposed_life *)life->parts)->clock.profile;
  double tail_power = support(life).tail_power, median = quantile(life, lt_tails_of(0.5)), first = 0, second = 0;
  if (tail_power <= 1) return (lt_moments){INFINITY, INFINITY};
  lt_moments found =
      profile->repeats || profile->count > FEW_STEPS ? (lt_moments){NAN, NAN} : lt_integrate_moments(life);
  if (!isnan(found.mean + found.variance)) return found;
  // A heavy tail is followed further.
  double slowest = 1 - (tail_power > 2 ? 2 : 1) / tail_power, step = 1.0 / POINTS_PER_UNIT;
  for (int i = -MOST_LOG_ODDS * POINTS_PER_UNIT; i * step < fmin(700, MOST_LOG_ODDS / slowest); i++) {
    lt_tails p = lt_tails_of_log_odds(i * step);
    double gap = quantile(life, p) - median, weight = step * exp(p.log_lower + p.log_upper);
    first += weight * gap;
    second += weight * gap * gap;
  }
  return (lt_moments){median + first, tail_power > 2 ? second - first * first : INFINITY};
}

static const lt_life_type exposed_type = {tails, log_pdf, quantile, support, moments, hazard, NULL};

lt_life lt_life_under(const lt_exposed_life *parts) { return (lt_life){&exposed_type, .parts = parts}; }

const lt_exposed_life *lt_as_exposed(const lt_life *life) { return life->type == &exposed_type ? life->parts : NULL; }
