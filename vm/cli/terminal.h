// The program's side of the terminal: output, Ctrl-C and progress. None of it is in the library.
#ifndef VM_TERMINAL_H
#define VM_TERMINAL_H

#include "session.h"

// From now on Ctrl-C cancels the session's work, or the line being typed, instead of ending the program.
void cli_catch_interrupts(lifetest *session);

// A lifetest_config.progress that draws on standard error.
void cli_show_progress(void *user, double fraction);

// Pushes the table of functions that stdlib/lifetest/cli/ calls `terminal`.
void cli_push_terminal(lua_State *L);

#endif
