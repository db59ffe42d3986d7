// The profile likelihood of a target is the highest likelihood at each of its values. Its "signed root" is the square
// root of twice the fall of the log likelihood from its maximum, with the sign of the move from the estimate. In large
// samples the signed root at the true value is standard normal.
#ifndef LT_INFER_PROFILE_H
#define LT_INFER_PROFILE_H

#include "infer/model.h"

typedef struct {
  double value;   // on the working scale; infinite if the data give no bound
  lt_maximum fit; // the fit that is constrained to that value; its log likelihood is minus infinity if there is none
} lt_profile_point;

// The point at which the signed root equals `root`. It gives LT_NO_CONVERGENCE, and never a bound, unless the
// likelihood there has really fallen by as much as `root` asks, or the target has reached the end of its range.
lt_status lt_profile_bound(lt_context *context, lt_model *model, const lt_target *target, double root,
                           lt_profile_point *bound);

// The signed root at one value of a target, which is the likelihood-ratio test of that value.
lt_status lt_signed_root_at(lt_context *context, lt_model *model, const lt_held_target *held, double *root);

static inline double lt_signed_root(double maximum, double constrained, double move) {
  return copysign(sqrt(2 * fmax(0, maximum - constrained)), move);
}

#endif
