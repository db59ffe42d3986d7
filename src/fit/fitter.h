// A model with the scratch to fit it, again and again, without allocating. One thread uses it at a time.
#ifndef LT_FIT_FITTER_H
#define LT_FIT_FITTER_H

#include "fit/target.h"

typedef struct {
  const lt_context *context;
  lt_family_model model;
  double *y, *y_upper, *weight, *shift, *y_entry, *entry_weight, *x[LT_MAX_TERMS];
  double x_centre[LT_MAX_TERMS], x_unit[LT_MAX_TERMS];
  double slope_start[LT_MAX_TERMS]; // for slopes that are searched outside the solver
  bool has_slope_start;
  const lt_location_scale *start; // near the answer of a fit with no terms; may be NULL
} lt_fitter;

// What one pass of the fast solver takes as given.
typedef struct {
  double location;            // used when gap is NaN
  double gap;                 // else the location is (1 - gap) times the first failure
  const double *slopes;       // NULL to estimate them; else every time is first converted to the reference condition
  const lt_held_target *held; // may be NULL
} lt_conditions;

// LT_CONFOUNDED if the terms cannot be told apart, from each other or from a constant.
lt_status lt_fitter_init(lt_context *context, lt_fitter *fitter, const lt_family_model *model);

#endif
