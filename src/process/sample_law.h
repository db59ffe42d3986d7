// The joint law of the mean and the deviation of a sample of standard Weibull log lives, by Fourier inversion.
//
// With w a log life less its mean, the sample's sums S of w and T of w^2 have as their characteristic function that of
// one unit, raised to the number of units. On a box that holds all but 1e-10 of the law, its values at the box's
// harmonics are the Fourier series of the density. The deviation is below a limit where T is below a parabola in S.
#ifndef LT_PROCESS_SAMPLE_LAW_H
#define LT_PROCESS_SAMPLE_LAW_H

#include "numeric/context.h"
#include <complex.h>

// The density of fewer units is too rough for a short series.
enum { LT_LEAST_INVERTED_UNITS = 40 };

typedef struct {
  double units, sum_width;             // S spans this width around 0
  double least_squares, squares_width; // and T this one
  size_t harmonics;                    // in T
  double complex *series;              // by harmonic, then by node of S
} lt_sample_law;

// The law is scratch of the context.
lt_status lt_find_sample_law(lt_context *context, size_t units, lt_sample_law *law);

// The chance that the mean and the deviation (with n - 1 below it) are both under their limits, which may be infinite.
double lt_sample_chance(const lt_sample_law *law, double mean, double sd);

#endif
