// The histories of some repairable systems: the ages at which each was repaired, and how long it was watched.
#ifndef LT_REPAIR_HISTORIES_H
#define LT_REPAIR_HISTORIES_H

#include "numeric/context.h"

// A row stands for the repairs of one system at one age, or in one interval of age.
typedef struct {
  double age;
  double since; // where the interval starts; only for counts by interval
  double count, cost;
  size_t system; // an index into the systems
} lt_repair;

typedef struct {
  double end;                // the age up to which it was watched
  bool is_stopped_at_repair; // it was watched until a repair, and not until a set age
} lt_system;

typedef struct {
  size_t rows, systems;
  lt_repair *row;    // in order of age
  lt_system *system; // in order of their ends
  bool is_grouped;   // each row counts the repairs since the same system's row before
} lt_histories;

// Puts the rows and the systems in their order, and fills in `since`. No row may be later than its system's end.
lt_status lt_order_histories(lt_context *context, lt_histories *histories);

static inline double lt_greatest_age(const lt_histories *histories) {
  return histories->system[histories->systems - 1].end;
}

#endif
