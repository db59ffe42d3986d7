// A degradation study: readings of units over time, and the parameters of a model for them. docs/degradation.md states
// the models.
//
// All the work is on standard scales. A time t becomes u = g(t / time_unit), where g is the time scale, and a value is
// shifted, scaled and signed so that it rises toward the threshold.
#ifndef LT_DEGRADATION_STUDY_H
#define LT_DEGRADATION_STUDY_H

#include "numeric/cholesky.h"
#include "numeric/random.h"

#include <math.h>

typedef enum { LT_LINES, LT_DESTRUCTIVE, LT_SATURATING, LT_WIENER, LT_GAMMA_PROCESS } lt_path_kind;
typedef enum { LT_IN_TIME, LT_IN_ROOT_TIME, LT_IN_LOG_TIME } lt_time_scale;

// The places of the parameters. The coefficients of the laws follow them.
//
//   kind          LT_RATE       LT_LEVEL   LT_NOISE
//   lines         slope         start      ln of the sd of a reading's error
//   saturating    ln rate       ln limit   the same
//   Wiener        drift                    ln of the sd of the increment over u = 1
//   gamma         ln mean rate             ln scale
//
// A unit's own two effects are the means plus (RATE_SPREAD z1, SHARED_SPREAD z1 + LEVEL_SPREAD z2), for independent
// standard normal z1 and z2. These three may have either sign, so a variance of zero is an ordinary inner point.
enum { LT_RATE, LT_LEVEL, LT_RATE_SPREAD, LT_SHARED_SPREAD, LT_LEVEL_SPREAD, LT_NOISE, LT_PATH_PARAMETERS };

// The same six at one stress, with the noise itself in place of its logarithm.
typedef struct {
  double rate, level, rate_spread, shared_spread, level_spread, noise;
} lt_effects;

typedef struct {
  lt_path_kind kind;
  lt_time_scale time_scale;
  double time_unit, threshold;

  // Unit i has the rows from first_row[i] up to first_row[i + 1], in order of time. In a destructive test each
  // unit has one row.
  size_t units, *first_row, *stress_of;
  double *u, *y;

  // Each of the `stresses` rows of `design` has an offset and then `terms` terms. ln(life) at that stress is the offset
  // plus the sum of coefficient * term. One further row is for the stress at which the life is wanted.
  size_t stresses, terms;
  const double *design;

  double fixed[LT_MAX_ORDER]; // NaN for each parameter that is estimated
} lt_study;

static inline size_t lt_rows_of(const lt_study *study, size_t unit) {
  return study->first_row[unit + 1] - study->first_row[unit];
}
static inline bool lt_is_process(lt_path_kind kind) { return kind == LT_WIENER || kind == LT_GAMMA_PROCESS; }

double lt_scaled_time(lt_time_scale scale, double time);
double lt_unscaled_time(lt_time_scale scale, double u);

size_t lt_free_parameters(const lt_study *study);

// Theta has only the estimated parameters. These convert between it and the list of all parameters.
void lt_all_parameters(const lt_study *study, const double *theta, double *all);
void lt_theta_of(const lt_study *study, const double *all, double *theta);

// ln of the life at a stress, over the life at the centre of the design.
double lt_stress_shift(const lt_study *study, const double *all, size_t stress);

lt_effects lt_effects_at(const lt_study *study, const double *all, size_t stress);

// A standard normal draw, and ln of a gamma draw with scale 1 and any positive shape.
double lt_draw_normal(lt_random *random);
double lt_draw_log_gamma(lt_random *random, double shape);

#endif
