// The distribution of the sum of n log likelihood ratios is computed on a lattice. It is convolved with itself to get n
// = 2, 4, 8 and so on, until the risks are held. The least n is then found one binary digit at a time.
#include "sequential/fixed.h"

#include "numeric/convolve.h"
#include "numeric/search.h"
#include "numeric/vector.h"

#include <string.h>

enum { MAX_DOUBLINGS = 22, MOST_HALF_WIDTH = 32000 };

typedef struct {
  double *mass; // the probabilities of the values from -half_width to half_width steps
  lt_exits beyond;
} sum_law;

// The distribution of the sum under h0 and under h1. If `mass` is NULL, the sum has a single term and needs no lattice.
typedef struct {
  const lt_problem *problem;
  size_t half_width;
  double step;
  sum_law under[2];
} sum_pair;

// Returns the risks of rejecting when the sum exceeds `threshold`: P0(sum > threshold) and P1(sum <= threshold). The
// probability of the lattice cell that holds the threshold is divided linearly. The threshold must lie on the lattice.
static lt_risks risks_at(const sum_pair *sums, double threshold) {
  if (!sums->under[0].mass)
    return (lt_risks){lt_increment_exits(&sums->problem->under_h0, threshold, threshold).above,
                      lt_increment_exits(&sums->problem->under_h1, threshold, threshold).below};
  double position = threshold / sums->step + (double)sums->half_width + 0.5, share = position - floor(position);
  size_t cell = (size_t)position, count = 2 * sums->half_width + 1;
  const sum_law *h0 = &sums->under[0], *h1 = &sums->under[1];
  return (lt_risks){h0->beyond.above + lt_sum(h0->mass + cell + 1, count - cell - 1) + (1 - share) * h0->mass[cell],
                    h1->beyond.below + lt_sum(h1->mass, cell) + share * h1->mass[cell]};
}

static double producer_slack(double threshold, void *data) {
  const sum_pair *sums = data;
  return sums->problem->risks.producer - risks_at(sums, threshold).producer;
}

static double consumer_excess(double threshold, void *data) {
  const sum_pair *sums = data;
  return risks_at(sums, threshold).consumer - sums->problem->risks.consumer;
}

// Finds the range of thresholds that hold both risks, and takes its middle. A threshold of ln(consumer) always holds
// the consumer's risk, and one of -ln(producer) the producer's, so the search stays between them. Returns LT_INFEASIBLE
// if no threshold holds both.
static lt_status find_threshold(sum_pair *sums, lt_fixed_test *test) {
  lt_risks risks = sums->problem->risks;
  lt_search search = {producer_slack, sums, log(risks.consumer), -log(risks.producer), 1e-10};
  double least = search.lowest, most = search.highest;
  LT_TRY(lt_root_or_limit(&search, 0, 1, &least));
  search.function = consumer_excess;
  LT_TRY(lt_root_or_limit(&search, 0, 1, &most));
  if (least > most) return LT_INFEASIBLE;
  test->threshold = (least + most) / 2;
  test->risks = risks_at(sums, test->threshold);
  return test->risks.producer <= risks.producer && test->risks.consumer <= risks.consumer ? LT_OK : LT_INFEASIBLE;
}

lt_status lt_design_trivial(const lt_problem *problem, lt_fixed_test *test) {
  if (problem->under_h0.is_constant && problem->under_h1.is_constant) {
    double each = problem->under_h0.constant;
    double units = fmax(1, ceil(log(each < 0 ? problem->risks.consumer : problem->risks.producer) / -fabs(each)));
    if (!(units < 1e15)) return LT_INFEASIBLE;
    double risk = exp(-units * fabs(each));
    *test = (lt_fixed_test){(size_t)units, (units - 0.5) * each, {each < 0 ? 0 : risk, each < 0 ? risk : 0}};
    return LT_OK;
  }
  test->units = 1;
  return find_threshold(&(sum_pair){.problem = problem}, test);
}

// Convolves the distributions of two independent sums. A sum that leaves the lattice is taken never to return, since
// the chance that it does is below e^-14 times the risks.
static lt_status add_sums(lt_context *context, const sum_pair *one, const sum_pair *other, sum_pair *sum) {
  size_t half_width = one->half_width, count = 2 * half_width + 1;
  sum_pair result = *one;
  for (int h = 0; h < 2; h++) {
    LT_TRY(lt_poll(context, NAN));
    result.under[h].mass = lt_doubles(context, count);
    const lt_block *mark = context->blocks;
    double *wide = lt_doubles(context, 2 * count);
    if (!result.under[h].mass || !wide) return LT_NO_MEMORY;
    lt_convolver convolver;
    LT_TRY(lt_convolver_init(context, &convolver, one->under[h].mass, count, count));
    lt_convolve(&convolver, wide, other->under[h].mass, count);
    memcpy(result.under[h].mass, wide + half_width, count * sizeof(double));
    lt_exits first = one->under[h].beyond, second = other->under[h].beyond;
    double undecided = 1 - first.below - first.above;
    result.under[h].beyond =
        (lt_exits){first.below + undecided * second.below + lt_sum(wide, half_width),
                   first.above + undecided * second.above + lt_sum(wide + half_width + count, half_width)};
    lt_release(context, mark);
  }
  *sum = result;
  return LT_OK;
}

static lt_status one_on_lattice(lt_context *context, const lt_problem *problem, sum_pair *sums) {
  double extent = 14 - log(fmin(problem->risks.producer, problem->risks.consumer));
  double scale = fmin(problem->under_h0.scale, problem->under_h1.scale);
  *sums = (sum_pair){.problem = problem, .step = fmax(fmin(extent / 4090, scale / 8), extent / MOST_HALF_WIDTH)};
  if (sums->step > scale) return LT_TOO_LARGE;
  for (int h = 0; h < 2; h++) {
    lt_jumps jumps;
    LT_TRY(lt_make_jumps(context, h ? &problem->under_h1 : &problem->under_h0, sums->step,
                         (size_t)(extent / sums->step), &jumps));
    sums->half_width = (size_t)jumps.half_width;
    sums->under[h] = (sum_law){jumps.weight - jumps.half_width, jumps.beyond};
  }
  return LT_OK;
}

lt_status lt_design_fixed(lt_context *context, const lt_problem *problem, lt_fixed_test *test) {
  lt_status status = lt_design_trivial(problem, test);
  if (status == LT_OK || lt_is_fatal(status)) return status;
  sum_pair powers[MAX_DOUBLINGS + 1];
  LT_TRY(one_on_lattice(context, problem, &powers[0]));
  int top = 0;
  do {
    if (top == MAX_DOUBLINGS) return LT_TOO_LARGE;
    LT_TRY(add_sums(context, &powers[top], &powers[top], &powers[top + 1]));
    status = find_threshold(&powers[++top], test);
    if (lt_is_fatal(status)) return status;
  } while (status != LT_OK);
  sum_pair too_few = powers[top - 1];
  size_t units = (size_t)1 << (top - 1);
  for (int bit = top - 2; bit >= 0; bit--) {
    sum_pair trial;
    lt_fixed_test found;
    LT_TRY(add_sums(context, &too_few, &powers[bit], &trial));
    status = find_threshold(&trial, &found);
    if (lt_is_fatal(status)) return status;
    if (status == LT_OK) {
      *test = found;
    } else {
      too_few = trial;
      units += (size_t)1 << bit;
    }
  }
  test->units = units + 1;
  return LT_OK;
}
