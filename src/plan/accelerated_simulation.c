#include "plan/accelerated_simulation.h"

#include "fit/fit.h"

// Draws one test into `data`, which has room for a row for each unit and each level.
static void draw_test(const lt_planning_values *values, const lt_allocation *levels, size_t count, lt_random *random,
                      double *survivors, lt_data *data) {
  size_t row = 0;
  for (size_t i = 0; i < count; i++) {
    lt_location_scale at_level = lt_stretched(&values->life, lt_log_life_ratio(&values->relation, levels[i].stress));
    lt_life life = lt_life_of(&at_level);
    size_t units = (size_t)levels[i].units, first = row;
    lt_sample(&life, random, data->time + first, units);
    for (size_t unit = first; unit < first + units; unit++) {
      if (data->time[unit] > values->test_time) continue;
      data->time[row] = data->time[unit];
      data->count[row] = 1;
      for (size_t s = 0; s < data->stresses; s++) data->stress[s][row] = levels[i].stress[s];
      row++;
    }
    survivors[i] = (double)(units - (row - first));
  }
  data->exact = row;
  for (size_t i = 0; i < count; i++) {
    if (survivors[i] == 0) continue;
    data->time[row] = values->test_time;
    data->count[row] = survivors[i];
    for (size_t s = 0; s < data->stresses; s++) data->stress[s][row] = levels[i].stress[s];
    row++;
  }
  data->suspended = row - data->exact;
}

static lt_status fit_test(lt_context *context, const lt_planning_values *values, const lt_data *data,
                          lt_estimate *estimate) {
  lt_relation relation = values->relation;
  lt_family_model model = lt_plain_model(values->life.family, data);
  lt_fitter fitter;
  for (size_t j = 0; j < relation.terms; j++) relation.term[j].known = false;
  LT_TRY(lt_add_terms(context, &relation, &model));
  LT_TRY(lt_fitter_init(context, &fitter, &model));
  return lt_fit(&fitter, NULL, estimate);
}

lt_plan_simulation lt_summarize_errors(size_t runs, double fitted, double sum, double squares) {
  return (lt_plan_simulation){1 - fitted / (double)runs, sqrt((squares - sum * sum / fitted) / (fitted - 1)),
                              sum / fitted};
}

lt_status lt_simulate_allocation(lt_context *context, const lt_planning_values *values, const lt_allocation *levels,
                                 size_t count, size_t runs, uint64_t seed, lt_plan_simulation *result) {
  lt_data data = {.suspended = count, .stresses = values->relation.stresses};
  for (size_t i = 0; i < count; i++) data.exact += (size_t)levels[i].units;
  LT_TRY(lt_data_alloc(context, &data));
  double *survivors = lt_doubles(context, count);
  if (!survivors) return LT_NO_MEMORY;
  const lt_block *mark = context->blocks;
  lt_target target = {.kind = LT_OF_QUANTILE, .argument = values->quantile};
  double truth = lt_family_value(&target, &(lt_estimate){.life = values->life}), fitted = 0, sum = 0, squares = 0;
  lt_random random = lt_random_stream(seed, 0);
  for (size_t run = 0; run < runs; run++) {
    LT_TRY(lt_poll(context, (double)run / (double)runs));
    draw_test(values, levels, count, &random, survivors, &data);
    lt_estimate estimate;
    lt_status status = fit_test(context, values, &data, &estimate);
    lt_release(context, mark);
    if (lt_is_fatal(status)) return status;
    if (status != LT_OK) continue;
    double error = lt_family_value(&target, &estimate) - truth;
    fitted++;
    sum += error;
    squares += error * error;
  }
  *result = lt_summarize_errors(runs, fitted, sum, squares);
  return LT_OK;
}
