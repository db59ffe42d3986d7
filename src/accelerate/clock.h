// Cumulative exposure (Nelson, "Accelerated Life Testing: Step-Stress Models and Data Analyses"). Under a profile of
// stress a unit ages at the rate exp(-ln life ratio), and its exposure is the time at the reference that ages it alike.
#ifndef LT_CLOCK_H
#define LT_CLOCK_H

#include "accelerate/law.h"
#include "numeric/integrate.h"

// Each stress moves evenly from `from` to `to`. Only the last step may have an infinite duration.
typedef struct {
  double start, duration, from[LT_MAX_STRESSES], to[LT_MAX_STRESSES];
} lt_step;

// Past its end a profile repeats, or else its last stresses stay. A stress of 0 under a power law ages nothing.
typedef struct {
  size_t count;
  const lt_step *steps;
  bool repeats;
} lt_profile;

// An exposure is followed by its derivatives in the first `slopes` unknown coefficients, and then by their square
// matrix of second derivatives.
enum { LT_MAX_EXPOSURE = 1 + LT_MAX_TERMS + LT_MAX_TERMS * LT_MAX_TERMS };

typedef struct {
  lt_profile profile;
  size_t slopes;
  double *totals; // the exposure up to each step, and up to the end
  lt_relation relation;
  lt_unit_rule rule;
} lt_clock;

size_t lt_clock_doubles(const lt_profile *profile, size_t slopes);

// `totals` has room for lt_clock_doubles(). The clock must be set before it is read.
lt_clock lt_new_clock(const lt_profile *profile, size_t slopes, double *totals);
void lt_set_clock(lt_clock *clock, const lt_relation *relation);

// A time of at most 0, which only a normal life has, is its own exposure.
double lt_exposure(const lt_clock *clock, double t);
void lt_exposure_with_derivatives(const lt_clock *clock, double t, double *exposure);

// ln of the rate just before t. `terms` receives those with unknown coefficients.
double lt_log_rate(const lt_clock *clock, double t, double *terms);

// Over one cycle, or else the last.
double lt_mean_rate(const lt_clock *clock);

// The first time with that exposure; infinite if it is never reached.
double lt_time_of_exposure(const lt_clock *clock, double exposure);

// Rewrites the times of data as exposures, or as the times with those exposures on another clock.
void lt_expose_data(const lt_clock *clock, const lt_clock *other, lt_data *data);

#endif
