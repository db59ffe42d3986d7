#include "distribution/kernel.h"

static void store(const lt_term_block *out, size_t i, lt_terms terms) {
  out->value[i] = terms.value;
  out->slope[i] = terms.slope;
  out->curvature[i] = terms.curvature;
}

void lt_log_density_each(const lt_kernel *kernel, double shape, const double *z, size_t count,
                         const lt_term_block *out) {
  if (kernel->log_density_each)
    kernel->log_density_each(shape, z, count, out);
  else
    for (size_t i = 0; i < count; i++) store(out, i, kernel->log_density(z[i], shape));
}

// (ln S)' = -h and (ln S)'' = -h (h + (ln f)'), with h the hazard.
void lt_log_survival_each(const lt_kernel *kernel, double shape, const double *z, size_t count,
                          const lt_term_block *out) {
  if (kernel->log_survival_each) {
    kernel->log_survival_each(z, count, out);
    return;
  }
  for (size_t i = 0; i < count; i++) {
    lt_terms density = kernel->log_density(z[i], shape);
    double value = kernel->tails(z[i], shape).log_upper;
    double hazard = exp(value > -30 ? density.value - value : kernel->log_hazard(z[i], shape));
    store(out, i, (lt_terms){value, -hazard, hazard > 0 ? fmin(0, -hazard * (hazard + density.slope)) : 0});
  }
}

void lt_from_uniform_each(const lt_kernel *kernel, double shape, double *values, size_t count) {
  if (kernel->from_uniform_each)
    kernel->from_uniform_each(values, count);
  else
    for (size_t i = 0; i < count; i++) values[i] = kernel->quantile(lt_tails_of(values[i]), shape);
}

double lt_log_between(lt_tails lower, lt_tails upper) {
  if (isinf(upper.log_lower) || isinf(lower.log_upper)) return -INFINITY;
  if (upper.log_lower < lower.log_upper)
    return upper.log_lower + lt_log1mexp(fmin(0, lower.log_lower - upper.log_lower));
  return lower.log_upper + lt_log1mexp(fmin(0, upper.log_upper - lower.log_upper));
}
