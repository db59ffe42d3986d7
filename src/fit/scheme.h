// The resampler of life data. A scheme is the way in which data were observed, as far as the data show it: the entry
// ages, time limits and inspections at each level of stress. A replica is a new sample under that scheme.
//
// A survivor shows its own time limit. The limit of a failed unit is unknown, and is drawn from the Kaplan-Meier
// estimate of the limits at its stresses. The ends of the intervals at a level stand for that level's inspections.
#ifndef LT_SCHEME_H
#define LT_SCHEME_H

#include "fit/fitter.h"
#include "numeric/random.h"

// A cohort is a group of units with the same stresses, entry age and time limit.
typedef struct {
  size_t row; // a row of the original data that has those stresses
  double count, entry, limit;
  double last_failure; // the number of failures at which their test stops; infinite if there is none
  const double *inspections;
  size_t inspection_count;
} lt_cohort;

typedef struct {
  lt_family_model model;
  lt_cohort *cohorts;
  size_t count;
  double inspected_share; // the fraction of the failures that were found at inspections
  bool is_inspected_once; // true if each failed unit was seen only once, already failed (current status data)
  bool has_time_limit;
} lt_scheme;

// LT_TOO_LARGE if the units fall into too many cohorts to simulate often.
lt_status lt_find_scheme(lt_context *context, const lt_family_model *model, lt_random *random, lt_scheme *scheme);

// One worker's sample, and the fitter that reads it.
typedef struct {
  lt_fitter fitter;
  lt_data data;
  size_t room, drawn, *cohort_of;
  lt_time_span *spans;
  double *counts, *modes, *x[LT_MAX_TERMS], *offset;
} lt_replica;

// The replica must not be moved afterwards, since its fitter points into it.
lt_status lt_open_replica(lt_context *context, const lt_scheme *scheme, lt_replica *replica);

// The lives that a sample is drawn from.
typedef struct {
  lt_life (*life)(const void *data, size_t row); // of units at the stresses of this row of the original data
  // Draws the mode of a failure at `time`, for the row whose life was requested last. This function may be NULL.
  double (*mode)(const void *data, double time, lt_random *random);
  const void *data;
} lt_truth;

void lt_draw_replica(const lt_scheme *scheme, const lt_truth *truth, lt_random *random, lt_replica *replica);

// Two shortcuts for lt_draw_replica(). In the first, every unit has the same life. In the second, the lives are those
// of the scheme's own family model at the parameters `truth`.
void lt_draw_replica_of(const lt_scheme *scheme, const lt_life *life, lt_random *random, lt_replica *replica);
void lt_draw_family_replica(const lt_scheme *scheme, const lt_estimate *truth, lt_random *random, lt_replica *replica);

#endif
