// Conversions between Lua's values and C's. A binding converts its arguments, calls the core, and gives one value: a
// table with named fields if there are several. Where the core finds no answer it gives nil and the status's name.
// The comment above a binding shows how Lua calls it, and then its result after a colon. For example,
// `order_moments(life, rank, units): { mean, variance }` returns a table with those two fields.
#ifndef VM_BINDINGS_VALUES_H
#define VM_BINDINGS_VALUES_H

#include "host.h"

#include <math.h>

// A field of the table at `index`, or `otherwise` if it is nil.
double vm_number_field(lua_State *L, int index, const char *name, double otherwise);
size_t vm_size_field(lua_State *L, int index, const char *name);
bool vm_flag_field(lua_State *L, int index, const char *name);

// Which of the names, a list ended by NULL, the field holds.
int vm_option_field(lua_State *L, int index, const char *name, const char *const *names);

// Copies the list at `index`: into scratch of the context, or into `out`, which takes at most `room`.
double *vm_check_numbers(lua_State *L, int index, lt_context *context, size_t *count);
size_t vm_read_numbers(lua_State *L, int index, double *out, size_t room);

// These set a field of the table on top of the stack. NaN leaves it nil.
void vm_set_number(lua_State *L, const char *name, double value);
void vm_set_whole(lua_State *L, const char *name, double value);
void vm_set_flag(lua_State *L, const char *name, bool value);
void vm_set_string(lua_State *L, const char *name, const char *value);
void vm_set_numbers(lua_State *L, const char *name, const double *values, size_t count);
void vm_push_numbers(lua_State *L, const double *values, size_t count);

// Pushes a userdata whose metatable has the given methods, which may be NULL. Its user value can keep
// another object alive.
void *vm_new_object(lua_State *L, size_t size, const char *type, const luaL_Reg *methods);

// Pushes nil and the system's words for errno.
int vm_fail_with_errno(lua_State *L);

#endif
