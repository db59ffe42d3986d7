// The functions of `lifetest.core`, one list a subject, and what they share. Only the standard library calls them,
// with arguments that it has checked. Where the core finds no answer they return nil and the status's name.
#ifndef VM_BINDINGS_H
#define VM_BINDINGS_H

#include "accelerate/law.h"
#include "decode/extract.h"
#include "host.h"
#include "sequential/rule.h"

extern const luaL_Reg vm_runtime_functions[], vm_file_functions[], vm_sheet_functions[], vm_distribution_functions[],
    vm_data_functions[], vm_fit_functions[], vm_accelerate_functions[], vm_sequential_functions[],
    vm_time_plan_functions[], vm_planning_functions[], vm_process_functions[];

// A field of the table at `index`, or `otherwise` if it is nil.
double vm_number_field(lua_State *L, int index, const char *name, double otherwise);
size_t vm_size_field(lua_State *L, int index, const char *name);

// Copies the list at `index`: into scratch of the context, or into `out`, which takes at most `room`.
double *vm_check_numbers(lua_State *L, int index, lt_context *context, size_t *count);
size_t vm_read_numbers(lua_State *L, int index, double *out, size_t room);

// These set a field of the table on top of the stack. NaN leaves it nil.
void vm_set_number(lua_State *L, const char *name, double value);
void vm_set_whole(lua_State *L, const char *name, double value);
void vm_set_numbers(lua_State *L, const char *name, const double *values, size_t count);
void vm_push_numbers(lua_State *L, const double *values, size_t count);

// Pushes a userdata whose metatable has the given methods, which may be NULL.
void *vm_new_object(lua_State *L, size_t size, const char *type, const luaL_Reg *methods);

// Pushes nil and the system's words for errno.
int vm_fail_with_errno(lua_State *L);

const lt_family *vm_check_family(lua_State *L, int index);
const lt_distribution *vm_check_life(lua_State *L, int index);
void vm_push_life(lua_State *L, const lt_distribution *life);
const lt_data *vm_check_data(lua_State *L, int index);
void vm_push_records(lua_State *L, const vm_records *records);
lt_data *vm_push_data(lua_State *L, lt_data sizes);

// { laws = { name... }, reference = { stress... }, terms = { { first, second, coefficient, known }... } }
void vm_check_relation(lua_State *L, int index, lt_relation *relation);

// { family, data, mu, spread, location, least_gap, relation }. `relation` is filled if the model has one.
lt_status vm_check_model(lua_State *L, int index, lt_context *context, lt_model *model, lt_relation *relation);

// { h0, h1, producer, consumer }
lt_hypotheses vm_check_hypotheses(lua_State *L, int index);
lt_risks vm_check_risks(lua_State *L, int index);

// { accept = { bound... }, reject = { bound... }, max_units, threshold }
lt_rule vm_check_rule(lua_State *L, int index, lt_context *context);

#endif
