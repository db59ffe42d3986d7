// The increment is the amount that one failure adds to the log likelihood ratio. Its distribution (its "law") is stored
// as a mixture of short uniform pieces. The pieces are built by dividing up the cumulative probability of the life, so
// no special case is needed for a ratio that is not monotone, has an unbounded density, or can be infinite.
#ifndef LT_INCREMENT_H
#define LT_INCREMENT_H

#include "sequential/ratio.h"

// The accept and reject bounds are never this far apart, so a larger increment has the same effect as an infinite one.
#define LT_RATIO_LIMIT 60.0

typedef struct {
  double low, high, mass;
} lt_piece;

typedef struct {
  lt_piece *pieces;
  size_t count;
  double scale;     // root mean square, with each value capped at 1
  double detail;    // the width that a lattice must resolve; below `scale` if the small values are nearly equal
  bool is_constant; // true if every finite value is `constant`, as for exponentials that differ only in minimum life
  double constant;
} lt_increment;

// Builds the distribution of the increment when the true life is `life`. Returns LT_IMPOSSIBLE_TIME if `life` gives
// times that both hypotheses forbid.
lt_status lt_make_increment(lt_context *context, const lt_hypotheses *pair, const lt_life *life, lt_increment *law);

typedef struct {
  double below, above;
} lt_exits;

// P(increment <= low) and P(increment > high).
lt_exits lt_increment_exits(const lt_increment *law, double low, double high);

// The nodes first + k * step, for k below count.
typedef struct {
  double first, step;
  size_t count;
} lt_lattice;

// Puts the increment on a lattice. The probability of each value in (low, high] is shared between its two nearest
// nodes, in a way that keeps the mean. Returns the probabilities below and above that range. If `added_variance` is not
// NULL, it receives the variance that the sharing adds, in squared steps.
lt_exits lt_spread_increment(const lt_increment *law, lt_lattice lattice, double low, double high, double *weights,
                             double *added_variance);

// The increment as jumps of whole steps, with its mean and its variance both kept.
typedef struct {
  double *weight;                    // weight[jump] is the probability of a jump, from -half_width to half_width
  ptrdiff_t half_width, least, most; // the jumps below `least` or above `most` have a chance of about 1e-16
  lt_exits beyond;
} lt_jumps;

// Puts the increment on a lattice with the spacing `step`. The probability of a jump of more than about half_width
// steps is kept in `beyond`.
lt_status lt_make_jumps(lt_context *context, const lt_increment *law, double step, size_t half_width, lt_jumps *jumps);

#endif
