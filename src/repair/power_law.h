// The power-law process as a model for the engine of infer/. Its theta is the level of repair/likelihood.h, and then
// the logarithm of the shape unless that is fixed. Its life is the age at the first repair, which is Weibull.
//
// Its own targets are logarithms: "scale"; "rate", of repairs at the age in the argument; and "repairs", the mean
// number that a system has by that age.
#ifndef LT_REPAIR_POWER_LAW_H
#define LT_REPAIR_POWER_LAW_H

#include "infer/model.h"
#include "repair/likelihood.h"

typedef struct {
  lt_repair_sums sums;
  double fixed_shape; // NaN if it is estimated
} lt_power_law;

lt_model lt_model_of_power_law(lt_power_law *law);

typedef struct {
  double expected, bound[2];
} lt_repair_forecast;

// The repairs of all the systems within a further time, with prediction bounds that each leave `tail` beyond them.
lt_status lt_forecast_repairs(lt_context *context, lt_model *model, double horizon, double tail,
                              lt_repair_forecast *forecast);

#endif
