// A scorecard is a sequential life test that can be run on paper. Each unit earns whole points by the age that it
// reaches. Units start together in rounds, and after each round the total of all points is compared with two limits.
#ifndef LT_SCORECARD_CARD_H
#define LT_SCORECARD_CARD_H

#include "distribution/life.h"

#include <stdint.h>

enum { LT_MAX_LINES = 8 };

typedef struct {
  size_t lines;                  // from 2 to LT_MAX_LINES
  double ages[LT_MAX_LINES - 1]; // rising, and one fewer than the lines
  // The points rise from a negative number to a positive one. A failure before ages[i] earns points[i], and a unit that
  // reaches the last age earns the last.
  int64_t points[LT_MAX_LINES];
  size_t units_per_round, rounds;
  int64_t accept, reject; // after a round, a total of at least `accept` or at most `reject` ends the test
  int64_t last_accept;    // after the last round, a total of at least this accepts, and any other rejects
} lt_scorecard;

// A round accepts with a total of at least `accept`, and rejects with one of at most `reject`.
typedef struct {
  int64_t accept, reject;
} lt_round_limits;

static inline double lt_last_age(const lt_scorecard *card) { return card->ages[card->lines - 2]; }
static inline int64_t lt_top_points(const lt_scorecard *card) { return card->points[card->lines - 1]; }

// The limits after a round, where the first round is 1.
lt_round_limits lt_limits_of_round(const lt_scorecard *card, size_t round);

// The line of the card for a unit with this life.
size_t lt_line_of(const lt_scorecard *card, double life);

// Writes the chance that a unit ends on each line.
void lt_line_chances(const lt_scorecard *card, const lt_life *life, double *chances);

// The greatest common divisor of the differences between points. The totals of any one number of units are this far
// apart, so a card with the points -2000 and 1 has very few of them.
int64_t lt_points_spacing(const lt_scorecard *card);

#endif
