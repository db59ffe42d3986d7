#ifndef VM_BINDINGS_SETS_H
#define VM_BINDINGS_SETS_H

#include "host.h"
#include "rig/sets.h"

const lt_sets *vm_check_sets(lua_State *L, int index);

// Reads the prices from a list of their logarithms, one for each grid life.
void vm_check_prices(lua_State *L, int index, const lt_sets *sets, lt_prices *prices);

#endif
