// What a fitted degradation model says of single units. `all` is the list of all its parameters.
#ifndef LT_DEGRADATION_UNITS_H
#define LT_DEGRADATION_UNITS_H

#include "degradation/likelihood.h"

// The life of one unit at its own stress, counted from its time 0, given its readings. For a saturating path the law
// of the unit's effects is taken to be normal around their most likely values.
lt_crossing lt_crossing_of_unit(const lt_degradation *self, const double *all, size_t unit);

// The time at which a path that is fitted to this unit alone reaches the threshold, at the unit's own stress. It is
// infinite if that path leads away, and NaN if the unit has too few readings.
double lt_pseudo_life(const lt_degradation *self, const double *all, size_t unit);

// Fills in a standardised residual for each row. A unit's first reading has none under a process, and gets NaN.
void lt_degradation_residuals(const lt_degradation *self, const double *all, double *residuals);

// The value of the mean path at a time. For saturating paths it is the path of the median effects.
double lt_mean_path(const lt_crossing *crossing, double time);

#endif
