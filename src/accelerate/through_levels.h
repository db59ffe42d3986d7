#ifndef LT_THROUGH_LEVELS_H
#define LT_THROUGH_LEVELS_H

#include "accelerate/law.h"

// Least squares of ln(time) on the relation, for data whose rows are one characteristic time for each level.
// Fills in the unknown coefficients, and gives ln(time) at the reference.
lt_status lt_fit_through_levels(lt_context *context, const lt_data *levels, lt_relation *relation, double *log_life);

#endif
