#include "sequential/performance.h"

#include "sequential/walk.h"

enum { LEAST_CELLS = 128, MOST_CELLS = 1 << 16, MOST_CONSTANT_STEPS = 100000000 };

// Two lattices must agree this well. The error falls about fourfold with each doubling of the cells.
static const double AGREEMENT = 1.5e-5, REMAINDER = 1e-14, BUDGET = 4e10;

// Handles an increment that has only one finite value. The log ratio is then followed exactly, because a lattice would
// blur the unit at which it crosses a bound.
static lt_status constant_walk(const lt_rule *rule, const lt_increment *law, lt_performance *result) {
  lt_exits infinite = lt_increment_exits(law, law->constant - 1e-6, law->constant + 1e-6);
  *result = (lt_performance){.percentile = {NAN, NAN, NAN}, .cells = LEAST_CELLS};
  double undecided = 1;
  for (size_t n = 1; undecided > REMAINDER; n++) {
    if (n == MOST_CONSTANT_STEPS) return LT_TOO_LARGE;
    lt_bounds bounds = lt_bounds_at(rule, n);
    double ratio = (double)n * law->constant;
    result->units += undecided;
    result->accept += undecided * infinite.below;
    result->reject += undecided * infinite.above;
    undecided *= 1 - infinite.below - infinite.above;
    if (ratio <= bounds.accept || ratio >= bounds.reject) {
      if (ratio <= bounds.accept)
        result->accept += undecided;
      else
        result->reject += undecided;
      undecided = 0;
    }
    for (int i = 0; i < LT_PERCENTILES; i++)
      if (isnan(result->percentile[i]) && 1 - undecided >= LT_PERCENTILE_LEVELS[i]) result->percentile[i] = (double)n;
  }
  return LT_OK;
}

static bool is_corridor(const lt_rule *rule) {
  return rule->count == 1 && !rule->max_units && rule->bounds->reject > rule->bounds->accept;
}

static lt_status on_lattice(lt_context *context, const lt_rule *rule, const lt_increment *law, size_t cells,
                            lt_performance *result) {
  const lt_block *mark = context->blocks;
  lt_status status;
  if (is_corridor(rule)) {
    lt_corridor corridor;
    status = lt_solve_corridor(context, law, rule->bounds->reject - rule->bounds->accept, cells, &corridor);
    if (status == LT_OK) *result = lt_corridor_performance(&corridor, rule->bounds->reject);
  } else {
    status = lt_walk_forward(context, rule, law, cells, REMAINDER, BUDGET, result);
  }
  lt_release(context, mark);
  return status;
}

static double distance(const lt_performance *one, const lt_performance *other) {
  return fmax(fmax(fabs(one->accept - other->accept), fabs(one->reject - other->reject)),
              fabs(one->units / other->units - 1));
}

// Two results must agree absolutely, and the smaller probability must also agree relative to its own size.
static bool agree(const lt_performance *one, const lt_performance *other) {
  double risk = fmin(one->accept, one->reject), other_risk = fmin(other->accept, other->reject);
  return distance(one, other) <= AGREEMENT && fabs(risk - other_risk) <= 2e-4 * risk + 1e-13;
}

// Percentiles are whole numbers, so a long walk may use a coarser lattice. They stay NaN if even that is too long.
static lt_status add_percentiles(lt_context *context, const lt_rule *rule, const lt_increment *law, size_t coarse,
                                 lt_performance *result) {
  lt_performance walked;
  size_t cells = result->units > 500 ? coarse : result->cells;
  if (result->units > 20000) cells = coarse / 2;
  lt_status status =
      lt_walk_forward(context, rule, law, cells, 1 - LT_PERCENTILE_LEVELS[LT_PERCENTILES - 1] - 1e-9, BUDGET, &walked);
  if (lt_is_fatal(status)) return status;
  for (int i = 0; i < LT_PERCENTILES; i++) result->percentile[i] = walked.percentile[i];
  return LT_OK;
}

lt_status lt_rule_performance(lt_context *context, const lt_rule *rule, const lt_increment *law, bool with_percentiles,
                              lt_performance *result) {
  if (law->is_constant) return constant_walk(rule, law, result);
  lt_bounds span = lt_rule_span(rule);
  double needed = fmax(LEAST_CELLS, 3 * (span.reject - span.accept) / law->scale);
  if (!(2 * needed <= MOST_CELLS)) return LT_TOO_LARGE;
  size_t coarse = (size_t)needed;
  LT_TRY(on_lattice(context, rule, law, coarse, result));
  result->error = 1;
  for (size_t cells = 2 * coarse; cells <= MOST_CELLS; cells *= 2) {
    lt_performance finer;
    lt_status status = on_lattice(context, rule, law, cells, &finer);
    if (status == LT_TOO_LARGE && result->error < 1) break;
    LT_TRY(status);
    // Two lattices may agree by luck. So the error is taken to be at least an eighth of the previous estimate.
    double before = result->error < 1 ? result->error / 8 : cells < 4 * (size_t)LEAST_CELLS ? 1e-4 : 0;
    finer.error = fmax(distance(&finer, result), before);
    bool done = agree(&finer, result) && finer.error <= AGREEMENT;
    *result = finer;
    if (done) break;
  }
  result->accept = fmax(0, fmin(1, result->accept));
  result->reject = fmax(0, fmin(1, result->reject));
  return with_percentiles && is_corridor(rule) ? add_percentiles(context, rule, law, coarse, result) : LT_OK;
}
