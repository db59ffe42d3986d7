// A family model as the engine of infer/ sees it. Its theta is that of fit/likelihood.h.
#ifndef LT_FIT_INTERFACE_H
#define LT_FIT_INTERFACE_H

#include "fit/model.h"
#include "infer/model.h"

// The model's state is scratch of the context.
lt_status lt_open_family_model(lt_context *context, const lt_family_model *family_model, lt_model *model);

#endif
