// The scheme under which a model's data were observed, as far as they show it, and new samples under that scheme.
//
// Survivors give the time limits. That of a failed unit is drawn from the Kaplan-Meier estimate of the limits at its
// own stresses. The ends of the intervals at a level stand for its inspections.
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
  const lt_model *model;
  lt_cohort *cohorts;
  size_t count;
  double inspected_share; // of the failures
  bool is_inspected_once; // no unit was seen running and later failed
  bool has_time_limit;
} lt_scheme;

// LT_TOO_LARGE if the units fall into too many cohorts to simulate often.
lt_status lt_find_scheme(lt_context *context, const lt_model *model, lt_random *random, lt_scheme *scheme);

// One worker's sample, and the fitter that reads it.
typedef struct {
  lt_fitter fitter;
  lt_data data;
  size_t room, drawn, *cohort_of;
  lt_time_span *spans;
  double *counts, *x[LT_MAX_TERMS], *offset;
} lt_replica;

// The replica must stay where it is.
lt_status lt_open_replica(lt_context *context, const lt_scheme *scheme, lt_replica *replica);
// For a scheme without stresses, a sample of any life.
void lt_draw_replica_of(const lt_scheme *scheme, const lt_life *life, lt_random *random, lt_replica *replica);
void lt_draw_replica(const lt_scheme *scheme, const lt_estimate *truth, lt_random *random, lt_replica *replica);

#endif
