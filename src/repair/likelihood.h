// The likelihood of the power-law process (Crow-AMSAA). A system's repairs are a Poisson process, and their mean number
// by the age t is exp(level) (t / T)^shape, where T is the greatest age in the data. Here every age is held as
// ln(t / T). With N repairs in all, the log likelihood is
//   N level + repairs term(shape) - exp(level) exposure(shape) + constant.
#ifndef LT_REPAIR_LIKELIHOOD_H
#define LT_REPAIR_LIKELIHOOD_H

#include "numeric/random.h"
#include "repair/histories.h"

// The systems that share an end.
typedef struct {
  double log_age, systems;
  double stopping_repair; // for a system that was watched until a repair, which one that was; otherwise 0
} lt_shared_end;

// For counts by interval: the systems that share an interval, and all their repairs in it.
typedef struct {
  double log_since, log_age, systems, repairs;
} lt_shared_interval;

// All that the likelihood needs of the data.
typedef struct {
  double greatest_age, repairs;
  double log_ages; // the sum of ln(t / T) over the repairs, if their ages are known
  double constant;
  size_t ends, intervals;
  lt_shared_end *end;
  lt_shared_interval *interval; // there are none if the ages are known
} lt_repair_sums;

// A function of the shape, with its first two derivatives.
typedef struct {
  double value, first, second;
} lt_of_shape;

lt_status lt_sum_repairs(lt_context *context, const lt_histories *histories, lt_repair_sums *sums);

lt_of_shape lt_repairs_term(const lt_repair_sums *sums, double shape);

// The sum of (end / T)^shape over the systems.
lt_of_shape lt_repair_exposure(const lt_repair_sums *sums, double shape);

// The logarithm of (to / T)^shape - (from / T)^shape.
double lt_log_power_difference(double log_from, double log_to, double shape);

// Makes sums with memory of their own, for lt_simulate_repairs. Many different ends are gathered into a few, which
// keeps the refits quick. LT_TOO_LARGE if there are too many intervals.
lt_status lt_copy_repair_sums(lt_context *context, const lt_repair_sums *sums, lt_repair_sums *copy);

// Replaces the sums by those of a new sample, in which each system is watched to the same age or the same repair.
void lt_simulate_repairs(lt_repair_sums *sums, double level, double shape, lt_random *random);

#endif
