// A life distribution, as an interface: tails, density, quantile, sampling and support. A kind of life is a table of
// these functions. Each takes any t, infinities included, and gives NaN for NaN.
#ifndef LT_DISTRIBUTION_LIFE_H
#define LT_DISTRIBUTION_LIFE_H

#include "distribution/family.h"
#include "numeric/random.h"

typedef struct lt_life lt_life;

typedef struct {
  double mean, variance;
} lt_moments;

typedef struct {
  double start;      // the least time that has a density, or minus infinity
  double tail_power; // the reliability falls like t^-tail_power; infinite if faster
} lt_support;

typedef struct {
  lt_tails (*tails)(const lt_life *life, double t);
  double (*log_pdf)(const lt_life *life, double t);
  double (*quantile)(const lt_life *life, lt_tails p);
  lt_support (*support)(const lt_life *life);
  lt_moments (*moments)(const lt_life *life);

  // Optional: by default the density over the reliability, and the quantiles of uniform draws.
  double (*hazard)(const lt_life *life, double t);
  void (*sample)(const lt_life *life, lt_random *random, double *times, size_t count);
} lt_life_type;

// A life may be copied by value. If it has `parts`, the caller must keep those for as long as it is used.
struct lt_life {
  const lt_life_type *type;
  union {
    lt_location_scale location_scale;
    const void *parts; // of any other kind
  };
};

static inline lt_tails lt_log_tails(const lt_life *life, double t) { return life->type->tails(life, t); }
static inline double lt_log_pdf(const lt_life *life, double t) { return life->type->log_pdf(life, t); }
static inline double lt_quantile(const lt_life *life, lt_tails p) { return life->type->quantile(life, p); }
static inline double lt_support_start(const lt_life *life) { return life->type->support(life).start; }
static inline lt_moments lt_life_moments(const lt_life *life) { return life->type->moments(life); }
double lt_hazard(const lt_life *life, double t);
void lt_sample(const lt_life *life, lt_random *random, double *times, size_t count);

#endif
