// Accelerated test plans: where to put the units so that a quantile at use is estimated best.
#ifndef LT_ACCELERATED_H
#define LT_ACCELERATED_H

#include "accelerate/law.h"
#include "plan/information.h"

typedef struct {
  lt_location_scale life; // at use, the relation's reference
  lt_relation relation;
  double test_time, quantile;
} lt_planning_values;

typedef struct {
  double stress[LT_MAX_STRESSES];
  double units, failing; // `failing` is the chance that one unit fails, and is output
} lt_allocation;

typedef enum { LT_OPTIMUM, LT_COMPROMISE, LT_FOUR_TWO_ONE, LT_EQUAL_FAILURES } lt_design_kind;

// The variance of the log quantile at use, with every coefficient estimated. Infinite if that cannot be done.
lt_status lt_evaluate_allocation(lt_context *context, const lt_planning_values *values, lt_allocation *levels,
                                 size_t count, double *variance);

// Sets each level's `units` to the fraction of the units that minimises the variance.
lt_status lt_share_allocation(lt_context *context, const lt_planning_values *values, lt_allocation *levels,
                              size_t count);

// Designs a plan for one stress. It has two or three levels, in rising order up to `highest`, and their `units` are
// fractions that sum to 1.
lt_status lt_design_allocation(const lt_planning_values *values, lt_design_kind kind, double highest,
                               lt_allocation levels[3], size_t *count);

#endif
