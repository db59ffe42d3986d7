#include "field/modes.h"

#include "distribution/location_scale.h"
#include "fit/fit.h"

#include <string.h>

// The modes share no parameter, so the information is block diagonal.
static void score_at(const void *model, const double *theta, lt_score *score) {
  const lt_modes *modes = model;
  *score = (lt_score){0};
  for (size_t mode = 0, first = 0; mode < modes->count; mode++) {
    lt_objective own = lt_objective_of(&modes->each[mode]);
    lt_score part;
    own.score(own.model, theta + first, &part);
    score->value += part.value;
    for (size_t i = 0; i < own.order; i++) {
      score->gradient[first + i] = part.gradient[i];
      memcpy(&score->information[first + i][first], part.information[i], (i + 1) * sizeof(double));
    }
    first += own.order;
  }
}

static lt_life life_at(const void *model, const double *theta, lt_life_parts *parts) {
  const lt_modes *modes = model;
  for (size_t mode = 0; mode < modes->count; mode++) {
    lt_estimate estimate = lt_estimate_at(&modes->each[mode], theta);
    parts->lives[mode] = lt_life_of(&estimate.life);
    theta += lt_objective_of(&modes->each[mode]).order;
  }
  parts->compound = (lt_compound){.count = modes->count, .lives = parts->lives};
  return lt_series_of(&parts->compound);
}

static lt_status open_replica(lt_context *context, const void *model, lt_random *random, void **replica) {
  lt_modes *copy = *replica = lt_alloc(context, 1, sizeof(lt_modes));
  if (!copy) return LT_NO_MEMORY;
  *copy = *(const lt_modes *)model;
  copy->schemes = lt_alloc(context, copy->count, sizeof(lt_scheme));
  copy->replicas = lt_alloc(context, copy->count, sizeof(lt_replica));
  if (!copy->schemes || !copy->replicas) return LT_NO_MEMORY;
  for (size_t mode = 0; mode < copy->count; mode++) {
    LT_TRY(lt_find_scheme(context, copy->each[mode].model, random, &copy->schemes[mode]));
    LT_TRY(lt_open_replica(context, &copy->schemes[mode], &copy->replicas[mode]));
    copy->each[mode].model = &copy->replicas[mode].fitter.model;
  }
  return LT_OK;
}

static void draw_replica(void *replica, const double *theta, lt_random *random) {
  lt_modes *modes = replica;
  for (size_t mode = 0; mode < modes->count; mode++) {
    lt_estimate truth = lt_estimate_at(&modes->each[mode], theta);
    lt_draw_replica(&modes->schemes[mode], &truth, random, &modes->replicas[mode]);
    theta += lt_objective_of(&modes->each[mode]).order;
  }
}

lt_status lt_model_modes(lt_context *context, const lt_model *models, size_t count, lt_modes *modes,
                         lt_compound_model *model) {
  *model = (lt_compound_model){{.score = score_at, .model = modes},
                               .life_at = life_at,
                               .open_replica = open_replica,
                               .draw_replica = draw_replica};
  *modes = (lt_modes){.count = count};
  if (count > LT_MAX_ORDER) return LT_TOO_LARGE;
  for (size_t mode = 0; mode < count; mode++) {
    lt_fitter fitter;
    lt_estimate estimate;
    LT_TRY(lt_fitter_init(context, &fitter, &models[mode]));
    LT_TRY(lt_fit(&fitter, NULL, &estimate));
    modes->each[mode] = lt_likelihood_near(&models[mode], &estimate);
    lt_objective own = lt_objective_of(&modes->each[mode]);
    if (model->objective.order + own.order > LT_MAX_ORDER) return LT_TOO_LARGE;
    lt_parameters_of(&modes->each[mode], &estimate, model->theta + model->objective.order);
    model->objective.order += own.order;
    model->objective.is_slow |= own.is_slow;
    model->failed += lt_failed(models[mode].data);
    model->rows += lt_rows(models[mode].data);
  }
  return LT_OK;
}
