// The law of one failure's log ratio, as a mixture of short uniform pieces. It is built over the life's own
// probabilities, so a ratio that is not monotone, a pole of its density and an atom at infinity need no special case.
#ifndef LT_INCREMENT_H
#define LT_INCREMENT_H

#include "sequential/ratio.h"

// No bound lies this far from another, so a larger increment is as good as an infinite one.
#define LT_RATIO_LIMIT 60.0

typedef struct {
  double low, high, mass;
} lt_piece;

typedef struct {
  lt_piece *pieces;
  size_t count;
  double scale;     // root mean square, with each value capped at 1
  double detail;    // what a lattice must resolve: less than the scale if the small values are nearly all alike
  bool is_constant; // every finite value is `constant`: two exponentials that differ in minimum life alone
  double constant;
} lt_increment;

// LT_IMPOSSIBLE_TIME if `life` gives times that both hypotheses forbid.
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

// Shares each value in (low, high] between its two nearest nodes, which keeps the mean. Gives what lies outside.
// *added_variance, if asked for, is what the sharing adds, in squared steps.
lt_exits lt_spread_increment(const lt_increment *law, lt_lattice lattice, double low, double high, double *weights,
                             double *added_variance);

// The increment as jumps of whole steps, with its mean and its variance both kept.
typedef struct {
  double *weight;                    // for jumps from -half_width to half_width, at weight[jump]
  ptrdiff_t half_width, least, most; // all but 1e-16 lies from least to most
  lt_exits beyond;
} lt_jumps;

lt_status lt_make_jumps(lt_context *context, const lt_increment *law, double step, size_t half_width, lt_jumps *jumps);

#endif
