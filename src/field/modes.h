// Independent failure modes, each with a family model of its own. A unit fails by whichever mode comes first.
//
// A failure by one mode at a known time is a survivor for the others, so exact times give each mode a likelihood of its
// own. A failure within an interval does not: its chance is the integral, over the interval, of that mode's density
// times the reliabilities of all the others. This model has that joint likelihood.
#ifndef LT_MODES_H
#define LT_MODES_H

#include "fit/model.h"
#include "infer/model.h"

// Opens the joint model. The family models in `each` must share their stress terms and their data, in which every
// failure has a mode. Theta lists the parameters of one mode after another. Returns LT_TOO_LARGE if there are more than
// LT_MAX_ORDER in all.
// Bounds refer to the life of mode number `part`, counted from 1, or to the whole unit if `part` is 0. The model adds
// the target "weighted_slopes" for that mode, as described in fit/target.h.
lt_status lt_open_modes(lt_context *context, const lt_family_model *each, size_t count, size_t part, lt_model *model);

#endif
