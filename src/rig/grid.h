// Chooses the grid of rig/sets.h from a fine mesh of candidate lives. The grid is dense where the two hypotheses are
// close to each other, since only there does a test run long enough to tell neighbouring lives apart.
#ifndef LT_RIG_GRID_H
#define LT_RIG_GRID_H

#include "rig/sets.h"

// Returns the Hellinger distance between two lives, sqrt(8 (1 - integral of sqrt(f g))). With this scaling, the
// distance between two close lives is the standard deviation of one failure's log likelihood ratio.
double lt_separation(const lt_life *one, const lt_life *other);

typedef struct {
  lt_member member; // Its life, side and share are given, and the rest is found.
  bool is_corner;   // It is an extreme of its set, and so is always in the grid.
  size_t position;  // This becomes its place among the members, or SIZE_MAX if a neighbour stands for it.
} lt_candidate;

// Fills in the candidates, and the sizes of `sets`. LT_TOO_LARGE if the grid would exceed LT_MAX_GRID.
lt_status lt_choose_grid(lt_context *context, lt_candidate *candidates, size_t count, lt_sets *sets);

#endif
