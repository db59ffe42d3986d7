#include "scorecard/chain.h"

#include <math.h>

static lt_status start_at_zero(lt_context *context, lt_totals *totals, int64_t spacing) {
  LT_TRY(lt_totals_reset(context, totals, 0, 0, spacing));
  totals->mass[0] = 1;
  return LT_OK;
}

// A round is built up by doubling, along the binary digits of its number of units.
lt_status lt_chain_prepare(lt_context *context, lt_chain *chain, const lt_scorecard *card, const double *chances) {
  int64_t spacing = lt_points_spacing(card);
  LT_TRY(lt_totals_of_unit(context, &chain->unit, card->points, chances, card->lines, spacing));
  LT_TRY(start_at_zero(context, &chain->round, spacing));
  size_t digit = 1;
  while (digit <= card->units_per_round / 2) digit *= 2;
  for (; digit > 0; digit /= 2) {
    LT_TRY(lt_totals_add(context, &chain->round, &chain->round, &chain->spare, &chain->work));
    if (card->units_per_round & digit)
      LT_TRY(lt_totals_add(context, &chain->round, &chain->unit, &chain->spare, &chain->work));
  }
  return LT_OK;
}

lt_status lt_chain_restart(lt_context *context, lt_chain *chain) {
  chain->accepted = chain->rejected = 0;
  chain->undecided = 1;
  return start_at_zero(context, &chain->open, chain->round.spacing);
}

lt_status lt_chain_step(lt_context *context, lt_chain *chain, lt_round_limits limits) {
  LT_TRY(lt_totals_add(context, &chain->open, &chain->round, &chain->spare, &chain->work));
  chain->accepted += lt_totals_take_at_least(&chain->open, limits.accept);
  chain->rejected += lt_totals_take_at_most(&chain->open, limits.reject);
  chain->undecided = lt_totals_mass(&chain->open, 0, chain->open.count);
  return LT_OK;
}

// The chance that the next round is needed: the test is undecided, and the round could still end in different ways.
static double chance_of_starting(const lt_chain *chain, const lt_scorecard *card, lt_round_limits limits) {
  int64_t units = (int64_t)card->units_per_round;
  return lt_totals_mass(&chain->open, lt_totals_below(&chain->open, limits.reject + 1 - units * lt_top_points(card)),
                        lt_totals_below(&chain->open, limits.accept - units * card->points[0]));
}

lt_status lt_scorecard_outcome(lt_context *context, const lt_scorecard *card, const lt_life *life,
                               lt_card_outcome *outcome) {
  double chances[LT_MAX_LINES];
  lt_chain chain = {0};
  lt_line_chances(card, life, chances);
  LT_TRY(lt_chain_prepare(context, &chain, card, chances));
  LT_TRY(lt_chain_restart(context, &chain));
  *outcome = (lt_card_outcome){0};
  for (size_t round = 1; round <= card->rounds && chain.open.count > 0; round++) {
    lt_round_limits limits = lt_limits_of_round(card, round);
    double starting = chance_of_starting(&chain, card, limits);
    outcome->units += starting * (double)card->units_per_round;
    if (starting > LT_LATE_SHARE) outcome->rounds_95 = round;
    LT_TRY(lt_chain_step(context, &chain, limits));
  }
  outcome->accept = fmin(1, chain.accepted);
  outcome->reject = fmin(1, chain.rejected);
  return lt_poll(context, NAN);
}
