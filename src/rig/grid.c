#include "rig/grid.h"

#include "numeric/vector.h"

#include <gsl/gsl_sort_double.h>

enum { PAIR_BINS = 48, MESH_BINS = 192 };

// Every candidate must have a grid life within GRID_RADIUS, and a checked life within CHECK_RADIUS. Both are fractions
// of the candidate's distance from the other hypothesis. Between two lives, a risk can exceed its values at them by an
// amount that grows as the square of their distance.
static const double GRID_RADIUS = 0.35, CHECK_RADIUS = 0.12;

// Distances are computed over bins of time, whose edges are quantiles of the candidates in turn. This returns the log
// odds of one edge's quantile, from -7 to 7. Stepping by the golden ratio spreads them evenly over that range within
// any part of the list of candidates.
static double edge_log_odds(size_t bin) { return 14 * (fmod(0.6180339887498949 * (double)bin + 0.3, 1) - 0.5); }

// Computes the square root of a life's probability in each bin. The Hellinger distance is proportional to the Euclidean
// distance between two such vectors.
static void root_chances(const lt_life *life, const double *edges, size_t bins, double *roots) {
  lt_tails before = {-INFINITY, 0};
  for (size_t bin = 0; bin < bins; bin++) {
    lt_tails after = bin + 1 < bins ? lt_log_tails(life, edges[bin]) : (lt_tails){0, -INFINITY};
    roots[bin] = exp(lt_log_between(before, after) / 2);
    before = after;
  }
}

static double distance(const double *one, const double *other, size_t bins) {
  return sqrt(8 * fmax(0, 1 - lt_dot(one, other, bins)));
}

double lt_separation(const lt_life *one, const lt_life *other) {
  double edges[PAIR_BINS], roots[2][PAIR_BINS];
  for (size_t bin = 0; bin + 1 < PAIR_BINS; bin++)
    edges[bin] = lt_quantile(bin % 2 ? one : other, lt_tails_of_log_odds(edge_log_odds(bin)));
  gsl_sort(edges, 1, PAIR_BINS - 1);
  root_chances(one, edges, PAIR_BINS, roots[0]);
  root_chances(other, edges, PAIR_BINS, roots[1]);
  return distance(roots[0], roots[1], PAIR_BINS);
}

typedef struct {
  lt_candidate *candidates;
  size_t count;
  double *roots;
  double *gap;    // each candidate's distance from the other side
  size_t *order;  // by rising gap
  size_t *chosen; // the candidate at each position
  size_t positions;
} mesh;

static double between(const mesh *self, size_t one, size_t other) {
  return distance(self->roots + one * MESH_BINS, self->roots + other * MESH_BINS, MESH_BINS);
}

static lt_status measure(const lt_context *context, mesh *self) {
  double edges[MESH_BINS];
  for (size_t bin = 0; bin + 1 < MESH_BINS; bin++)
    edges[bin] = lt_quantile(&self->candidates[bin * self->count / (MESH_BINS - 1)].member.life,
                             lt_tails_of_log_odds(edge_log_odds(bin)));
  gsl_sort(edges, 1, MESH_BINS - 1);
  for (size_t i = 0; i < self->count; i++) {
    LT_TRY(lt_poll(context, NAN));
    root_chances(&self->candidates[i].member.life, edges, MESH_BINS, self->roots + i * MESH_BINS);
    self->gap[i] = INFINITY;
    for (size_t other = 0; other < i; other++) {
      if (self->candidates[other].member.side == self->candidates[i].member.side) continue;
      double apart = between(self, i, other);
      self->gap[i] = fmin(self->gap[i], apart);
      self->gap[other] = fmin(self->gap[other], apart);
    }
  }
  gsl_sort_index(self->order, self->gap, 1, self->count);
  return LT_OK;
}

// The nearest of the first `positions` chosen lives that is on the candidate's side.
static size_t nearest_position(const mesh *self, size_t candidate, size_t positions, double *least) {
  size_t nearest = 0;
  *least = INFINITY;
  for (size_t position = 0; position < positions; position++) {
    size_t other = self->chosen[position];
    if (self->candidates[other].member.side != self->candidates[candidate].member.side) continue;
    double apart = between(self, candidate, other);
    if (apart < *least) nearest = position;
    *least = fmin(*least, apart);
  }
  return nearest;
}

// Chooses lives for one side. The corners of the set come first. The other candidates are then taken in order of their
// distance from the other side, nearest first, and each is chosen unless a chosen life lies within the radius.
static void cover(mesh *self, size_t side, double radius) {
  for (int corners = 1; corners >= 0; corners--)
    for (size_t rank = 0; rank < self->count; rank++) {
      size_t i = self->order[rank];
      lt_candidate *candidate = &self->candidates[i];
      if (candidate->member.side != side || candidate->position != SIZE_MAX || candidate->is_corner != corners)
        continue;
      double least;
      nearest_position(self, i, self->positions, &least);
      if (!corners && least <= radius * self->gap[i]) continue;
      candidate->position = self->positions;
      self->chosen[self->positions++] = i;
    }
}

// Sets the prior weights of the grid. Half of a side's weight is divided by the candidates' shares. The other half is
// divided equally among its grid lives, which are dense near the other side, so that the lives that are hardest to
// judge are simulated often enough.
static void assign_weights(const mesh *self, const lt_sets *sets) {
  for (size_t i = 0; i < self->count; i++) {
    lt_member *member = &self->candidates[i].member;
    double least;
    member->nearest = nearest_position(self, i, sets->grid, &least);
    self->candidates[self->chosen[member->nearest]].member.prior += member->share / 2;
    if (self->candidates[i].position < sets->grid)
      member->prior += 0.5 / (double)(member->side ? sets->grid - sets->grid_h0 : sets->grid_h0);
  }
  for (size_t i = 0; i < self->count; i++) {
    double least;
    if (self->candidates[i].position != SIZE_MAX) continue;
    self->candidates[self->chosen[nearest_position(self, i, sets->count, &least)]].member.share +=
        self->candidates[i].member.share;
  }
}

lt_status lt_choose_grid(lt_context *context, lt_candidate *candidates, size_t count, lt_sets *sets) {
  mesh self = {candidates,
               count,
               lt_doubles(context, count * MESH_BINS),
               lt_doubles(context, count),
               lt_alloc(context, count, sizeof(size_t)),
               lt_alloc(context, count, sizeof(size_t)),
               0};
  if (!self.roots || !self.gap || !self.order || !self.chosen) return LT_NO_MEMORY;
  for (size_t i = 0; i < count; i++) {
    candidates[i].position = SIZE_MAX;
    candidates[i].member.prior = 0;
  }
  LT_TRY(measure(context, &self));
  cover(&self, 0, GRID_RADIUS);
  sets->grid_h0 = self.positions;
  cover(&self, 1, GRID_RADIUS);
  sets->grid = self.positions;
  if (sets->grid > LT_MAX_GRID) return LT_TOO_LARGE;
  cover(&self, 0, CHECK_RADIUS);
  sets->checked_h0 = self.positions;
  cover(&self, 1, CHECK_RADIUS);
  sets->count = self.positions;
  assign_weights(&self, sets);
  return LT_OK;
}
