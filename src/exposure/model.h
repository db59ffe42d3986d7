// The likelihood of levels that each have a profile of stress. Its parameters are mu at the reference, ln spread if
// that is free, and the unknown coefficients.
#ifndef LT_EXPOSURE_MODEL_H
#define LT_EXPOSURE_MODEL_H

#include "accelerate/exposed_life.h"
#include "fit/scheme.h"
#include "infer/model.h"

typedef struct {
  const lt_data *data;
  lt_clock clock;
} lt_exposed_level;

// Its clocks are set anew for each theta, so one thread uses it, and a life that it gives lasts until the next.
typedef struct {
  lt_location_scale fixed; // gives the family, the minimum life and any fixed spread
  bool frees_spread;
  lt_relation relation;
  size_t count;
  lt_exposed_level *levels;
  lt_exposed_life *use; // NULL if use is the reference
  lt_scheme *schemes;   // these two for a replica alone
  lt_replica *replicas;
} lt_exposure_model;

// Gives a model that has its other fields the clocks of its levels, and that of use if there is a profile for it.
lt_status lt_open_exposure(lt_context *context, const lt_profile *profiles, const lt_profile *use,
                           lt_exposure_model *model);

size_t lt_first_slope(const lt_exposure_model *model);
lt_location_scale lt_reference_life(const lt_exposure_model *model, const double *theta);
lt_relation lt_relation_with(const lt_exposure_model *model, const double *theta);

// The life of one level, which lasts until the model is next used.
lt_life lt_level_life(const lt_exposure_model *model, size_t level, const double *theta, lt_exposed_life *parts);

// The life at use, which also lasts until the model is next used.
lt_life lt_life_at_use(const lt_exposure_model *model, const double *theta);

lt_objective lt_exposure_objective(const lt_exposure_model *model);

// Its own target "factor" is ln of the acceleration factor at the stresses in the target's weights.
lt_model lt_model_of_exposure(lt_exposure_model *model);

#endif
