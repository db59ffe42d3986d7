// The REPL's line editor: editing, completion and history.
#ifndef VM_EDITOR_H
#define VM_EDITOR_H

#include "session.h"

// The word to complete begins after the last of these characters.
#define CLI_WORD_BREAKS " \t\n\"'=,;(){}[]+*^%<>#"

// Abandons the line being typed. Safe in a signal handler.
void cli_interrupt_line(void);

// Adds read_line, load_history and remember to the table on top of the stack.
void cli_add_editor(lua_State *L);

#endif
