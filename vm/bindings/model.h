// Models and life-stress relations, from the standard library's tables.
#ifndef VM_BINDINGS_MODEL_H
#define VM_BINDINGS_MODEL_H

#include "accelerate/law.h"
#include "host.h"
#include "infer/model.h"
#include "plan/accelerated_simulation.h"

// { laws = { name... }, reference = { stress... }, terms = { { first, second, coefficient, known, level }... } }
void vm_check_relation(lua_State *L, int index, lt_relation *relation);

// { family, data, mu, spread, location, least_gap, relation }. `relation` is filled if the model has one.
lt_status vm_check_family_model(lua_State *L, int index, lt_context *context, lt_family_model *model,
                                lt_relation *relation);

// Each kind of model has an opener, which makes it from the table at index 1, with its state in the context's scratch.
// bindings/inference.c lists them.
typedef lt_status vm_model_opener(lua_State *L, lt_context *context, lt_model *model);
vm_model_opener vm_open_family_model, vm_open_mixture, vm_open_modes, vm_open_exposure, vm_open_degradation,
    vm_open_power_law;

// If the model's table has a `posterior`, makes the open model answer from that.
lt_status vm_use_any_posterior(lua_State *L, lt_context *context, lt_model *model);

void vm_push_plan_simulation(lua_State *L, lt_plan_simulation simulation);

#endif
