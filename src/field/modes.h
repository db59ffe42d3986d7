// Independent failure modes: each has a model of its own, in which the other modes are censored.
#ifndef LT_MODES_H
#define LT_MODES_H

#include "field/model.h"
#include "fit/likelihood.h"
#include "fit/scheme.h"

typedef struct {
  size_t count;
  lt_likelihood each[LT_MAX_ORDER];
  lt_scheme *schemes; // these two for a replica alone
  lt_replica *replicas;
} lt_modes;

// Fits each model. Their parameters follow each other in order; LT_TOO_LARGE if they are more than LT_MAX_ORDER.
lt_status lt_model_modes(lt_context *context, const lt_model *models, size_t count, lt_modes *modes,
                         lt_compound_model *model);

#endif
