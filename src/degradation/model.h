// Degradation as a model of the engine in src/infer/.
#ifndef LT_DEGRADATION_MODEL_H
#define LT_DEGRADATION_MODEL_H

#include "degradation/likelihood.h"
#include "infer/model.h"

// The model's own target "effect" is one of these at the stress that is wanted, chosen by the target's argument. The
// standard deviations and the noise are logarithms, and the correlation is its inverse hyperbolic tangent.
enum { LT_MEAN_RATE, LT_MEAN_LEVEL, LT_SD_OF_RATE, LT_SD_OF_LEVEL, LT_EFFECT_CORRELATION, LT_EFFECT_NOISE };

lt_status lt_open_degradation(lt_context *context, const lt_study *study, lt_model *model);

#endif
