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

// The model's clocks are reset for each theta. So only one thread may use it, and a life that it returns is valid only
// until the model is next used.
typedef struct {
  lt_location_scale fixed; // gives the family, the minimum life and any fixed spread
  bool frees_spread;
  lt_relation relation;
  size_t count;
  lt_exposed_level *levels;
  lt_exposed_life *use; // NULL if the use condition is the constant reference condition
  lt_scheme *schemes;   // this and `replicas` are set only for a simulated sample
  lt_replica *replicas;
} lt_exposure_model;

// Allocates a clock for each level, and one for the use profile if `use` is not NULL. The model's other fields must
// already be set.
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

// Returns the model for infer/. It adds the target "factor", whose working value is the log of the acceleration factor.
// The stresses at which that is wanted are passed as the target's weights.
lt_model lt_model_of_exposure(lt_exposure_model *model);

#endif
