#ifndef LT_DISTRIBUTION_ORDER_STATISTIC_H
#define LT_DISTRIBUTION_ORDER_STATISTIC_H

#include "distribution/life.h"
#include "numeric/context.h"

// Mean and variance of the rank-th failure among `units`, to 1e-10 or better; infinite where they do not exist.
lt_status lt_order_moments(const lt_life *life, double rank, double units, lt_moments *moments);

#endif
