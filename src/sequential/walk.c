#include "sequential/walk.h"

#include "numeric/convolve.h"
#include "numeric/toeplitz.h"
#include "numeric/vector.h"

#include <string.h>

static const double LEAST_WIDTH = 1e-9;

lt_bounds lt_rule_span(const lt_rule *rule) {
  lt_bounds span = lt_bounds_at(rule, 1);
  for (size_t n = 2; n <= rule->count; n++) {
    span.accept = fmin(span.accept, lt_bounds_at(rule, n).accept);
    span.reject = fmax(span.reject, lt_bounds_at(rule, n).reject);
  }
  if (rule->max_units) span = (lt_bounds){fmin(span.accept, rule->threshold), fmax(span.reject, rule->threshold)};
  span.reject = fmax(span.reject, span.accept + LEAST_WIDTH);
  return span;
}

// The undecided mass, in the cells first to first + count - 1.
typedef struct {
  double *mass;
  ptrdiff_t first;
  size_t count;
} front;

// Removes the probability below `low` and above `high`, and returns the two amounts removed. The limits are measured in
// cells, and may fall inside a cell.
static lt_exits cut(front *self, double low, double high) {
  double count = (double)self->count;
  low = fmax(0, fmin(count, low - (double)self->first));
  high = fmax(low, fmin(count, high - (double)self->first));
  size_t from = (size_t)floor(low + 1e-9), to = lt_max_size(from, (size_t)ceil(high - 1e-9));
  lt_exits exits = {lt_sum(self->mass, from), lt_sum(self->mass + to, self->count - to)};
  if (to > from) {
    double under = self->mass[from] * (low - (double)from), over = self->mass[to - 1] * ((double)to - high);
    self->mass[from] -= under;
    self->mass[to - 1] -= over;
    exits = (lt_exits){exits.below + under, exits.above + over};
  }
  *self = (front){self->mass + from, self->first + (ptrdiff_t)from, to - from};
  return exits;
}

static lt_performance no_performance(size_t cells) {
  return (lt_performance){.percentile = {NAN, NAN, NAN}, .cells = cells};
}

lt_status lt_walk_forward(lt_context *context, const lt_rule *rule, const lt_increment *law, size_t cells,
                          double remainder, double budget, lt_performance *result) {
  lt_bounds span = lt_rule_span(rule), bounds = lt_bounds_at(rule, 1);
  double step = (span.reject - span.accept) / (double)cells;
  lt_jumps jumps;
  lt_convolver convolver;
  LT_TRY(lt_make_jumps(context, law, step, cells, &jumps));
  size_t width = (size_t)(jumps.most - jumps.least + 1);
  LT_TRY(lt_convolver_init(context, &convolver, jumps.weight + jumps.least, width, cells));
  double *buffers[2] = {lt_doubles(context, cells + width), lt_doubles(context, cells + width)};
  if (!buffers[0] || !buffers[1]) return LT_NO_MEMORY;

  front alive = {buffers[1], 0, cells};
  lt_exits exits = lt_spread_increment(law, (lt_lattice){span.accept + step / 2, step, cells}, bounds.accept,
                                       bounds.reject, alive.mass, NULL);
  *result = no_performance(cells);
  result->units = 1;
  for (size_t n = 1;; n++) {
    result->accept += exits.below;
    result->reject += exits.above;
    double undecided = lt_sum(alive.mass, alive.count);
    for (int i = 0; i < LT_PERCENTILES; i++)
      if (isnan(result->percentile[i]) && 1 - undecided >= LT_PERCENTILE_LEVELS[i]) result->percentile[i] = (double)n;
    if (n == rule->max_units || fabs(undecided) < remainder) return LT_OK;
    result->units += undecided;
    budget -= lt_convolve_cost(&convolver, alive.count);
    if (budget < 0) return LT_TOO_LARGE;
    if (n % 16 == 0) LT_TRY(lt_poll(context, NAN));
    lt_convolve(&convolver, buffers[(n + 1) % 2], alive.mass, alive.count);
    alive = (front){buffers[(n + 1) % 2], alive.first + jumps.least, alive.count + width - 1};
    bounds = lt_bounds_at(rule, n + 1);
    exits = cut(&alive, (bounds.accept - span.accept) / step, (bounds.reject - span.accept) / step);
    exits = (lt_exits){exits.below + undecided * jumps.beyond.below, exits.above + undecided * jumps.beyond.above};
  }
}

// With w[j] the probability of a jump of j cells, each of the three unknowns x solves x[i] - sum_j w[j - i] x[j] =
// b[i]. For accepting or rejecting, b[i] is the chance of leaving the corridor on that side in one step. For the units
// it is 1.
lt_status lt_solve_corridor(lt_context *context, const lt_increment *law, double width, size_t cells,
                            lt_corridor *corridor) {
  double *block = lt_doubles(context, 4 * cells);
  if (!block) return LT_NO_MEMORY;
  *corridor = (lt_corridor){law, cells, width, block, block + cells, block + 2 * cells, block + 3 * cells};
  lt_jumps jumps;
  LT_TRY(lt_make_jumps(context, law, width / (double)cells, cells, &jumps));
  lt_exits tail = jumps.beyond;
  for (ptrdiff_t jump = jumps.half_width; jump >= 1; jump--) {
    tail = (lt_exits){tail.below + jumps.weight[-jump], tail.above + jumps.weight[jump]};
    if ((size_t)jump > cells) continue;
    corridor->accept[jump - 1] = tail.below;
    corridor->reject[cells - (size_t)jump] = tail.above;
    corridor->units[jump - 1] = 1;
  }
  double *const sides[] = {corridor->accept, corridor->reject, corridor->units};
  return lt_toeplitz_solve(context, jumps.weight, cells, sides, 3);
}

lt_performance lt_corridor_performance(const lt_corridor *corridor, double reject_bound) {
  size_t cells = corridor->cells;
  double step = corridor->width / (double)cells, accept_bound = reject_bound - corridor->width;
  lt_exits exits = lt_spread_increment(corridor->law, (lt_lattice){accept_bound + step / 2, step, cells}, accept_bound,
                                       reject_bound, corridor->start, NULL);
  lt_performance result = no_performance(cells);
  result.accept = exits.below + lt_dot(corridor->start, corridor->accept, cells);
  result.reject = exits.above + lt_dot(corridor->start, corridor->reject, cells);
  result.units = 1 + lt_dot(corridor->start, corridor->units, cells);
  return result;
}
