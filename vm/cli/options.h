#ifndef VM_OPTIONS_H
#define VM_OPTIONS_H

#include "lifetest.h"

#include <stdbool.h>

enum { CLI_MAX_REPEATS = 256, CLI_WRONG_USAGE = 2 };

// Ended by NULL.
typedef struct {
  const char *items[CLI_MAX_REPEATS + 2];
  int count;
} cli_list;

typedef struct {
  lifetest_config config;
  cli_list code, settings, reports, protocols, events, read_folders, write_folders;
  const char *script, *starter;
  char **arguments; // the script's own, ended by NULL
  bool interactive, json, prints_plan, verdict, traceback;
} cli_options;

// -1 to go on, or else the exit status: help and the version are printed here, and so is what is wrong.
int cli_parse_options(int argc, char **argv, cli_options *options);

#endif
