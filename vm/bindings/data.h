#ifndef VM_BINDINGS_DATA_H
#define VM_BINDINGS_DATA_H

#include "decode/extract.h"
#include "field/forecast.h"
#include "host.h"
#include "numeric/chi_square.h"

const lt_data *vm_check_data(lua_State *L, int index);

// Pushes data of the given sizes, to be filled in.
lt_data *vm_push_data(lua_State *L, lt_data sizes);
// { statistic, degrees, p_value }, or an empty table if there is no test.
void vm_push_test(lua_State *L, lt_ratio_test test);

void vm_push_records(lua_State *L, const vm_records *records);

// Reads { data, ages, counts, warranty } at index 1: the survivors of the data, if there are data, and then the rest.
lt_status vm_check_fleet(lua_State *L, lt_context *context, lt_fleet *fleet);

#endif
