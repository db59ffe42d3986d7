// Models and life-stress relations, from the standard library's tables.
#ifndef VM_BINDINGS_MODEL_H
#define VM_BINDINGS_MODEL_H

#include "accelerate/law.h"
#include "fit/interval.h"
#include "host.h"
#include "plan/accelerated_simulation.h"

// { laws = { name... }, reference = { stress... }, terms = { { first, second, coefficient, known }... } }
void vm_check_relation(lua_State *L, int index, lt_relation *relation);

// { family, data, mu, spread, location, least_gap, relation }. `relation` is filled if the model has one.
lt_status vm_check_model(lua_State *L, int index, lt_context *context, lt_model *model, lt_relation *relation);

lt_interval_request vm_check_interval_request(lua_State *L, int index);
void vm_push_interval(lua_State *L, lt_interval found);

void vm_push_plan_simulation(lua_State *L, lt_plan_simulation simulation);

#endif
