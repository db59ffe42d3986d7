#include "prior/beta.h"

#include <gsl/gsl_cdf.h>

double lt_beta_cdf(double x, double first, double second) { return gsl_cdf_beta_P(x, first, second); }
