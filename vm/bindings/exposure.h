#ifndef VM_BINDINGS_EXPOSURE_H
#define VM_BINDINGS_EXPOSURE_H

#include "bindings/values.h"
#include "exposure/model.h"

// { family, spread, location, relation, levels = { { data, profile }... }, use }, in the context's scratch.
lt_status vm_check_exposure_model(lua_State *L, int index, lt_context *context, lt_exposure_model **model);

#endif
