// The C tests' assertions. Each test prints "ok" or "not ok", for scripts/run-tests to count.
#ifndef CHECK_H
#define CHECK_H

#include "numeric/context.h"
#include "system.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int failed_checks, failed_tests;

static inline void check_that(bool holds, const char *what, int line) {
  if (holds) return;
  failed_checks++;
  printf("# line %d: %s\n", line, what);
}

static inline void run_test(void (*test)(void), const char *name) {
  failed_checks = 0;
  test();
  failed_tests += failed_checks > 0;
  printf("%s %s\n", failed_checks ? "not ok" : "ok", name);
  (void)fflush(stdout);
}

#define CHECK(condition) check_that((condition), #condition, __LINE__)
#define CHECK_NEAR(expected, actual, tolerance) CHECK(fabs((actual) - (expected)) <= (tolerance))
#define RUN(test) run_test(test, #test)

static inline void *plain_allocate(void *user, void *block, size_t old_size, size_t size) {
  (void)user;
  (void)old_size;
  if (size) return realloc(block, size);
  free(block);
  return NULL;
}

static inline lt_context plain_context(unsigned threads) {
  return (lt_context){.allocate = plain_allocate, .threads = threads, .run_together = vm_run_together};
}

#endif
