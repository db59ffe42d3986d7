// The fit for a given location: what the solver can do, with the gamma's shape searched around it.
#ifndef LT_LINEAR_H
#define LT_LINEAR_H

#include "fit/model.h"

typedef struct {
  double location;      // used when gap is NaN
  double gap;           // else the location is (1 - gap) times the first failure
  const double *slopes; // NULL to estimate them; else every time is first converted to the reference condition
  const lt_pin *pin;    // may be NULL
} lt_conditions;

lt_status lt_fit_linear(lt_fitter *fitter, const lt_conditions *conditions, lt_estimate *estimate);

#endif
