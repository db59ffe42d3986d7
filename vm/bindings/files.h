#ifndef VM_FILES_H
#define VM_FILES_H

#include "host.h"
#include "system.h"

// Opens the path at `index` if the sandbox allows, and pushes a userdata that owns the
// descriptor. Gives the descriptor, or -1 and the reason.
int vm_push_file(lua_State *L, int index, vm_access access, bool trusted, const char **reason);

#endif
