#include "rig/look.h"

#include "sequential/outlook.h"

#include <string.h>

// Past this many looks they are thinned to one in each thousandth of the time, so that any wait is searched quickly.
static const double DENSE_LOOKS = 1000;
// No unit outlives this cumulative hazard.
static const double LAST_HAZARD = 40;

lt_standing lt_standing_after(const lt_position *now, double extra) {
  size_t width = lt_position_width(now);
  memcpy(now->sum, now->ended, width * sizeof(double));
  for (size_t i = 0; i < now->cohorts; i++) {
    double age = now->factor * (now->ages[i] + extra);
    if (age > 0) lt_add_evidence(now->sets, width, (lt_time_span){age, INFINITY}, now->counts[i], now->sum);
  }
  if (now->bounds) return (lt_standing){now->sum[1] - now->sum[0], *now->bounds};
  return now->prices ? lt_weigh(now->sets, now->prices, now->sum, now->is_last)
                     : lt_weigh_by_ville(now->sets, now->risks, now->sum);
}

static double distance_to_accept(double aged, void *data) {
  const lt_position *now = data;
  lt_standing standing = lt_standing_after(now, aged / now->factor);
  return standing.log_ratio - standing.bounds.accept;
}

lt_status lt_wait_to_accept(const lt_context *context, const lt_position *now, double *extra) {
  lt_position copy = *now;
  lt_hypotheses pair = lt_typical_pair(now->sets);
  *extra = distance_to_accept(0, &copy) <= 0 ? 0 : INFINITY;
  if (now->cohorts == 0 || now->is_last) return LT_OK;
  LT_TRY(lt_time_to_accept(context, &pair, distance_to_accept, &copy, extra));
  *extra /= now->factor;
  return LT_OK;
}

static double longest_life(const lt_sets *sets) {
  double longest = 0;
  for (size_t j = 0; j < sets->grid; j++)
    longest = fmax(longest, lt_quantile(&sets->members[j].life, lt_tails_of_log_upper(-LAST_HAZARD)));
  return fmin(longest, 1e6 * fabs(lt_quantile(&sets->members[0].life, lt_tails_of(0.5))));
}

lt_status lt_first_deciding_look(const lt_context *context, const lt_position *now, lt_schedule looks, double *extra) {
  double last = isinf(looks.last) ? longest_life(now->sets) / now->factor : looks.last, look = 0;
  *extra = looks.first;
  while (*extra <= last && isfinite(*extra)) {
    lt_standing standing = lt_standing_after(now, *extra);
    if (lt_decide(standing.bounds, standing.log_ratio) != LT_CONTINUE) return LT_OK;
    if (now->cohorts == 0) break;
    if (look > DENSE_LOOKS) LT_TRY(lt_poll(context, NAN));
    look += ceil((look + 1) / DENSE_LOOKS);
    *extra = looks.first + look * looks.every;
  }
  *extra = INFINITY;
  return LT_OK;
}
