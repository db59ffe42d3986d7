#include "prior/credible.h"

#include "numeric/sort.h"

#include <string.h>

// A model's own functions, followed by the posterior that two of them are replaced to use.
typedef struct {
  lt_model_type functions;
  const lt_lattice *lattice;
} posterior_type;

static const lt_lattice *lattice_of(const lt_model *model) { return ((const posterior_type *)model->type)->lattice; }

// The first of some sorted values at which their weights have added up to a share.
static double weighted_quantile(const double *values, const double *weights, size_t count, double share) {
  size_t index = 0;
  double passed = weights[0];
  while (index + 1 < count && passed < share) passed += weights[++index];
  return values[index];
}

static lt_status credible_bounds(lt_context *context, lt_model *model, const lt_interval_request *request,
                                 lt_interval *interval) {
  const lt_lattice *lattice = lattice_of(model);
  double *values = lt_doubles(context, lattice->count), *weights = lt_doubles(context, lattice->count), lost = 0;
  size_t count = 0;
  if (!values || !weights) return LT_NO_MEMORY;
  for (size_t point = 0; point < lattice->count; point++) {
    values[count] = lt_working_value(model, &request->target, lt_lattice_theta(lattice, point));
    weights[count] = lt_lattice_weight(lattice, point);
    if (isnan(values[count]))
      lost += weights[count];
    else
      count++;
  }
  if (count == 0 || lost > request->tail / 100) return LT_NO_CONVERGENCE;
  LT_TRY(lt_sort(context, values, weights, count));
  interval->estimate = weighted_quantile(values, weights, count, 0.5);
  interval->bound[0] = weighted_quantile(values, weights, count, request->tail);
  interval->bound[1] = weighted_quantile(values, weights, count, 1 - request->tail);
  return LT_OK;
}

// Takes the points at even steps of the summed weight, in an order that the seed shuffles, so that any part of the
// draws is a sample too. The points are first sorted by their B10 life, so the draws are evenly spread in that.
static lt_status draw(lt_context *context, lt_model *model, lt_draws *draws) {
  const lt_lattice *lattice = lattice_of(model);
  const lt_target b10_life = {.kind = LT_OF_QUANTILE, .argument = 0.1};
  lt_random random = lt_random_stream(draws->seed, 0);
  size_t size = lattice->order * sizeof(double), next = 0;
  double *keys = lt_doubles(context, lattice->count);
  if (!keys) return LT_NO_MEMORY;
  for (size_t point = 0; point < lattice->count; point++) {
    double key = lt_working_value(model, &b10_life, lt_lattice_theta(lattice, point));
    keys[point] = isnan(key) ? 0 : key;
  }
  const size_t *order = lt_sorted_order(context, keys, lattice->count);
  if (!order) return LT_NO_MEMORY;
  double passed = lt_lattice_weight(lattice, order[0]);
  for (size_t i = 0; i < draws->count; i++) {
    while (next + 1 < lattice->count && passed < ((double)i + 0.5) / (double)draws->count)
      passed += lt_lattice_weight(lattice, order[++next]);
    size_t place = lt_min_size(i, (size_t)(lt_uniform(&random) * (double)(i + 1)));
    memmove(draws->theta + i * lattice->order, draws->theta + place * lattice->order, size);
    memcpy(draws->theta + place * lattice->order, lt_lattice_theta(lattice, order[next]), size);
  }
  return LT_OK;
}

lt_status lt_use_posterior(lt_context *context, const lt_lattice *lattice, lt_model *model) {
  posterior_type *type = lt_alloc(context, 1, sizeof(posterior_type));
  if (!type) return LT_NO_MEMORY;
  if (model->parameters != lattice->order) return LT_INFEASIBLE;
  *type = (posterior_type){*model->type, lattice};
  type->functions.own_bounds = credible_bounds;
  type->functions.draw = draw;
  model->type = &type->functions;
  model->solution = lattice->mode;
  return LT_OK;
}
