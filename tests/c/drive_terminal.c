// Runs a program on a pseudo-terminal and converses with it: drive_terminal PROGRAM ARG... -- EXPECT SEND EXPECT
// SEND... It waits for each EXPECT to appear, types the SEND, and at the end exits as the program does. The screen is
// printed.
#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PATIENCE_MS = 60000, NEVER_APPEARED = 99 };

static char screen[1 << 20];
static size_t length, matched;

// NULL waits for the end of the output.
static bool wait_for(int terminal, const char *wanted) {
  for (;;) {
    const char *found = wanted ? strstr(screen + matched, wanted) : NULL;
    if (found) {
      matched = (size_t)(found - screen) + strlen(wanted);
      return true;
    }
    if (poll(&(struct pollfd){terminal, POLLIN, 0}, 1, PATIENCE_MS) <= 0) return false;
    ssize_t count = read(terminal, screen + length, sizeof screen - 1 - length);
    if (count <= 0) return !wanted;
    length += (size_t)count;
  }
}

int main(int argc, char **argv) {
  if (argc < 3) return NEVER_APPEARED;
  int script = 2, terminal, status;
  while (script < argc && strcmp(argv[script], "--") != 0) script++;
  argv[script++] = NULL;
  pid_t child = forkpty(&terminal, NULL, NULL, &(struct winsize){.ws_row = 50, .ws_col = 100});
  if (child < 0) return NEVER_APPEARED;
  if (child == 0) {
    execvp(argv[1], argv + 1);
    return NEVER_APPEARED;
  }
  while (script + 1 < argc && wait_for(terminal, argv[script]) &&
         write(terminal, argv[script + 1], strlen(argv[script + 1])) >= 0)
    script += 2;
  bool is_complete = script >= argc && wait_for(terminal, NULL);
  if (!is_complete) kill(child, SIGKILL);
  waitpid(child, &status, 0);
  printf("%s%s%s\n", screen, is_complete ? "" : "\nnever appeared: ",
         is_complete     ? ""
         : script < argc ? argv[script]
                         : "the end");
  return is_complete && WIFEXITED(status) ? WEXITSTATUS(status) : NEVER_APPEARED;
}
