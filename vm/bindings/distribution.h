#ifndef VM_BINDINGS_DISTRIBUTION_H
#define VM_BINDINGS_DISTRIBUTION_H

#include "distribution/location_scale.h"
#include "host.h"

const lt_family *vm_check_family(lua_State *L, int index);

const lt_life *vm_check_life(lua_State *L, int index);

// The same for a life that the standard library knows to be of a named family.
const lt_location_scale *vm_check_location_scale(lua_State *L, int index);
// Pushes a life to be filled in, with `extra` bytes after it for its parts. It keeps the value at `kept` alive.
lt_life *vm_push_life(lua_State *L, size_t extra, int kept);
void vm_push_location_scale(lua_State *L, const lt_location_scale *member);

#endif
