// Independent failure modes, each with a family model of its own. A unit fails by whichever mode comes first.
//
// A failure by one mode at a known time is a survivor for the others, so exact times give each mode a likelihood of its
// own. A failure within an interval does not: its chance is the integral, over the interval, of that mode's density
// times the reliabilities of all the others. This model has that joint likelihood.
#ifndef LT_MODES_H
#define LT_MODES_H

#include "fit/model.h"
#include "infer/model.h"

// The family models must share their data, which have a mode for every failure, and their terms. Theta lists the
// parameters of one mode after another, and LT_TOO_LARGE says that they are more than LT_MAX_ORDER. The model's life
// is that of the mode numbered `part` from 1, or of the whole unit if that is 0. Its own target "weighted_slopes" is as
// in fit/target.h, for that mode.
lt_status lt_open_modes(lt_context *context, const lt_family_model *each, size_t count, size_t part, lt_model *model);

#endif
