// A life model and its maximum likelihood estimate. A row's life is the reference life with every time
// multiplied by exp(offset + sum_j slope[j] x[j]); a plain fit has no terms.
#ifndef LT_MODEL_H
#define LT_MODEL_H

#include "fit/data.h"
#include "fit/newton.h"

typedef struct {
  const lt_family *family;
  const lt_data *data;
  size_t terms;
  const double *x[LT_MAX_TERMS], *offset; // zero at the reference condition; offset may be NULL
  double fixed_mu, fixed_spread;          // NaN when free. The spread is sigma, or the gamma's shape.
  double location;                        // when it is not free
  double least_gap;                       // above 0 frees the location, up to (1 - least_gap) times the first failure
} lt_model;

typedef struct {
  lt_distribution life; // at the reference condition
  double slope[LT_MAX_TERMS];
  double log_likelihood;
} lt_estimate;

typedef enum { LT_OF_MU, LT_OF_SPREAD, LT_OF_LOCATION, LT_OF_SLOPE, LT_OF_QUANTILE, LT_OF_RELIABILITY } lt_target_kind;

// A quantity to be estimated. Each has a working scale, on which it is unbounded and nearly normal: mu, ln spread,
// the location, the slope, ln quantile (the quantile for the normal), or the z of the reliability.
typedef struct {
  lt_target_kind kind;
  double argument; // the term's index, the quantile's probability, or the reliability's time
} lt_target;

// A target held at a value on its working scale.
typedef struct {
  lt_target target;
  double value;
} lt_pin;

// A model with the scratch to fit it, again and again, without allocating. One thread uses it at a time.
typedef struct {
  const lt_context *context;
  lt_model model;
  double *y, *y_upper, *weight, *shift, *x[LT_MAX_TERMS];
  double x_centre[LT_MAX_TERMS], x_unit[LT_MAX_TERMS];
  double slope_start[LT_MAX_TERMS]; // for slopes that are searched outside the solver
  bool has_slope_start;
  const lt_distribution *start; // near the answer of a fit with no terms; may be NULL
} lt_fitter;

static inline lt_model lt_plain_model(const lt_family *family, const lt_data *data) {
  return (lt_model){.family = family, .data = data, .fixed_mu = NAN, .fixed_spread = NAN};
}

static inline double lt_spread(const lt_distribution *life) {
  return life->family->kernel->has_shape ? life->shape : life->sigma;
}

// LT_CONFOUNDED if the terms cannot be told apart, from each other or from a constant.
lt_status lt_fitter_init(lt_context *context, lt_fitter *fitter, const lt_model *model);

// The maximum of the likelihood, under `pin` if it is not NULL. A pinned fit always has a log likelihood: the
// best reached, or minus infinity.
lt_status lt_fit(lt_fitter *fitter, const lt_pin *pin, lt_estimate *estimate);

// The same with the location at (1 - gap) times the first failure, taken at the reference condition.
lt_status lt_fit_at_gap(lt_fitter *fitter, double gap, const lt_pin *pin, lt_estimate *estimate);

// ln of the factor by which a row's life exceeds the reference life.
double lt_row_shift(const lt_model *model, const double *slope, size_t row);

// A target on its working scale, and the tails that a reliability's working value stands for.
double lt_working_value(const lt_target *target, const lt_estimate *estimate);
const lt_kernel *lt_working_kernel(const lt_family *family);
lt_tails lt_working_tails(const lt_family *family, double z);

#endif
