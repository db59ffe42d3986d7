#include "scorecard/moves.h"

#include <stddef.h>

static bool move_age(const lt_card_problem *problem, lt_candidate *candidate, size_t age, ptrdiff_t places) {
  ptrdiff_t index = (ptrdiff_t)candidate->age_index[age] + places;
  if (index < 0 || index >= (ptrdiff_t)problem->age_count) return false;
  candidate->age_index[age] = (size_t)index;
  candidate->card.ages[age] = problem->ages[index];
  return true;
}

// The failures of the line then earn the points of the next.
static void remove_line(lt_candidate *candidate, size_t line) {
  lt_scorecard *card = &candidate->card;
  card->lines--;
  for (size_t i = line; i < card->lines; i++) card->points[i] = card->points[i + 1];
  for (size_t i = line; i + 1 < card->lines; i++) {
    card->ages[i] = card->ages[i + 1];
    candidate->age_index[i] = candidate->age_index[i + 1];
  }
}

static bool move_line(const lt_card_problem *problem, size_t way, size_t line, lt_candidate *candidate) {
  static const ptrdiff_t places[] = {-1, 1, -3, 3};
  lt_scorecard *card = &candidate->card;
  if (way < 2 && line < card->lines) {
    card->points[line] += way == 0 ? -candidate->grain : candidate->grain;
    return true;
  }
  if (line + 2 >= card->lines) return false;
  if (way < 6) return move_age(problem, candidate, line, places[way - 2]);
  remove_line(candidate, line);
  return true;
}

// Changes the units in a round by one, or by about the given share of them.
static bool move_units(const lt_card_problem *problem, lt_scorecard *card, int direction, size_t parts) {
  size_t before = card->units_per_round, change = 1 + before / parts;
  card->units_per_round = direction > 0 ? lt_min_size(problem->stands, before + change) : before - change;
  return card->units_per_round > 0 && card->units_per_round != before;
}

// Moves the last age, the units in a round, or both: longer rounds need fewer units.
static bool move_schedule(const lt_card_problem *problem, size_t move, lt_candidate *candidate) {
  int direction = move % 2 == 0 ? -1 : 1;
  size_t last = candidate->card.lines - 2;
  lt_scorecard *card = &candidate->card;
  switch (move / 2) {
  case 0: return move_age(problem, candidate, last, direction);
  case 1: return move_age(problem, candidate, last, 2 * (ptrdiff_t)direction);
  case 2: return move_units(problem, card, direction, 100);
  case 3: return card->units_per_round >= 25 && move_units(problem, card, direction, 25);
  case 4: return card->units_per_round >= 8 && move_units(problem, card, direction, 8);
  default: return move_age(problem, candidate, last, direction) && move_units(problem, card, -direction, 10);
  }
}

static bool is_valid(const lt_scorecard *card) {
  for (size_t line = 1; line < card->lines; line++) {
    if (card->points[line] <= card->points[line - 1]) return false;
    if (line + 1 < card->lines && card->ages[line] <= card->ages[line - 1]) return false;
  }
  return card->points[0] < 0 && lt_top_points(card) > 0;
}

bool lt_move_card(const lt_card_problem *problem, size_t move, lt_candidate *candidate) {
  bool is_moved = true;
  if (move >= LT_SCORE_MOVES) {
    is_moved = move_schedule(problem, move - LT_SCORE_MOVES, candidate);
  } else if (move >= 2) {
    is_moved = move_line(problem, (move - 2) / LT_MAX_LINES, (move - 2) % LT_MAX_LINES, candidate);
  } else {
    for (size_t line = 0; line < candidate->card.lines; line++) candidate->card.points[line] += move == 0 ? -1 : 1;
  }
  return is_moved && is_valid(&candidate->card);
}
