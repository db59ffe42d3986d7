// The mean cumulative function (MCF): the repairs, or their cost, that a system has had by each age on average.
// The estimate is Nelson's, and its variance is that of Lawless and Nadeau, "Some Simple Robust Methods for the
// Analysis of Recurrent Events". It assumes only that the systems are independent, and that how long one is watched
// has nothing to do with its repairs.
#ifndef LT_REPAIR_MCF_H
#define LT_REPAIR_MCF_H

#include "repair/histories.h"

// The function from one age up to the next step.
typedef struct {
  double age, estimate;
  double variance;          // Lawless and Nadeau's, which is too small when few systems are watched
  double unbiased_variance; // the same without that bias, for bounds
  double degrees;           // the degrees of freedom of that variance, by Satterthwaite's rule
} lt_mcf_step;

// `steps` needs room for one step for each row. It takes a time in proportion to the rows and the systems.
lt_status lt_mcf(lt_context *context, const lt_histories *histories, bool is_of_cost, lt_mcf_step *steps,
                 size_t *count);

// One group's part in Lawless and Nadeau's test that two groups have the same function. It is the last step of the
// group's own function, with each rise weighted by Y1 Y2 / (Y1 + Y2), where Y is the number of systems watched.
lt_status lt_weighted_mcf(lt_context *context, const lt_histories *histories, const lt_histories *other,
                          bool is_of_cost, lt_mcf_step *total);

// How many systems were watched up to an age, or longer.
size_t lt_systems_watched(const lt_histories *histories, double age);

#endif
