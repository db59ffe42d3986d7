// Hypotheses, risks and the bounds of a rule, between the standard library's tables and the core.
#ifndef VM_BINDINGS_RULE_H
#define VM_BINDINGS_RULE_H

#include "host.h"
#include "sequential/outlook.h"

// { h0, h1, producer, consumer }
lt_hypotheses vm_check_hypotheses(lua_State *L, int index);
lt_risks vm_check_risks(lua_State *L, int index);

// { accept, reject }
lt_bounds vm_check_bounds(lua_State *L, int index);
void vm_push_bounds(lua_State *L, lt_bounds bounds);

// "continue", "accept", "reject" or "impossible".
const char *vm_decision_name(lt_decision decision);

void vm_push_performance(lua_State *L, const lt_performance *performance);

// { { from, to, decision }... }, as lt_next_failure_ranges() finds them.
void vm_push_outlook(lua_State *L, const lt_hypotheses *pair, lt_decision_function decision_at, void *data);

// A rule is a userdata that owns its bounds.
const lt_rule *vm_check_rule(lua_State *L, int index);
void vm_push_rule(lua_State *L, const lt_rule *rule);

#endif
