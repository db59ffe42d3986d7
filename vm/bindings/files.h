#ifndef VM_FILES_H
#define VM_FILES_H

#include "host.h"
#include "system.h"

// Opens the path at `index` if the sandbox allows, and pushes a userdata that owns the
// descriptor. Gives the descriptor, or -1 and the reason.
int vm_push_file(lua_State *L, int index, vm_access access, bool trusted, const char **reason);

// Closes every open log. It touches nothing of Lua's, so it is safe in a child that was forked during a call.
void vm_close_logs(vm_host *host);

#endif
