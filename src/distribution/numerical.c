#include "distribution/numerical.h"

#include "distribution/order_statistic.h"

enum { MAX_STEPS = 300 };
// The logarithms of the least and the greatest doubles.
static const double LEAST_LOG = -745, MOST_LOG = 709.78;

// The search is in x = ln(t - start), or for a life without a start in asinh(t).
static double time_at(double start, double x) { return isinf(start) ? sinh(x) : start + exp(x); }

double lt_invert_tails(const lt_life *life, lt_tails p, double guess) {
  double start = lt_support_start(life), wanted = p.log_lower - p.log_upper;
  if (isnan(wanted) || wanted == -INFINITY) return isnan(wanted) ? NAN : start;
  if (p.log_upper <= lt_log_tails(life, INFINITY).log_upper) return INFINITY;
  double low = isinf(start) ? -MOST_LOG : LEAST_LOG, high = MOST_LOG, longest = 1, before = INFINITY;
  double x = isinf(start) ? asinh(guess) : log(guess - start);
  if (!(x > low && x < high)) x = 0;
  for (int i = 0; i < MAX_STEPS && high - low > 4e-16 * fmax(1, fabs(x)); i++) {
    double time = time_at(start, x);
    lt_tails here = lt_log_tails(life, time);
    double excess = here.log_lower - here.log_upper - wanted;
    if (excess < 0)
      low = x;
    else
      high = x;
    double slope = exp(lt_log_pdf(life, time) + (isinf(start) ? log(cosh(x)) : x) - here.log_lower - here.log_upper);
    double step = -excess / slope;
    if (fabs(excess) < 1e-7 && fabs(step) < 1e-7) return time_at(start, x + step);
    // The length of a step is limited, and the limit doubles each time that it is reached. If a step gains too little,
    // the next one is a bisection.
    bool is_slow = fabs(excess) > fabs(before) / 2;
    if (!(fabs(step) < longest) || (is_slow && high - low > 2 * longest))
      step = copysign(longest *= 2, -excess);
    else if (is_slow)
      step = INFINITY;
    x = x + step > low && x + step < high ? x + step : (low + high) / 2;
    before = excess;
  }
  return high == MOST_LOG ? INFINITY : time_at(start, high);
}

lt_moments lt_integrate_moments(const lt_life *life) {
  lt_moments moments;
  return lt_order_moments(life, 1, 1, &moments) == LT_OK ? moments : (lt_moments){NAN, NAN};
}
