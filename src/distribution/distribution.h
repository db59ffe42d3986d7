// A life distribution: t = location + exp(mu + sigma z), or t = mu + sigma z for the normal, with z from a kernel.
// Every function takes any t, infinities included, and gives NaN for NaN.
#ifndef LT_DISTRIBUTION_H
#define LT_DISTRIBUTION_H

#include "distribution/kernel.h"
#include "numeric/context.h"
#include "numeric/random.h"

typedef struct {
  const char *name;
  const lt_kernel *kernel;
  bool logarithmic;
  bool unit_sigma; // sigma is 1 by definition
} lt_family;

typedef struct {
  const lt_family *family;
  double mu, sigma, shape, location;
} lt_distribution;

typedef struct {
  double mean, variance;
} lt_moments;

// NULL for an unknown name.
const lt_family *lt_family_named(const char *name);

double lt_log_pdf(const lt_distribution *life, double t);
lt_tails lt_log_tails(const lt_distribution *life, double t);
double lt_hazard(const lt_distribution *life, double t);
double lt_quantile(const lt_distribution *life, lt_tails p);
lt_moments lt_life_moments(const lt_distribution *life);
void lt_sample(const lt_distribution *life, lt_random *random, double *times, size_t count);

// The least time that has a density: the location, or minus infinity.
double lt_support_start(const lt_distribution *life);

// t - location at the standardised life z. Near the location it keeps digits that t would lose.
double lt_excess_at(const lt_distribution *life, double z);

// `life`, with time counted from `origin`.
static inline lt_distribution lt_counted_from(const lt_distribution *life, double origin) {
  lt_distribution moved = *life;
  if (life->family->logarithmic)
    moved.location -= origin;
  else
    moved.mu -= origin;
  return moved;
}

// Mean and variance of the rank-th failure among `units`, to 1e-10 or better; infinite where they do not exist.
lt_status lt_order_moments(const lt_distribution *life, double rank, double units, lt_moments *moments);

#endif
