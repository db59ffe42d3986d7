#include "degradation/acceptance.h"

#include "numeric/search.h"
#include "numeric/special.h"

// The sample's standard deviation over the true one is exp(x / 2). The trapezoid rule integrates over x, whose density
// is smooth and falls quickly, out to where that density has fallen by this much in its logarithm.
static const double DEPTH = 32;

double lt_chance_of_margin(double units, double factor, double margin) {
  double shape = (units - 1) / 2, step = 0.5 / sqrt(shape + 1 + units * fmax(factor * factor, margin * margin) / 4);
  double sum = 0, total = 0;
  for (int side = -1; side <= 1; side += 2)
    for (int i = side > 0 ? 0 : 1;; i++) {
      double x = side * i * step, log_weight = shape * (x - expm1(x)), weight = exp(log_weight);
      if (!(log_weight > -DEPTH)) break;
      total += weight;
      sum += weight * erfc(sqrt(units / 2) * (factor * exp(x / 2) - margin)) / 2;
    }
  return sum / total;
}

typedef struct {
  double units, margin, chance;
} wanted_chance;

static double shortfall(double factor, void *data) {
  const wanted_chance *wanted = data;
  return wanted->chance - lt_chance_of_margin(wanted->units, factor, wanted->margin);
}

lt_status lt_factor_for_chance(double units, double margin, double chance, double *factor) {
  lt_search search = {shortfall, &(wanted_chance){units, margin, chance}, -1e4, 1e4, 1e-10};
  return lt_root_from(&search, margin, 0.5, factor);
}

static double extended_value(const lt_line_test *test, double mean_u, double squares, lt_random *random) {
  const lt_effects *lines = &test->lines;
  double z = lt_draw_normal(random), slope = lines->rate + lines->rate_spread * z, value = 0;
  double start = lines->level + lines->shared_spread * z + lines->level_spread * lt_draw_normal(random);
  for (size_t i = 0; i < test->readings; i++) {
    double weight = 1 / (double)test->readings + (test->required_u - mean_u) * (test->u[i] - mean_u) / squares;
    value += weight * (start + slope * test->u[i] + lines->noise * lt_draw_normal(random));
  }
  return value;
}

lt_status lt_simulate_line_test(const lt_context *context, const lt_line_test *test, size_t runs, uint64_t seed,
                                double *share) {
  lt_random random = lt_random_stream(seed, 0);
  double mean_u = 0, squares = 0, passed = 0;
  for (size_t i = 0; i < test->readings; i++) mean_u += test->u[i] / (double)test->readings;
  for (size_t i = 0; i < test->readings; i++) squares += (test->u[i] - mean_u) * (test->u[i] - mean_u);
  for (size_t run = 0; run < runs; run++) {
    double mean = 0, scatter = 0;
    if (run % 256 == 0) LT_TRY(lt_poll(context, (double)run / (double)runs));
    for (size_t unit = 0; unit < test->units; unit++) {
      double value = extended_value(test, mean_u, squares, &random), off = value - mean;
      mean += off / (double)(unit + 1);
      scatter += off * (value - mean);
    }
    if (mean + test->factor * sqrt(scatter / (double)(test->units - 1)) <= test->threshold) passed++;
  }
  *share = passed / (double)runs;
  return LT_OK;
}
