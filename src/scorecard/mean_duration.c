#include "scorecard/chain.h"
#include "scorecard/duration.h"

#include <math.h>

enum { MOST_NODES = 24 }; // between one age of the card and the next
static const double NEGLIGIBLE = 1e-10;

// The stretch of a round between two ages of the card, in which a failure earns the points of `line`.
typedef struct {
  size_t line, nodes;
  double reaching;              // the chance that a unit reaches its start
  double width;                 // the time that each node stands for
  double surviving[MOST_NODES]; // the chance that a unit that reached the start still runs at each node
} stretch;

typedef struct {
  lt_context *context;
  const lt_scorecard *card;
  lt_round_limits limits;
  double chances[LT_MAX_LINES];
  double *log_factorials; // up to that of the units in a round
  double *weights;        // by the number of units that still run
  lt_totals totals, failure, spare;
  double work;
} integral;

static stretch stretch_of(const lt_scorecard *card, const lt_life *life, double inspect_every, size_t line) {
  double start = line > 0 ? card->ages[line - 1] : 0, length = card->ages[line] - start;
  double log_reaching = line > 0 ? lt_log_tails(life, start).log_upper : 0;
  double nodes = inspect_every > 0 ? fmax(1, fmin(MOST_NODES, round(length / inspect_every))) : MOST_NODES;
  stretch result = {.line = line, .nodes = (size_t)nodes, .reaching = exp(log_reaching), .width = length / nodes};
  for (size_t node = 0; node < result.nodes; node++) {
    // What is known between two visits is what was seen at the first of them.
    double time = start + ((double)node + 0.5) * result.width - inspect_every / 2;
    result.surviving[node] = fmin(1, exp(lt_log_tails(life, time).log_upper - log_reaching));
  }
  return result;
}

static double binomial_chance(const integral *sum, size_t successes, size_t trials, double chance) {
  if (chance <= 0 || chance >= 1) return successes == (chance <= 0 ? 0 : trials);
  size_t failures = trials - successes;
  return exp(sum->log_factorials[trials] - sum->log_factorials[successes] - sum->log_factorials[failures] +
             (double)successes * log(chance) + (double)failures * log1p(-chance));
}

// Sets weights[k] to the time in the stretch for which k of the units that reached it are expected to be running.
// Each binomial distribution is followed from its mode outwards, until its terms are negligible.
static void weigh_running_counts(integral *sum, const stretch *part, size_t reached) {
  for (size_t running = 0; running <= reached; running++) sum->weights[running] = 0;
  for (size_t node = 0; node < part->nodes; node++) {
    double chance = part->surviving[node], odds = chance / (1 - chance);
    size_t mode = lt_min_size(reached, (size_t)(chance * (double)(reached + 1)));
    double at_mode = binomial_chance(sum, mode, reached, chance), term = at_mode;
    sum->weights[mode] += part->width * at_mode;
    for (size_t running = mode + 1; running <= reached && term > NEGLIGIBLE; running++) {
      term *= odds * (double)(reached - running + 1) / (double)running;
      sum->weights[running] += part->width * term;
    }
    term = at_mode;
    for (size_t running = mode; running > 0 && term > NEGLIGIBLE; running--) {
      term *= (double)running / (odds * (double)(reached - running + 1));
      sum->weights[running - 1] += part->width * term;
    }
  }
}

// The time spent in the stretch if so many units reach it. The totals include the points of all the other units.
static double time_if_reached(integral *sum, const stretch *part, size_t reached) {
  const lt_totals *totals = &sum->totals;
  int64_t points = sum->card->points[part->line], sure = (int64_t)reached * points;
  size_t first = lt_totals_below(totals, sum->limits.accept - sure);
  double time = 0, undecided = 0;
  weigh_running_counts(sum, part, reached);
  // Each further running unit could still earn the top points, so more of the low totals could escape rejection.
  for (size_t running = 1; running <= reached; running++) {
    int64_t possible = sure + (int64_t)running * (lt_top_points(sum->card) - points);
    size_t lowest = lt_min_size(first, lt_totals_below(totals, sum->limits.reject + 1 - possible));
    undecided += lt_totals_mass(totals, lowest, first);
    first = lowest;
    time += undecided * sum->weights[running];
  }
  return time;
}

// The points of a unit that is known to have failed before the stretch.
static lt_status find_earlier_failure(integral *sum, const stretch *part) {
  double shares[LT_MAX_LINES], failed = 0;
  for (size_t line = 0; line < part->line; line++) failed += sum->chances[line];
  for (size_t line = 0; line < part->line; line++) shares[line] = failed > 0 ? sum->chances[line] / failed : 0;
  return lt_totals_of_unit(sum->context, &sum->failure, sum->card->points, shares, part->line, 1);
}

// `starts` holds the expected number of rounds that start from each total.
static lt_status add_stretch(integral *sum, const stretch *part, const lt_totals *starts, double *time) {
  size_t units = sum->card->units_per_round;
  if (!(part->reaching > NEGLIGIBLE) || starts->count == 0) return LT_OK;
  LT_TRY(lt_totals_reset(sum->context, &sum->totals, starts->lowest, lt_total_at(starts, starts->count - 1), 1));
  for (size_t i = 0; i < starts->count; i++) sum->totals.mass[i] = starts->mass[i];
  if (part->line > 0) LT_TRY(find_earlier_failure(sum, part));
  for (size_t reached = units; reached > 0 && sum->totals.count > 0; reached--) {
    double chance = binomial_chance(sum, reached, units, part->reaching);
    if (chance > NEGLIGIBLE)
      *time += chance * time_if_reached(sum, part, reached);
    else if ((double)reached < part->reaching * (double)units)
      break;
    if (part->line == 0) break;
    LT_TRY(lt_totals_add(sum->context, &sum->totals, &sum->failure, &sum->spare, &sum->work));
    lt_totals_take_at_most(&sum->totals, sum->limits.reject - (int64_t)(reached - 1) * lt_top_points(sum->card));
  }
  return lt_poll(sum->context, NAN);
}

// Counts how often a round is expected to start from each total: in starts[0] before the last round, and in starts[1]
// for the last, which has other limits.
static lt_status count_starts(integral *sum, lt_totals starts[2]) {
  const lt_scorecard *card = sum->card;
  lt_chain chain = {0};
  LT_TRY(lt_chain_prepare(sum->context, &chain, card, sum->chances));
  LT_TRY(lt_chain_restart(sum->context, &chain));
  for (size_t i = 0; i < 2; i++)
    LT_TRY(lt_totals_reset(sum->context, &starts[i], card->reject < 0 ? card->reject : 0,
                           card->accept > 0 ? card->accept : 0, 1));
  for (size_t round = 1; round <= card->rounds && chain.open.count > 0; round++) {
    lt_totals *counted = &starts[round == card->rounds];
    for (size_t i = 0; i < chain.open.count; i++)
      counted->mass[lt_total_at(&chain.open, i) - counted->lowest] += chain.open.mass[i];
    LT_TRY(lt_chain_step(sum->context, &chain, lt_limits_of_round(card, round)));
  }
  return LT_OK;
}

lt_status lt_scorecard_mean_duration(lt_context *context, const lt_scorecard *card, const lt_life *life,
                                     double inspect_every, double *mean) {
  size_t units = card->units_per_round;
  integral sum = {.context = context, .card = card};
  lt_totals starts[2] = {{0}, {0}};
  sum.log_factorials = lt_zeros(context, units + 1);
  sum.weights = lt_doubles(context, units + 1);
  if (!sum.log_factorials || !sum.weights) return LT_NO_MEMORY;
  for (size_t i = 2; i <= units; i++) sum.log_factorials[i] = sum.log_factorials[i - 1] + log((double)i);
  lt_line_chances(card, life, sum.chances);
  LT_TRY(count_starts(&sum, starts));
  *mean = 0;
  for (size_t line = 0; line + 1 < card->lines; line++) {
    stretch part = stretch_of(card, life, inspect_every, line);
    sum.limits = (lt_round_limits){card->accept, card->reject};
    if (card->rounds > 1) LT_TRY(add_stretch(&sum, &part, &starts[0], mean));
    sum.limits = lt_limits_of_round(card, card->rounds);
    LT_TRY(add_stretch(&sum, &part, &starts[1], mean));
  }
  return LT_OK;
}
