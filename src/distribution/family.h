// The named families. A member is t = location + exp(mu + sigma z), or t = mu + sigma z for the normal, with z from
// the family's kernel. Its "spread" is the parameter beside mu: sigma, or the kernel's own shape (the gamma).
#ifndef LT_DISTRIBUTION_FAMILY_H
#define LT_DISTRIBUTION_FAMILY_H

#include "distribution/kernel.h"

typedef struct {
  const char *name;
  const lt_kernel *kernel;
  bool logarithmic;
  bool unit_sigma; // sigma is 1 by definition
} lt_family;

// One member of a family. Its y, which is ln(t - location) or for the normal t, equals mu + sigma z.
typedef struct {
  const lt_family *family;
  double mu, sigma, shape, location;
} lt_location_scale;

// NULL for an unknown name.
const lt_family *lt_family_named(const char *name);

// False for the exponential, which has mu alone.
bool lt_has_spread(const lt_family *family);

// Tells whether z has the same distribution in every member. Such a family has probability paper, and its estimates
// have pivotal quantities.
bool lt_is_location_scale_family(const lt_family *family);

// The kernel that spaces the family's probability paper: its own, or for want of one the Weibull's.
const lt_kernel *lt_paper_kernel(const lt_family *family);

// The limits of a spread that is not a scale parameter of y, and so must be found by a search. They are the range in
// which the family's functions are accurate, the narrower range that is searched, and a start that is computed from the
// standard deviation of y.
typedef struct {
  double least, most, least_searched, most_searched, start;
} lt_spread_range;

lt_spread_range lt_spread_range_of(const lt_family *family, double deviation);

bool lt_has_usable_spread(const lt_location_scale *life);

// A spread that the family lacks is ignored.
lt_location_scale lt_family_member(const lt_family *family, double mu, double spread, double location);
double lt_spread(const lt_location_scale *life);

// The life with every time multiplied by e^log_factor.
lt_location_scale lt_stretched(const lt_location_scale *life, double log_factor);

// y and z at a time inside the support.
static inline double lt_response_at(const lt_location_scale *life, double t) {
  return life->family->logarithmic ? log(t - life->location) : t;
}
static inline double lt_standardized(const lt_location_scale *life, double t) {
  return (lt_response_at(life, t) - life->mu) / life->sigma;
}

static inline double lt_standard_quantile(const lt_location_scale *life, lt_tails p) {
  return life->family->kernel->quantile(p, life->shape);
}

// Returns t - location at the standardised life z. Close to the location, this keeps digits that t itself would lose.
double lt_excess_at(const lt_location_scale *life, double z);

#endif
