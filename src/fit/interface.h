// Adapts a family model to the interface of infer/, which computes bounds. Its parameter vector theta is described in
// fit/likelihood.h.
#ifndef LT_FIT_INTERFACE_H
#define LT_FIT_INTERFACE_H

#include "fit/model.h"
#include "infer/model.h"

// Opens the model. Its state is allocated in the context's scratch memory.
lt_status lt_open_family_model(lt_context *context, const lt_family_model *family_model, lt_model *model);

#endif
