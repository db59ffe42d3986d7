// The likelihood of a new product beside a reference. Both are Weibull, or both lognormal, with one shape and an
// unknown scale. The scale is integrated out under the prior 1 / scale. For exact times this leaves the likelihood of
// their ratios, which is the same whatever the scale is.
//
// Let q be the ratio of the new product's life to the reference's, and r the number of failures.
// - For a Weibull of shape b, with T the sums of t^b over the units, that likelihood is
//   b^(r - 1) prod(t^b) q^(-b r_new) / (T_reference + q^-b T_new)^r.
// - For complete lognormal lives, with b = 1 / sigma, it is b^(r - 1) exp(-b^2 S / 2). S is the sum of squares of the
//   log lives about their mean, once ln q has been subtracted from the new ones.
// - For any other data the integral is found numerically.
//
// The members of the sets give the family and the shapes. Those of h0 have q = 1, and those of h1 have the test's
// ratio.
#ifndef LT_VERSUS_H
#define LT_VERSUS_H

#include "rig/sets.h"

typedef enum { LT_REFERENCE, LT_NEW } lt_group;

typedef struct {
  double ratio;
  size_t reference_units, reference_failures; // These are already in hand.
  bool has_only_new;                          // No more reference units can be run.
} lt_versus;

// How many of the next `count` units are to be new ones. The groups are kept even, with the reference failures in hand
// counted as units, and when they are level a reference unit goes first.
static inline size_t lt_new_units_among(const lt_versus *versus, size_t count, size_t started, size_t started_new) {
  size_t due = (versus->reference_failures + started + count) / 2;
  return versus->has_only_new ? count : lt_min_size(count, due - lt_min_size(due, started_new));
}

// The limit on the units of a test in pairs, lowered if need be so that the test does not end on half a pair.
static inline size_t lt_last_whole_pair(const lt_versus *versus, size_t max_units) {
  if (versus->has_only_new || max_units <= versus->reference_failures) return max_units;
  return max_units == 1 ? 2 : max_units - (max_units - versus->reference_failures) % 2;
}

// What the formulas need to know of each member. The arrays are rounded up to whole vectors.
typedef struct {
  size_t width;
  bool is_lognormal;
  double *shape, *log_shape, *log_ratio; // b, ln b and ln q
  double *life_factor[2];                // Read this with lt_versus_life_factor().
} lt_versus_members;

lt_status lt_describe_versus(lt_context *context, const lt_sets *sets, size_t width, double ratio,
                             lt_versus_members *members);

// The factor that turns a life of the member into one of the given group, when the reference has the scale 1.
static inline double lt_versus_life_factor(const lt_versus_members *members, size_t member, lt_group group) {
  return members->life_factor[group][member];
}

typedef struct {
  double count[2], log_times[2]; // For each group, the number of failures and the sum of their ln t.
  double squares;                // The sum of (ln t)^2 over both groups.
} lt_versus_failures;

static inline void lt_versus_count_failures(lt_versus_failures *failures, lt_group group, double log_age,
                                            double units) {
  failures->count[group] += units;
  failures->log_times[group] += units * log_age;
  failures->squares += units * log_age * log_age;
}

// Adds units of one age to the Weibull exposures, T_reference + q^-b T_new, of the first `count` members. The lognormal
// formula has no such sum, and takes no account of survivors.
void lt_versus_add_exposure(const lt_versus_members *members, size_t count, lt_group group, double log_age,
                            double units, double *exposures);

// Replaces the exposures of the first `count` members by their log likelihoods.
void lt_versus_finish(const lt_versus_members *members, size_t count, const lt_versus_failures *failures, double *sums);

// The log likelihood of the first `width` members, from any data in which group 2 is the new product.
lt_status lt_versus_likelihoods(lt_context *context, const lt_sets *sets, size_t width, double ratio,
                                const lt_data *data, double *log_likelihood);

#endif
