#include "fit/regression.h"

#include "numeric/context.h"
#include "numeric/vector.h"

// A thinned pass reads at least this many blocks. From SLOW_ROWS on, a pass takes long enough to poll the host.
enum { LEAST_BLOCKS = 32, SLOW_ROWS = 2000 };

// Adds up to LT_BLOCK exact or suspended rows, their weights multiplied by `scale`.
LT_VECTORIZED static void add_block(const lt_regression *self, const double *theta, size_t first, size_t count,
                                    double scale, lt_score *score) {
  double z[LT_BLOCK], value[LT_BLOCK], slope[LT_BLOCK], curvature[LT_BLOCK];
  const double *y = self->y + first, *weight = self->weight + first;
  double steepness = theta[0], intercept = theta[1];
#pragma omp simd
  for (size_t i = 0; i < count; i++) z[i] = steepness * y[i] - intercept;
  for (size_t j = 0; j < self->terms; j++) lt_add_scaled(z, self->x[j] + first, -theta[2 + j], count);
  lt_term_block terms = {value, slope, curvature};
  (first < self->exact ? lt_log_density_each : lt_log_survival_each)(self->kernel, self->shape, z, count, &terms);

  double sum = 0, by_y = 0, by_one = 0, by_y_y = 0, by_y_one = 0, by_one_one = 0;
#pragma omp simd reduction(+ : sum, by_y, by_one, by_y_y, by_y_one, by_one_one)
  for (size_t i = 0; i < count; i++) {
    double share = scale * weight[i];
    slope[i] *= share;
    curvature[i] *= -share;
    sum += share * value[i];
    by_y += slope[i] * y[i];
    by_one += slope[i];
    by_y_y += curvature[i] * y[i] * y[i];
    by_y_one += curvature[i] * y[i];
    by_one_one += curvature[i];
  }
  score->value += sum;
  score->gradient[0] += by_y;
  score->gradient[1] -= by_one;
  score->information[0][0] += by_y_y;
  score->information[1][0] -= by_y_one;
  score->information[1][1] += by_one_one;

  for (size_t j = 0; j < self->terms; j++) {
    const double *x = self->x[j] + first;
    double *row = score->information[2 + j], *weighted = z;
#pragma omp simd
    for (size_t i = 0; i < count; i++) weighted[i] = curvature[i] * x[i];
    score->gradient[2 + j] -= lt_dot(slope, x, count);
    row[0] -= lt_dot(weighted, y, count);
    row[1] += lt_sum(weighted, count);
    for (size_t k = 0; k <= j; k++) row[2 + k] += lt_dot(weighted, self->x[k] + first, count);
  }
}

static void add_group(const lt_regression *self, const double *theta, size_t first, size_t count, lt_score *score) {
  size_t step = self->thinning > 1 ? lt_min_size(self->thinning, count / LT_BLOCK / LEAST_BLOCKS) : 1;
  step = LT_BLOCK * lt_max_size(1, step);
  size_t read = count / step * LT_BLOCK + lt_min_size(LT_BLOCK, count % step);
  for (size_t done = 0; done < count; done += step)
    add_block(self, theta, first + done, lt_min_size(LT_BLOCK, count - done), (double)count / (double)read, score);
}

// An interval's log probability and its derivatives in two directions: moving both ends by the same amount of z
// ("shift"), and moving the upper end alone by one width ("widen"). Both stay well scaled however narrow it is.
typedef struct {
  double value, shift, widen, shift_shift, shift_widen, widen_widen;
} interval_terms;

// The midpoint rule with its first correction: ln(width) + ln f + width^2 f'' / (24 f).
static interval_terms narrow_interval(lt_terms middle, double width) {
  double correction = width * width * (middle.curvature + middle.slope * middle.slope) / 24;
  double half = width / 2, curvature = middle.curvature;
  return (interval_terms){log(width) + middle.value + correction,
                          middle.slope,
                          1 + half * middle.slope,
                          curvature,
                          half * curvature,
                          -1 + half * half * curvature};
}

static interval_terms interval_at(const lt_regression *self, double z_upper, double width) {
  const lt_kernel *kernel = self->kernel;
  bool left_censored = isinf(width);
  if (width < 1e-4) return narrow_interval(kernel->log_density(z_upper - width / 2, self->shape), width);
  lt_tails below = left_censored ? (lt_tails){-INFINITY, 0} : kernel->tails(z_upper - width, self->shape);
  interval_terms terms = {.value = lt_log_between(below, kernel->tails(z_upper, self->shape))};
  lt_terms upper = kernel->log_density(z_upper, self->shape), lower = {-INFINITY, 0, 0};
  if (!left_censored) lower = kernel->log_density(z_upper - width, self->shape);
  double at_upper = exp(upper.value - terms.value), at_lower = exp(lower.value - terms.value);
  double upper_slope = at_upper > 0 ? at_upper * upper.slope : 0,
         lower_slope = at_lower > 0 ? at_lower * lower.slope : 0;
  terms.shift = at_upper - at_lower;
  terms.shift_shift = fmin(0, upper_slope - lower_slope - terms.shift * terms.shift);
  if (left_censored) return terms;
  terms.widen = width * at_upper;
  terms.shift_widen = width * (upper_slope - at_upper * terms.shift);
  terms.widen_widen = width * width * (upper_slope - at_upper * at_upper);
  return terms;
}

static void add_interval(const lt_regression *self, const double *theta, size_t index, lt_score *score) {
  size_t row = self->exact + self->suspended + index, order = 2 + self->terms;
  double upper = self->y_upper[index], lower = self->y[row], weight = self->weight[row];
  double direction[LT_MAX_ORDER] = {isinf(lower) ? upper : lower, -1}, z_upper = theta[0] * upper - theta[1];
  for (size_t j = 2; j < order; j++) {
    direction[j] = -self->x[j - 2][row];
    z_upper += theta[j] * direction[j];
  }
  interval_terms terms = interval_at(self, z_upper, theta[0] * (upper - lower));
  double widening = weight / theta[0]; // a unit of theta[0] widens the interval by 1 / theta[0] widths
  score->value += weight * terms.value;
  score->gradient[0] += widening * terms.widen;
  score->information[0][0] -= widening * (terms.shift_widen * direction[0] + terms.widen_widen / theta[0]);
  for (size_t j = 0; j < order; j++) {
    score->gradient[j] += weight * terms.shift * direction[j];
    score->information[j][0] -= widening * terms.shift_widen * direction[j];
    for (size_t k = 0; k <= j; k++)
      score->information[j][k] -= weight * terms.shift_shift * direction[j] * direction[k];
  }
}

static void score_at(const void *model, const double *theta, lt_score *score) {
  const lt_regression *regression = model;
  score->value = -INFINITY;
  if (!(theta[0] > 0)) return;
  for (size_t j = 0; j < 2 + regression->terms; j++) {
    score->gradient[j] = 0;
    for (size_t k = 0; k <= j; k++) score->information[j][k] = 0;
  }
  score->value = regression->exact_weight * log(theta[0]);
  score->gradient[0] = regression->exact_weight / theta[0];
  score->information[0][0] = score->gradient[0] / theta[0];
  add_group(regression, theta, 0, regression->exact, score);
  add_group(regression, theta, regression->exact, regression->suspended, score);
  if (regression->y_entry) {
    lt_regression entries = *regression;
    entries.y = regression->y_entry;
    entries.weight = regression->entry_weight;
    entries.exact = 0;
    add_group(&entries, theta, 0, regression->exact + regression->suspended + regression->intervals, score);
  }
  for (size_t i = 0; i < regression->intervals; i++) add_interval(regression, theta, i, score);
  if (!isfinite(score->value + score->information[0][0] + score->information[1][1])) score->value = -INFINITY;
}

lt_objective lt_regression_objective(const lt_regression *regression) {
  size_t rows = regression->exact + regression->suspended + regression->intervals;
  return (lt_objective){2 + regression->terms, score_at, regression, rows >= SLOW_ROWS, 0};
}
