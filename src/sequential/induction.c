// In what follows, x is the log likelihood ratio so far and Z is its next increment. Expectations are taken under h0,
// so a cost that arises under h1 is weighted by e^x. Testing one more unit then costs (1 + e^x) / 2, rejecting costs R,
// and accepting costs A e^x. Stopping costs stop(x) = min(R, A e^x). After n units, the best policy saves G[n](x)
// compared with stopping at once, where
//   G[n](x) = max(0, stop(x) - E stop(x + Z) - (1 + e^x) / 2 + E G[n + 1](x + Z)),  G[max_units] = 0.
// The bounds at n are the ends of the interval where this gain is positive. The function stop(x) has a kink at x = ln(R
// / A), and the lattice has a node there.
#include "sequential/induction.h"

#include "numeric/convolve.h"

#include <string.h>

enum { MOST_NODES = 1 << 16 };
static const double COARSEST_STEP = 0.02, SETTLED = 1e-10;

typedef struct {
  lt_lattice lattice;
  size_t kink;
  lt_jumps jumps;
  double *first_gain; // at each node, the gain from testing exactly one more unit
} induction;

// Computes first_gain at every node. Since stop(x) = R min(1, e^(x - kink)), only the amount by which it falls short of
// R has to be summed, and that is zero above the kink.
static void find_first_gain(induction *self, double log_reject_cost) {
  const lt_jumps *jumps = &self->jumps;
  double step = self->lattice.step, reject_cost = exp(log_reject_cost), decay = exp(-step);
  // These are the sums of w and of w e^(end - kink), over the jumps of weight w that end at or below the kink.
  double mass = 0, discounted = 0;
  ptrdiff_t jump = -jumps->half_width;
  for (size_t i = self->lattice.count; i-- > 0;) {
    ptrdiff_t to_kink = (ptrdiff_t)self->kink - (ptrdiff_t)i;
    for (; jump <= to_kink; jump++) {
      mass += jumps->weight[jump];
      discounted = discounted * decay + jumps->weight[jump];
    }
    double shortfall_next = jumps->beyond.below + mass - discounted;
    double shortfall_now = to_kink > 0 ? -expm1(-(double)to_kink * step) : 0;
    double x = self->lattice.first + (double)i * step;
    self->first_gain[i] = reject_cost * (shortfall_next - shortfall_now) - (1 + exp(x)) / 2;
  }
}

static lt_status prepare(lt_context *context, const lt_increment *law, double log_reject_cost, double log_accept_cost,
                         induction *self) {
  // Below -ln(2 A) and above ln(2 R), one more unit costs more than stopping, so the lattice can end there.
  double kink = log_reject_cost - log_accept_cost;
  double below = fmax(0, kink + log_accept_cost + M_LN2), above = fmax(0, log_reject_cost + M_LN2 - kink);
  double step = fmax(fmin(COARSEST_STEP, law->detail / 5), (below + above) / MOST_NODES);
  self->kink = (size_t)(below / step) + 2;
  self->lattice = (lt_lattice){kink - (double)self->kink * step, step, self->kink + (size_t)(above / step) + 3};
  LT_TRY(lt_make_jumps(context, law, step, self->lattice.count + (size_t)(10 / step), &self->jumps));
  self->first_gain = lt_doubles(context, self->lattice.count);
  if (!self->first_gain) return LT_NO_MEMORY;
  find_first_gain(self, log_reject_cost);
  return LT_OK;
}

// The workspace for E G[n + 1](x + Z). It needs only the jumps that fit within the interval where testing continues,
// which is often far narrower than the lattice.
typedef struct {
  const lt_block *mark;
  size_t half_width;
  ptrdiff_t most; // the kernel runs from this jump down
  lt_convolver convolver;
  double *expected;
} expectation;

static lt_status widen(lt_context *context, const lt_jumps *jumps, size_t half_width, expectation *self) {
  lt_release(context, self->mark);
  ptrdiff_t least = jumps->least > -(ptrdiff_t)half_width ? jumps->least : -(ptrdiff_t)half_width;
  self->half_width = half_width;
  self->most = jumps->most < (ptrdiff_t)half_width ? jumps->most : (ptrdiff_t)half_width;
  size_t width = (size_t)(self->most - least + 1);
  double *reversed = lt_doubles(context, width);
  self->expected = lt_doubles(context, half_width + width);
  if (!reversed || !self->expected) return LT_NO_MEMORY;
  for (size_t i = 0; i < width; i++) reversed[i] = jumps->weight[self->most - (ptrdiff_t)i];
  return lt_convolver_init(context, &self->convolver, reversed, width, half_width);
}

// Moves `from` and `to` to the ends of the run of positive gains around the kink, and gives its bounds.
static lt_bounds positive_run(const induction *self, const double *gain, size_t *from, size_t *to) {
  for (*from = self->kink; *from > 1 && gain[*from - 1] > 0;) --*from;
  for (*to = self->kink; *to + 2 < self->lattice.count && gain[*to + 1] > 0;) ++*to;
  double low = (double)*from - gain[*from] / (gain[*from] - fmin(0, gain[*from - 1]));
  double high = (double)*to + gain[*to] / (gain[*to] - fmin(0, gain[*to + 1]));
  return (lt_bounds){self->lattice.first + low * self->lattice.step, self->lattice.first + high * self->lattice.step};
}

lt_status lt_induce_bounds(lt_context *context, const lt_increment *under_h0, double log_reject_cost,
                           double log_accept_cost, lt_rule *rule) {
  induction self;
  LT_TRY(prepare(context, under_h0, log_reject_cost, log_accept_cost, &self));
  double *gain = lt_zeros(context, self.lattice.count);
  if (!gain) return LT_NO_MEMORY;
  expectation next = {.mark = context->blocks};
  rule->threshold = log_reject_cost - log_accept_cost;
  rule->count = rule->max_units;
  rule->bounds[rule->max_units - 1] = (lt_bounds){rule->threshold, rule->threshold};
  size_t from = self.kink, to = self.kink; // the nodes where the next gain is positive, or else the kink
  bool settled = false;
  for (size_t n = rule->max_units - 1; n >= 1; n--) {
    rule->bounds[n - 1] = rule->bounds[n];
    if (settled) continue;
    if (n % 16 == 0) LT_TRY(lt_poll(context, NAN));
    // Leave room for the interval to widen. It widens fastest over the last few units of the test.
    size_t run = to - from + 1, needed = run + 16 + (rule->max_units - n < 32 ? run : run / 16);
    if (needed > next.half_width) LT_TRY(widen(context, &self.jumps, needed + needed / 8, &next));
    lt_convolve(&next.convolver, next.expected, gain + from, run);
    ptrdiff_t origin = (ptrdiff_t)from - next.most, past = origin + (ptrdiff_t)(run + next.convolver.width - 1);
    double at_kink = gain[self.kink];
    memcpy(gain, self.first_gain, self.lattice.count * sizeof(double));
    for (ptrdiff_t i = origin > 0 ? origin : 0; i < past && i < (ptrdiff_t)self.lattice.count; i++)
      gain[i] += next.expected[i - origin];
    if (gain[self.kink] > 0) rule->bounds[n - 1] = positive_run(&self, gain, &from, &to);
    settled = !(gain[self.kink] > 0) || fabs(gain[self.kink] - at_kink) <= SETTLED * fmin(1, at_kink);
  }
  return LT_OK;
}
