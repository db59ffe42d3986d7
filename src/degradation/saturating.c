#include "degradation/saturating.h"

#include "numeric/special.h"

enum { MOST_STEPS = 60, MOST_HALVINGS = 20, OUTER_NODES = 9, INNER_NODES = 5, INNER_STEPS = 2 };
// The search for the mode ends when its next step would gain less log likelihood than this.
static const double NEGLIGIBLE_GAIN = 1e-12;

// Gauss-Hermite rules for the standard normal weight.
static const double OUTER[OUTER_NODES][2] = {{0, 0.4063492063492063},
                                             {-1.0232556637891326, 0.24409750289493953},
                                             {1.0232556637891326, 0.24409750289493953},
                                             {-2.07684797867783, 0.04991640676521782},
                                             {2.07684797867783, 0.04991640676521782},
                                             {-3.20542900285647, 0.0027891413212317692},
                                             {3.20542900285647, 0.0027891413212317692},
                                             {-4.512745863399783, 2.2345844007746607e-5},
                                             {4.512745863399783, 2.2345844007746607e-5}};
static const double INNER[INNER_NODES][2] = {{0, 0.5333333333333333},
                                             {-1.355626179974266, 0.22207592200561266},
                                             {1.355626179974266, 0.22207592200561266},
                                             {-2.8569700138728056, 0.011257411327720691},
                                             {2.8569700138728056, 0.011257411327720691}};

typedef struct {
  const double *u, *y;
  size_t rows;
  const lt_effects *effects;
} unit_data;

// Sums over a unit's readings at one z. The path's derivative in the level is the path itself.
typedef struct {
  double rate, level;
  double squared_errors, error_by_rate, error_by_level;
  double rate_by_rate, rate_by_level, level_by_level;
} path_sums;

static path_sums sums_at(const unit_data *unit, double z1, double z2) {
  const lt_effects *effects = unit->effects;
  path_sums sums = {.rate = effects->rate + effects->rate_spread * z1,
                    .level = effects->level + effects->shared_spread * z1 + effects->level_spread * z2};
  double rate = exp(sums.rate), limit = exp(sums.level);
  for (size_t i = 0; i < unit->rows; i++) {
    double age = rate * unit->u[i], reached = age < 0.01 ? -expm1(-age) : 1 - exp(-age);
    double path = limit * reached, slope = (limit - path) * age, error = unit->y[i] - path;
    sums.squared_errors += error * error;
    sums.error_by_rate += error * slope;
    sums.error_by_level += error * path;
    sums.rate_by_rate += slope * slope;
    sums.rate_by_level += slope * path;
    sums.level_by_level += path * path;
  }
  return sums;
}

// The Gauss-Newton step in z, and the normal law that it implies: the precision of z1, and the slope of z2 on z1.
typedef struct {
  double step[2], gain, precision, lean;
} newton_step;

static newton_step step_from(const lt_effects *effects, const path_sums *sums, const double *z) {
  double weight = 1 / (effects->noise * effects->noise), own = effects->level_spread;
  double by_rate = effects->rate_spread, by_level = effects->shared_spread;
  double with_rate = by_rate * sums->rate_by_rate + by_level * sums->rate_by_level;
  double with_level = by_rate * sums->rate_by_level + by_level * sums->level_by_level;
  double first = 1 + weight * (by_rate * with_rate + by_level * with_level), shared = weight * own * with_level;
  double second = 1 + weight * own * own * sums->level_by_level;
  double pull[2] = {weight * (by_rate * sums->error_by_rate + by_level * sums->error_by_level) - z[0],
                    weight * own * sums->error_by_level - z[1]};
  newton_step found = {.lean = -shared / second, .precision = first - shared * shared / second};
  found.step[0] = (pull[0] + found.lean * pull[1]) / found.precision;
  found.step[1] = pull[1] / second + found.lean * found.step[0];
  found.gain = (pull[0] * found.step[0] + pull[1] * found.step[1]) / 2;
  return found;
}

static double misfit(const lt_effects *effects, const path_sums *sums, const double *z) {
  return sums->squared_errors / (effects->noise * effects->noise) + z[0] * z[0] + z[1] * z[1];
}

// Takes the step, or the longest of its halves that fits better. Gives false if none does.
static bool descend(const unit_data *unit, const double *step, double *z, path_sums *sums) {
  double before = misfit(unit->effects, sums, z);
  for (int i = 0; i < MOST_HALVINGS; i++) {
    double share = ldexp(1, -i), trial[2] = {z[0] + share * step[0], z[1] + share * step[1]};
    path_sums reached = sums_at(unit, trial[0], trial[1]);
    if (!(misfit(unit->effects, &reached, trial) < before)) continue;
    z[0] = trial[0];
    z[1] = trial[1];
    *sums = reached;
    return true;
  }
  return false;
}

// A start that was left by very different parameters may be hopeless, so a long first step is weighed against z = 0.
static newton_step find_mode(const unit_data *unit, double *z, path_sums *sums) {
  *sums = sums_at(unit, z[0], z[1]);
  newton_step next = step_from(unit->effects, sums, z);
  if (!(next.gain < 1)) {
    path_sums central = sums_at(unit, 0, 0);
    if (!(misfit(unit->effects, sums, z) < misfit(unit->effects, &central, (double[]){0, 0}))) {
      z[0] = z[1] = 0;
      *sums = central;
      next = step_from(unit->effects, sums, z);
    }
  }
  for (int i = 0; i < MOST_STEPS && next.gain > NEGLIGIBLE_GAIN && descend(unit, next.step, z, sums); i++)
    next = step_from(unit->effects, sums, z);
  return next;
}

// ln of the integral over z2 of exp(-(squared errors / noise^2 + z2^2) / 2) / sqrt(2 pi). The sums are those at
// `origin`. Moving z2 only multiplies the path, so the readings are not needed again.
static double integrate_level(const lt_effects *effects, const path_sums *sums, double origin) {
  double weight = 1 / (effects->noise * effects->noise), spread = effects->level_spread, z = origin, precision = 1;
  for (int i = 0; i < INNER_STEPS; i++) {
    double factor = i ? exp(spread * (z - origin)) : 1, slope = spread * factor;
    precision = 1 + weight * slope * slope * sums->level_by_level;
    z += (weight * slope * (sums->error_by_level - (factor - 1) * sums->level_by_level) - z) / precision;
  }
  double width = 1 / sqrt(precision), central = 0, sum = 0;
  for (int k = 0; k < INNER_NODES; k++) {
    double node = z + width * INNER[k][0], growth = expm1(spread * (node - origin));
    double squares = sums->squared_errors + growth * (growth * sums->level_by_level - 2 * sums->error_by_level);
    double height = (INNER[k][0] * INNER[k][0] - weight * squares - node * node) / 2;
    if (k == 0) central = height;
    sum += INNER[k][1] * exp(fmin(height - central, 600));
  }
  return central + log(sum * width);
}

static unit_data data_of(const lt_study *study, size_t unit, const lt_effects *effects) {
  size_t first = study->first_row[unit];
  return (unit_data){study->u + first, study->y + first, lt_rows_of(study, unit), effects};
}

double lt_saturating_log_likelihood(const lt_study *study, size_t unit, const lt_effects *effects, double *mode) {
  unit_data data = data_of(study, unit, effects);
  double variance = effects->noise * effects->noise, constant = -(double)data.rows * log(2 * M_PI * variance) / 2;
  if (effects->rate_spread == 0 && effects->shared_spread == 0 && effects->level_spread == 0)
    return constant - sums_at(&data, 0, 0).squared_errors / (2 * variance);
  path_sums sums;
  newton_step shape = find_mode(&data, mode, &sums);
  double width = 1 / sqrt(shape.precision), central = 0, sum = 0;
  for (int k = 0; k < OUTER_NODES; k++) {
    double move = width * OUTER[k][0], z1 = mode[0] + move, z2 = mode[1] + shape.lean * move;
    if (k > 0) sums = sums_at(&data, z1, z2);
    double height = (OUTER[k][0] * OUTER[k][0] - z1 * z1) / 2 + integrate_level(effects, &sums, z2);
    if (k == 0) central = height;
    if (!isnan(height)) sum += OUTER[k][1] * exp(height - central);
  }
  return constant + central + log(sum * width);
}

lt_line_group lt_tangent_line(const lt_study *study, size_t unit, const lt_effects *effects, double *mode) {
  unit_data data = data_of(study, unit, effects);
  path_sums sums;
  find_mode(&data, mode, &sums);
  double height = sqrt(sums.level_by_level), along = height > 0 ? sums.rate_by_level / height : 0;
  double across = data.rows > 1 ? sqrt(fmax(0, sums.rate_by_rate - along * along)) : 0;
  double first = height > 0 ? sums.error_by_level / height : 0;
  double second = across > 1e-7 * along ? (sums.error_by_rate - along * first) / across : 0;
  return (lt_line_group){.stress = study->stress_of[unit],
                         .units = 1,
                         .readings = (double)data.rows,
                         .design = {{along, height}, {across, 0}},
                         .mean = {along * sums.rate + height * sums.level + first, across * sums.rate + second},
                         .squared_errors = fmax(0, sums.squared_errors - first * first - second * second)};
}
