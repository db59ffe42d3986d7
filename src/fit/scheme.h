// The resampler of life data. A scheme is the way in which data were observed, as far as the data show it: the entry
// ages, time limits and inspections at each level of stress. A replica is a new sample under that scheme.
//
// A survivor shows its own time limit. The limit of a failed unit is unknown, and is drawn from the Kaplan-Meier
// estimate of the limits at its stresses. The ends of the intervals at a level stand for that level's inspections.
#ifndef LT_SCHEME_H
#define LT_SCHEME_H

#include "fit/fitter.h"
#include "numeric/random.h"

// Units with the same stresses, entry age and limit.
typedef struct {
  size_t row; // one with those stresses
  double count, entry, limit;
  double last_failure; // their test stops at this failure; infinite if not
  const double *inspections;
  size_t inspection_count;
} lt_cohort;

typedef struct {
  lt_family_model model;
  lt_cohort *cohorts;
  size_t count;
  double inspected_share; // of the failures
  bool is_inspected_once; // no unit was seen running and later failed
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
  // The mode of a failure at a time, under the life that was asked for last. It may be NULL.
  double (*mode)(const void *data, double time, lt_random *random);
  const void *data;
} lt_truth;

void lt_draw_replica(const lt_scheme *scheme, const lt_truth *truth, lt_random *random, lt_replica *replica);

// The same where every unit has one life, and where the lives are those of the scheme's own family model.
void lt_draw_replica_of(const lt_scheme *scheme, const lt_life *life, lt_random *random, lt_replica *replica);
void lt_draw_family_replica(const lt_scheme *scheme, const lt_estimate *truth, lt_random *random, lt_replica *replica);

#endif
