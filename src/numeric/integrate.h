#ifndef LT_INTEGRATE_H
#define LT_INTEGRATE_H

#include "numeric/search.h"

// The integral from breaks[0] to breaks[count - 1] (ascending), to about 1e-10 of the integral of |function|.
// The function must be smooth, or at least visible to a 21-point rule, between neighbouring breaks.
lt_status lt_integrate(lt_function function, void *data, const double *breaks, size_t count, double *integral);

// The tanh-sinh rule on (0, 1), for a fixed cost. It keeps some ten digits even where an end is steep or singular.
enum { LT_RULE_NODES = 51 };
typedef struct {
  double node[LT_RULE_NODES], weight[LT_RULE_NODES];
} lt_unit_rule;
lt_unit_rule lt_tanh_sinh_rule(void);

// Breaks that cover log odds from -700 to 700, closest around 0.
enum { LT_LOG_ODDS_BREAKS = 61 };
void lt_log_odds_breaks(double *breaks, size_t count);

#endif
