// The cumulative exposure model (Nelson, "Accelerated Life Testing: Step-Stress Models and Data Analyses"). When the
// stress varies, a unit ages at the rate (life at the reference) / (life at the present stress). Its exposure is the
// integral of that rate: the time at the reference condition that would have aged it equally. A clock converts between
// time and exposure for one stress profile.
#ifndef LT_CLOCK_H
#define LT_CLOCK_H

#include "accelerate/law.h"
#include "numeric/integrate.h"

// Each stress moves evenly from `from` to `to`. Only the last step may have an infinite duration.
typedef struct {
  double start, duration, from[LT_MAX_STRESSES], to[LT_MAX_STRESSES];
} lt_step;

// After its last step, a profile either repeats or stays at its last stresses. Under a power law, a unit does not age
// while the stress is 0.
typedef struct {
  size_t count;
  const lt_step *steps;
  bool repeats;
} lt_profile;

// An exposure with derivatives is an array. It holds the exposure, then its derivatives with respect to the first
// `slopes` unknown coefficients, then the square matrix of second derivatives.
enum { LT_MAX_EXPOSURE = 1 + LT_MAX_TERMS + LT_MAX_TERMS * LT_MAX_TERMS };

typedef struct {
  lt_profile profile;
  size_t slopes;
  double *totals; // the exposure up to each step, and up to the end
  lt_relation relation;
  lt_unit_rule rule;
} lt_clock;

size_t lt_clock_doubles(const lt_profile *profile, size_t slopes);

// `totals` must have room for lt_clock_doubles() values. Call lt_set_clock() before reading the clock.
lt_clock lt_new_clock(const lt_profile *profile, size_t slopes, double *totals);
void lt_set_clock(lt_clock *clock, const lt_relation *relation);

// Returns the exposure up to time t. A time of 0 or less, which only a normal life has, is returned unchanged.
double lt_exposure(const lt_clock *clock, double t);
void lt_exposure_with_derivatives(const lt_clock *clock, double t, double *exposure);

// Returns the log of the rate of ageing just before t. `terms` receives the stress terms whose coefficients are
// unknown.
double lt_log_rate(const lt_clock *clock, double t, double *terms);

// Returns the long-run rate of ageing: the mean over one cycle of a repeating profile, or else the rate at its end.
double lt_mean_rate(const lt_clock *clock);

// The first time with that exposure; infinite if it is never reached.
double lt_time_of_exposure(const lt_clock *clock, double exposure);

// Replaces the times in `data` by their exposures. If `other` is not NULL, it replaces them by the times at which that
// clock reaches the same exposures.
void lt_expose_data(const lt_clock *clock, const lt_clock *other, lt_data *data);

#endif
