#include "scorecard/score.h"

#include <math.h>
#include <string.h>

enum { MIXING_STEPS = 150 };

// Each mixture has this share of the other added to it. Then no ratio is infinite, and no single unit counts for more
// than a likelihood ratio of 500, which is enough to decide a test.
static const double CONTAMINATION = 0.002;
// Every line is given this chance under both mixtures, so that one which no life reaches is no special case.
static const double LEAST_CHANCE = 1e-12;

static double ratio_of(lt_score_line line) {
  return (line.good + CONTAMINATION * line.bad) / (line.bad + CONTAMINATION * line.good);
}

static lt_score_line joined(lt_score_line first, lt_score_line second) {
  return (lt_score_line){first.good + second.good, first.bad + second.bad, second.end};
}

// Makes a line for each age, and pools neighbours until the ratio rises from each line to the next.
static void pool_lines(const double *good, const double *bad, size_t last_age, lt_score *score) {
  score->count = 0;
  for (size_t i = 0; i <= last_age + 1; i++) {
    lt_score_line line = {fmax(0, (i > last_age ? 1 : good[i]) - (i > 0 ? good[i - 1] : 0)) + LEAST_CHANCE,
                          fmax(0, (i > last_age ? 1 : bad[i]) - (i > 0 ? bad[i - 1] : 0)) + LEAST_CHANCE, i};
    while (score->count > 0 && ratio_of(line) < ratio_of(score->line[score->count - 1]) * (1 + 1e-3))
      line = joined(score->line[--score->count], line);
    score->line[score->count++] = line;
  }
}

// The life of one side that looks most like the other side, which has the greatest mean of the root of their ratio.
static const lt_card_life *hardest_life(const lt_card_problem *problem, const lt_score *score, bool is_bad) {
  double roots[LT_MAX_CARD_AGES + 1], greatest = 0;
  const lt_card_life *hardest = problem->lives;
  for (size_t i = 0; i < score->count; i++)
    roots[i] = sqrt(is_bad ? ratio_of(score->line[i]) : 1 / ratio_of(score->line[i]));
  for (const lt_card_life *life = problem->lives; life < problem->lives + problem->life_count; life++) {
    if (life->is_bad != is_bad) continue;
    double mean = 0, before = 0;
    for (size_t i = 0; i < score->count; i++) {
      double failed = i + 1 < score->count ? life->failed[score->line[i].end] : 1;
      mean += (failed - before) * roots[i];
      before = failed;
    }
    if (mean > greatest * (1 + LT_TIE_MARGIN)) greatest = mean, hardest = life;
  }
  return hardest;
}

static double affinity(lt_score_line line) { return sqrt(line.good * line.bad); }

// Joins the neighbours whose difference tells least, until the lines are few enough.
static void reduce_lines(lt_score *score, size_t lines) {
  while (score->count > lines) {
    size_t chosen = 0;
    double least = INFINITY;
    for (size_t i = 0; i + 1 < score->count; i++) {
      const lt_score_line *line = &score->line[i];
      double loss = affinity(joined(line[0], line[1])) - affinity(line[0]) - affinity(line[1]);
      if (loss < least - 1e-13) least = loss, chosen = i;
    }
    lt_score_line *line = &score->line[chosen];
    line[0] = joined(line[0], line[1]);
    score->count--;
    memmove(line + 1, line + 2, (score->count - chosen - 1) * sizeof *line);
  }
}

// The mixtures are found by the method of Frank and Wolfe: each step moves them towards the hardest lives.
void lt_closest_score(const lt_card_problem *problem, size_t last_age, lt_score *score) {
  double mixtures[2][LT_MAX_CARD_AGES] = {{0}, {0}};
  for (const lt_card_life *life = problem->lives; life < problem->lives + problem->life_count; life++)
    for (size_t i = 0; i <= last_age; i++) mixtures[life->is_bad][i] += 2 * life->share * life->failed[i];
  pool_lines(mixtures[0], mixtures[1], last_age, score);
  for (size_t step = 1; problem->life_count > 2 && step <= MIXING_STEPS; step++) {
    for (size_t side = 0; side < 2; side++) {
      const lt_card_life *hardest = hardest_life(problem, score, side == 1);
      for (size_t i = 0; i <= last_age; i++)
        mixtures[side][i] += (hardest->failed[i] - mixtures[side][i]) * 2 / (double)(step + 3);
    }
    pool_lines(mixtures[0], mixtures[1], last_age, score);
  }
  reduce_lines(score, LT_MAX_LINES);
}

// The greatest of 1, 2, 5, 10, 20, 50 and so on that is at most the given number, or else 1.
static int64_t round_grain(double most) {
  int64_t power = 1;
  while (10 * (double)power <= most) power *= 10;
  return power * (5 * (double)power <= most ? 5 : 2 * (double)power <= most ? 2 : 1);
}

// The top line is the commonest, so the scale is chosen to make its points whole. Where failures are rare it earns 1,
// and the other lines lie a multiple of a round number below it. Where survivors are rare, the first line earns -1.
bool lt_round_score(const lt_card_problem *problem, const lt_score *score, size_t lines, double steps,
                    lt_candidate *candidate) {
  lt_score reduced = *score;
  reduce_lines(&reduced, lines);
  double highest = log(ratio_of(reduced.line[reduced.count - 1])), span = highest - log(ratio_of(reduced.line[0]));
  if (reduced.count < 2 || !(highest > 1e-8 && span > highest * (1 + 1e-4))) return false;
  double top = fmax(1, floor(fmax(steps * highest / span, highest / (span - highest)) + 0.499)), scale = top / highest;
  *candidate = (lt_candidate){.grain = top > 1 ? 1 : round_grain(1.501 * span * scale / steps)};
  lt_scorecard *card = &candidate->card;
  for (size_t i = 0; i < reduced.count; i++) {
    double grains = floor((highest - log(ratio_of(reduced.line[i]))) * scale / (double)candidate->grain + 0.499);
    int64_t points = (int64_t)top - (int64_t)grains * candidate->grain;
    if (card->lines == 0 || points > card->points[card->lines - 1]) card->points[card->lines++] = points;
    if (points == (int64_t)top) break;
    candidate->age_index[card->lines - 1] = reduced.line[i].end;
    card->ages[card->lines - 1] = problem->ages[reduced.line[i].end];
  }
  return card->lines >= 2 && card->points[0] < 0;
}
