#include "plan/accelerated.h"

#include "numeric/search.h"

enum { LOW_CELLS = 40, SHARE_CELLS = 8 };
// The share at the middle level is that of Meeker and Hahn's compromise plans.
static const double MIDDLE_SHARE = 0.2, LEAST_SHARE = 1e-6;

static lt_status describe_level(const lt_planning_values *values, lt_allocation *allocation, lt_test_level *level) {
  lt_location_scale life = lt_stretched(&values->life, lt_log_life_ratio(&values->relation, allocation->stress));
  lt_terms_at(&values->relation, allocation->stress, level->x);
  level->units = allocation->units;
  LT_TRY(
      lt_unit_information(values->life.family->kernel, lt_standardized(&life, values->test_time), &level->information));
  allocation->failing = level->information.failing;
  return LT_OK;
}

lt_status lt_evaluate_allocation(lt_context *context, const lt_planning_values *values, lt_allocation *levels,
                                 size_t count, double *variance) {
  lt_test_level *described = lt_alloc(context, count, sizeof(lt_test_level));
  if (!described) return LT_NO_MEMORY;
  for (size_t i = 0; i < count; i++) LT_TRY(describe_level(values, &levels[i], &described[i]));
  *variance = lt_quantile_variance(&values->life, values->quantile, described, count, values->relation.terms);
  return LT_OK;
}

lt_status lt_share_allocation(lt_context *context, const lt_planning_values *values, lt_allocation *levels,
                              size_t count) {
  lt_test_level *described = lt_alloc(context, count, sizeof(lt_test_level));
  if (!described) return LT_NO_MEMORY;
  for (size_t i = 0; i < count; i++) LT_TRY(describe_level(values, &levels[i], &described[i]));
  lt_best_shares(&values->life, values->quantile, described, count, values->relation.terms);
  for (size_t i = 0; i < count; i++) levels[i].units = described[i].units;
  return LT_OK;
}

typedef struct {
  const lt_planning_values *values;
  lt_design_kind kind;
  double highest;
  size_t count;
  lt_allocation *allocations;
  lt_test_level levels[3];
} design_search;

// What the searches maximise: minus the logarithm of the variance.
static double precision(design_search *self) {
  for (size_t i = 0; i < self->count; i++) self->levels[i].units = self->allocations[i].units;
  return -log(lt_quantile_variance(&self->values->life, self->values->quantile, self->levels, self->count, 1));
}

static double precision_at_low_share(double share, void *data) {
  design_search *self = data;
  double middle = self->count == 3 ? MIDDLE_SHARE : 0;
  self->allocations[1].units = middle;
  self->allocations[0].units = share * (1 - middle);
  self->allocations[self->count - 1].units = (1 - share) * (1 - middle);
  return precision(self);
}

// `position` runs from 0 at use to 1 at the highest stress, in the law's term.
static double precision_at_low_level(double position, void *data) {
  design_search *self = data;
  const lt_relation *relation = &self->values->relation;
  const lt_law *law = relation->law[0];
  double use = law->term(relation->reference[0]), high = law->term(self->highest), total = 0;
  for (size_t i = 0; i < self->count; i++) {
    double here = position + (1 - position) * (double)i / (double)(self->count - 1);
    self->allocations[i].stress[0] = i + 1 == self->count ? self->highest : law->stress_at(use + here * (high - use));
    if (describe_level(self->values, &self->allocations[i], &self->levels[i]) != LT_OK) return NAN;
  }
  if (self->kind == LT_OPTIMUM || self->kind == LT_COMPROMISE) {
    lt_point best;
    lt_search search = {precision_at_low_share, self, LEAST_SHARE, 1 - LEAST_SHARE, 1e-8};
    return lt_peak(&search, SHARE_CELLS, &best) == LT_OK ? precision_at_low_share(best.x, self) : NAN;
  }
  for (size_t i = 0; i < 3; i++) {
    self->allocations[i].units =
        self->kind == LT_FOUR_TWO_ONE ? 4 >> i : 1 / fmax(1e-300, self->allocations[i].failing);
    total += self->allocations[i].units;
  }
  for (size_t i = 0; i < 3; i++) self->allocations[i].units /= total;
  return precision(self);
}

lt_status lt_design_allocation(const lt_planning_values *values, lt_design_kind kind, double highest,
                               lt_allocation levels[3], size_t *count) {
  design_search self = {
      .values = values, .kind = kind, .highest = highest, .count = kind == LT_OPTIMUM ? 2 : 3, .allocations = levels};
  lt_point best;
  *count = self.count;
  LT_TRY(lt_peak(&(lt_search){precision_at_low_level, &self, 0, 0.995, 1e-7}, LOW_CELLS, &best));
  return isfinite(precision_at_low_level(best.x, &self)) ? LT_OK : LT_INFEASIBLE;
}
