// A study together with the summaries of its data, from which its likelihood is computed.
#ifndef LT_DEGRADATION_LIKELIHOOD_H
#define LT_DEGRADATION_LIKELIHOOD_H

#include "degradation/crossing.h"
#include "degradation/increments.h"
#include "degradation/lines.h"
#include "numeric/context.h"
#include "solve/objective.h"

typedef struct {
  lt_study study;
  // At most one of these two lists is there. Saturating paths have neither, except that their replicas have lines.
  size_t groups;
  lt_line_group *lines;
  lt_increment_group *increments;
  double *modes;        // for saturating paths: each unit's most likely z1 and z2, at the latest parameters
  double *steps;        // those of the latest differences
  lt_crossing crossing; // the latest life
  bool is_replica;
} lt_degradation;

lt_status lt_summarise_study(lt_context *context, const lt_study *study, lt_degradation *self);

// Makes the next differences start afresh, so that they do not depend on earlier work.
void lt_forget_steps(const lt_degradation *self);

// The log likelihood on the standard scales, under a list of all the parameters.
double lt_degradation_log_likelihood(const lt_degradation *self, const double *all);

lt_objective lt_degradation_objective(const lt_degradation *self);

// The life at the stress that is wanted.
lt_crossing lt_crossing_of(const lt_study *study, const double *all);

#endif
