#include "data/row_terms.h"

#include "distribution/derivatives.h"

#include <string.h>

typedef struct {
  const lt_data *data;
  const lt_family *family;
  lt_row_block_visitor visit;
  void *visitor;
} walk;

// `times` is a column of every row. A survivor at age 0 says nothing, so it gets no weight and a harmless y.
static void visit_kind(const walk *self, const double *times, size_t first, size_t count, bool is_survival,
                       double sign) {
  const lt_data *data = self->data;
  lt_row_block rows;
  rows.is_survival = is_survival;
  for (size_t done = 0; done < count; done += LT_BLOCK) {
    rows.count = lt_min_size(LT_BLOCK, count - done);
    rows.from = times + first + done;
    rows.to = !is_survival && first >= data->exact ? data->upper + done : NULL;
    if (self->family->logarithmic)
      lt_log_each(rows.y, rows.from, rows.count);
    else
      memcpy(rows.y, rows.from, rows.count * sizeof(double));
    for (size_t i = 0; i < rows.count; i++) rows.weight[i] = sign * data->count[first + done + i];
    for (size_t i = 0; i < rows.count && is_survival; i++)
      if (rows.from[i] == 0) rows.weight[i] = rows.y[i] = 0;
    self->visit(self->visitor, &rows);
  }
}

void lt_visit_row_blocks(const lt_data *data, const lt_family *family, lt_row_block_visitor visit, void *visitor) {
  walk self = {data, family, visit, visitor};
  visit_kind(&self, data->time, 0, data->exact, false, 1);
  visit_kind(&self, data->time, data->exact, data->suspended, true, 1);
  visit_kind(&self, data->time, lt_first_interval(data), data->intervals, false, 1);
  if (data->has[LT_ENTRY]) visit_kind(&self, data->optional[LT_ENTRY], 0, lt_rows(data), true, -1);
}

// With z = (y - mu) / sigma, by the chain rule from the kernel's vector form.
LT_VECTORIZED static void find_terms_quickly(const lt_location_scale *life, const lt_row_block *rows,
                                             lt_row_terms *terms) {
  double z[LT_BLOCK], slope[LT_BLOCK], curvature[LT_BLOCK], steepness = 1 / life->sigma, mu = life->mu;
  double has_density = rows->is_survival ? 0 : 1, log_sigma = has_density * log(life->sigma),
         by_y = life->family->logarithmic ? has_density : 0;
  z[0] = 0;
#pragma omp simd
  for (size_t i = 0; i < rows->count; i++) {
    double unbounded = (rows->y[i] - mu) * steepness;
    z[i] = unbounded > 300 ? 300 : unbounded < -300 ? -300 : unbounded;
  }
  const lt_kernel *kernel = life->family->kernel;
  (rows->is_survival ? kernel->log_survival_each
                     : kernel->log_density_each)(0, z, rows->count, &(lt_term_block){terms->value, slope, curvature});
#pragma omp simd
  for (size_t i = 0; i < rows->count; i++) {
    double bend = curvature[i] * z[i] + slope[i];
    terms->value[i] -= log_sigma + by_y * rows->y[i];
    terms->mu[i] = -slope[i] * steepness;
    terms->spread[i] = -slope[i] * z[i] - has_density;
    terms->mu_mu[i] = curvature[i] * steepness * steepness;
    terms->mu_spread[i] = bend * steepness;
    terms->spread_spread[i] = bend * z[i];
  }
}

void lt_find_row_terms(const lt_location_scale *life, const lt_row_block *rows, lt_row_terms *terms) {
  if (!rows->to && lt_is_location_scale_family(life->family)) {
    find_terms_quickly(life, rows, terms);
    return;
  }
  for (size_t i = 0; i < rows->count; i++) {
    double from = rows->to && rows->from[i] == 0 ? -INFINITY : rows->from[i];
    lt_jet jet = lt_log_likelihood_jet(life, 0, from, rows->to ? rows->to[i] : rows->is_survival ? INFINITY : from);
    if (!isfinite(jet.value + jet.hessian[LT_BY_LOG_SPREAD][LT_BY_LOG_SPREAD] * jet.hessian[LT_BY_MU][LT_BY_MU]))
      jet = (lt_jet){.value = -1e100};
    terms->value[i] = jet.value;
    terms->mu[i] = jet.gradient[LT_BY_MU];
    terms->spread[i] = jet.gradient[LT_BY_LOG_SPREAD];
    terms->mu_mu[i] = jet.hessian[LT_BY_MU][LT_BY_MU];
    terms->mu_spread[i] = jet.hessian[LT_BY_MU][LT_BY_LOG_SPREAD];
    terms->spread_spread[i] = jet.hessian[LT_BY_LOG_SPREAD][LT_BY_LOG_SPREAD];
  }
}
