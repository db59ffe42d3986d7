#include "sequential/increment.h"

#include "numeric/vector.h"

#include <gsl/gsl_sort_double.h>
#include <string.h>

enum { MAX_PIECES = 16000, MAX_BREAKS = 400, MARKS = 6 };
static const double LEAST_MASS = 1e-15, CDF_TOLERANCE = 2e-6, BEND_TOLERANCE = 2e-3, ROUNDING = 1e-11;

typedef struct {
  const lt_hypotheses *pair;
  const lt_life *life;
  lt_increment *law;
  bool upper_half; // if true, probabilities are those of the upper tail
  lt_status status;
} builder;

typedef struct {
  double p, z;
} node;

static node node_at(builder *self, double p) {
  lt_tails tails = self->upper_half ? lt_tails_swapped(lt_tails_of(p)) : lt_tails_of(p);
  double z = lt_ratio_at_quantile(self->pair, self->life, tails);
  if (isnan(z) && p > 1e-10) self->status = LT_IMPOSSIBLE_TIME;
  return (node){p, isnan(z) ? LT_RATIO_LIMIT : fmax(-LT_RATIO_LIMIT, fmin(LT_RATIO_LIMIT, z))};
}

static void add_piece(builder *self, double one, double other, double mass) {
  if (self->law->count == MAX_PIECES)
    self->status = LT_NO_CONVERGENCE;
  else
    self->law->pieces[self->law->count++] = (lt_piece){fmin(one, other), fmax(one, other), mass};
}

// Halves a span of probability until the log ratio is nearly linear over it. The span then becomes two uniform pieces,
// which meet where their mean is that of Simpson's rule.
static void add_span(builder *self, node from, node to) {
  node middle = node_at(self, (from.p + to.p) / 2);
  double mass = to.p - from.p, bend = middle.z - (from.z + to.z) / 2, size = fabs(bend);
  bool is_bent = mass * size > CDF_TOLERANCE * fmax(fabs(to.z - from.z), size) ||
                 size > BEND_TOLERANCE * fmax(fabs(from.z), fabs(to.z));
  if (is_bent && size > ROUNDING && mass > LEAST_MASS && self->status == LT_OK) {
    add_span(self, from, middle);
    add_span(self, middle, to);
    return;
  }
  add_piece(self, from.z, middle.z + bend / 3, mass / 2);
  add_piece(self, middle.z + bend / 3, to.z, mass / 2);
}

// Lists the probabilities at which one half of the life's distribution is first divided, and returns their number.
// Quantiles of the two hypotheses are included, in case the hypotheses are much narrower than the life.
static size_t first_breaks(const builder *self, double *breaks) {
  size_t count = 0;
  for (breaks[count++] = LEAST_MASS; breaks[count - 1] < 0.5; count++) {
    double p = breaks[count - 1];
    breaks[count] = fmin(0.5, p * (1 + fmin(0.2, 0.02 / sqrt(p))));
  }
  for (int mark = -MARKS; mark <= MARKS; mark++)
    for (int which = 0; which < 2; which++) {
      double time = lt_quantile(which ? &self->pair->h1 : &self->pair->h0, lt_tails_of_log_odds(1.5 * mark));
      lt_tails tails = lt_log_tails(self->life, time);
      double p = exp(self->upper_half ? tails.log_upper : tails.log_lower);
      if (p > LEAST_MASS && p < 0.5) breaks[count++] = p;
    }
  gsl_sort(breaks, 1, count);
  return count;
}

// Fills in the law's scale, detail and constant from its pieces.
static void describe(lt_increment *law) {
  double squares = 0, near[3] = {0, 0, 0}, least = INFINITY, most = -INFINITY;
  for (size_t i = 0; i < law->count; i++) {
    const lt_piece *piece = &law->pieces[i];
    double middle = (piece->low + piece->high) / 2;
    squares += piece->mass * fmin(1, middle * middle);
    for (int k = 0; k < 3 && fabs(middle) < 1; k++) near[k] += piece->mass * (k ? middle : 1) * (k > 1 ? middle : 1);
    if (piece->mass < 1e-9 || fabs(middle) >= LT_RATIO_LIMIT) continue;
    least = fmin(least, piece->low);
    most = fmax(most, piece->high);
  }
  law->scale = sqrt(squares);
  law->detail = fmax(law->scale / 50, fmin(law->scale, 2 * sqrt(near[2] / near[0] - pow(near[1] / near[0], 2))));
  law->is_constant = fabs(most - least) < 100 * ROUNDING;
  law->constant = (least + most) / 2;
}

lt_status lt_make_increment(lt_context *context, const lt_hypotheses *pair, const lt_life *life, lt_increment *law) {
  *law = (lt_increment){.pieces = lt_alloc(context, MAX_PIECES, sizeof(lt_piece))};
  if (!law->pieces) return LT_NO_MEMORY;
  builder self = {pair, life, law, false, LT_OK};
  for (int half = 0; half < 2; half++) {
    double breaks[MAX_BREAKS];
    self.upper_half = half;
    size_t count = first_breaks(&self, breaks);
    node from = node_at(&self, breaks[0]);
    add_piece(&self, from.z, from.z, from.p);
    for (size_t i = 1; i < count; i++) {
      node to = node_at(&self, breaks[i]);
      add_span(&self, from, to);
      from = to;
    }
  }
  describe(law);
  return self.status;
}

static double share_up_to(const lt_piece *piece, double z) {
  return z >= piece->high ? 1 : z <= piece->low ? 0 : (z - piece->low) / (piece->high - piece->low);
}

lt_exits lt_increment_exits(const lt_increment *law, double low, double high) {
  lt_exits exits = {0, 0};
  for (const lt_piece *piece = law->pieces; piece < law->pieces + law->count; piece++) {
    exits.below += piece->mass * share_up_to(piece, low);
    exits.above += piece->mass * (1 - share_up_to(piece, high));
  }
  return exits;
}

// Adds to `weights` a probability `mass` that is uniform between `from` and `to`, which are measured in lattice steps.
// Returns the variance that rounding to the lattice adds.
static double spread_uniform(double from, double to, double mass, size_t count, double *weights) {
  double added = 0, left = mass;
  for (ptrdiff_t cell = (ptrdiff_t)floor(from);; cell++) {
    double start = from > (double)cell ? from - (double)cell : 0, end = to - (double)cell;
    bool is_last = end <= 1;
    if (!is_last) end = 1;
    double part = is_last ? left : mass * (end - start) / (to - from), centre = (start + end) / 2;
    ptrdiff_t top = (ptrdiff_t)count - 1;
    weights[cell < 0 ? 0 : cell > top ? top : cell] += part * (1 - centre);
    weights[cell < -1 ? 0 : cell >= top ? top : cell + 1] += part * centre;
    added += part * (centre * (1 - centre) - (end - start) * (end - start) / 12);
    left -= part;
    if (is_last) return added;
  }
}

lt_exits lt_spread_increment(const lt_increment *law, lt_lattice lattice, double low, double high, double *weights,
                             double *added_variance) {
  double added = 0, per_step = 1 / lattice.step;
  memset(weights, 0, lattice.count * sizeof(double));
  for (const lt_piece *piece = law->pieces; piece < law->pieces + law->count; piece++) {
    double inside = share_up_to(piece, high) - share_up_to(piece, low);
    if (!(inside > 0)) continue;
    double from = piece->low > low ? piece->low : low, to = piece->high < high ? piece->high : high;
    added += spread_uniform((from - lattice.first) * per_step, (to - lattice.first) * per_step, piece->mass * inside,
                            lattice.count, weights);
  }
  if (added_variance) *added_variance = added;
  return lt_increment_exits(law, low, high);
}

// Sharing between nodes adds variance at every step, which over thousands of steps would bias the walk.
// The filter (-c, 1 + 2c, -c) takes out exactly as much, and amplifies no frequency.
lt_status lt_make_jumps(lt_context *context, const lt_increment *law, double step, size_t half_width, lt_jumps *jumps) {
  size_t count = 2 * (half_width + 2) + 1;
  double *weights = lt_zeros(context, count), added, edge = (double)(half_width + 1) * step, previous = 0;
  if (!weights) return LT_NO_MEMORY;
  jumps->beyond = lt_spread_increment(law, (lt_lattice){-edge, step, count - 2}, -edge, edge, weights + 1, &added);
  double inside = lt_sum(weights, count), c = inside > 0 ? added / (2 * inside) : 0;
  for (size_t i = 0; i < count; i++) {
    double here = weights[i];
    weights[i] = (1 + 2 * c) * here - c * (previous + (i + 1 < count ? weights[i + 1] : 0));
    previous = here;
  }
  jumps->half_width = (ptrdiff_t)half_width + 2;
  jumps->weight = weights + jumps->half_width;
  double dropped = 0;
  for (jumps->least = -jumps->half_width; jumps->least < 0 && dropped + fabs(jumps->weight[jumps->least]) < 1e-16;)
    dropped += fabs(jumps->weight[jumps->least++]);
  for (jumps->most = jumps->half_width; jumps->most > 0 && dropped + fabs(jumps->weight[jumps->most]) < 2e-16;)
    dropped += fabs(jumps->weight[jumps->most--]);
  return LT_OK;
}
