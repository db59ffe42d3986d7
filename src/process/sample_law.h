// The joint law of the mean and the deviation of a sample of standard Weibull log lives, by Fourier inversion.
//
// Let w be a log life minus its mean, and let S and T be the sample's sums of w and of w^2. The characteristic function
// of (S, T) is that of one unit raised to the number of units. Take a rectangle that holds all but 1e-10 of the
// probability. The characteristic function at that rectangle's harmonics gives the coefficients of the density's
// Fourier series. The standard deviation is below a limit wherever T is below a parabola in S.
#ifndef LT_PROCESS_SAMPLE_LAW_H
#define LT_PROCESS_SAMPLE_LAW_H

#include "numeric/context.h"
#include <complex.h>

// With fewer units than this, the density is not smooth enough for a short series.
enum { LT_LEAST_INVERTED_UNITS = 40 };

typedef struct {
  double units, sum_width;             // S spans this width around 0
  double least_squares, squares_width; // and T this one
  size_t harmonics;                    // in T
  double complex *series;              // by harmonic, then by node of S
} lt_sample_law;

// The law is scratch of the context.
lt_status lt_find_sample_law(lt_context *context, size_t units, lt_sample_law *law);

// Returns the chance that the mean and the standard deviation (with the divisor n - 1) are both below their limits,
// which may be infinite.
double lt_sample_chance(const lt_sample_law *law, double mean, double sd);

#endif
