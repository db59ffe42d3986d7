#include "degradation/units.h"

#include "degradation/saturating.h"

// With spreads this wide, the most likely effects of a unit are those of least squares.
static const double WIDE_SPREAD = 30;

static lt_effects own_effects(const lt_study *study, size_t unit, const lt_effects *effects) {
  lt_line_group line = study->kind == LT_SATURATING ? lt_tangent_line(study, unit, effects, (double[]){0, 0})
                                                    : lt_line_of_unit(study, unit);
  return lt_effects_given(&line, effects);
}

lt_crossing lt_crossing_of_unit(const lt_degradation *self, const double *all, size_t unit) {
  const lt_study *study = &self->study;
  lt_crossing own = {study->kind,
                     study->time_scale,
                     study->time_unit,
                     study->threshold,
                     lt_effects_at(study, all, study->stress_of[unit]),
                     0};
  if (lt_is_process(study->kind)) {
    own.origin = study->u[study->first_row[unit + 1] - 1];
    own.effects.level = study->y[study->first_row[unit + 1] - 1];
  } else {
    own.effects = own_effects(study, unit, &own.effects);
  }
  return own;
}

static double saturating_crossing(const lt_degradation *self, const double *all, size_t unit) {
  lt_effects wide = lt_crossing_of_unit(self, all, unit).effects;
  wide.rate_spread = wide.level_spread = WIDE_SPREAD;
  wide.shared_spread = 0;
  lt_effects own = own_effects(&self->study, unit, &wide);
  double share = self->study.threshold / exp(own.level);
  return share < 1 ? -log1p(-share) / exp(own.rate) : INFINITY;
}

static double line_crossing(const lt_study *study, size_t unit) {
  lt_line_group line = lt_line_of_unit(study, unit);
  double slope = line.mean[1] / line.design[1][0];
  double start = (line.mean[0] - slope * line.design[0][0]) / line.design[0][1];
  return slope <= 0 ? INFINITY : (study->threshold - start) / slope;
}

double lt_pseudo_life(const lt_degradation *self, const double *all, size_t unit) {
  const lt_study *study = &self->study;
  if (lt_rows_of(study, unit) < 2) return NAN;
  double u = study->kind == LT_SATURATING ? saturating_crossing(self, all, unit) : line_crossing(study, unit);
  double time = study->time_unit * lt_unscaled_time(study->time_scale, u);
  return time < 0 ? 0 : time;
}

static double path_at(const lt_crossing *crossing, double u) {
  const lt_effects *path = &crossing->effects;
  if (crossing->kind == LT_SATURATING) return lt_saturating_path(path, u);
  return path->level + (crossing->kind == LT_GAMMA_PROCESS ? exp(path->rate) : path->rate) * (u - crossing->origin);
}

double lt_mean_path(const lt_crossing *crossing, double time) {
  return path_at(crossing, lt_scaled_time(crossing->time_scale, time / crossing->time_unit));
}

void lt_degradation_residuals(const lt_degradation *self, const double *all, double *residuals) {
  const lt_study *study = &self->study;
  const double *u = study->u, *y = study->y;
  for (size_t unit = 0; unit < study->units; unit++) {
    lt_crossing own = lt_crossing_of_unit(self, all, unit);
    for (size_t row = study->first_row[unit]; row < study->first_row[unit + 1]; row++) {
      if (!lt_is_process(study->kind))
        residuals[row] = (y[row] - path_at(&own, u[row])) / own.effects.noise;
      else if (row == study->first_row[unit])
        residuals[row] = NAN;
      else
        residuals[row] = lt_increment_score(study->kind, &own.effects, u[row] - u[row - 1], y[row] - y[row - 1]);
    }
  }
}
