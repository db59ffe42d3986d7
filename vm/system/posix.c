// Time, threads and memory, through POSIX.
#ifndef _GNU_SOURCE
#define _DEFAULT_SOURCE // NOLINT: the C library's own switch, for madvise()
#endif

#include "system.h"

#ifndef _WIN32
#include <pthread.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

double vm_seconds_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void vm_write_utc_now(char *text, size_t size) {
  time_t seconds = time(NULL);
  struct tm utc;
  if (!gmtime_r(&seconds, &utc) || !strftime(text, size, "%Y-%m-%dT%H:%M:%SZ", &utc)) *text = '\0';
}

unsigned vm_processor_count(void) {
  long count = sysconf(_SC_NPROCESSORS_ONLN);
  return count > 0 ? (unsigned)count : 1;
}

typedef struct {
  void (*work)(void *argument);
  void *argument;
  pthread_t thread;
} task;

static void *run_task(void *data) {
  const task *self = data;
  self->work(self->argument);
  return NULL;
}

void vm_run_together(void (*work)(void *argument), void *const *arguments, unsigned count) {
  task tasks[VM_MOST_THREADS];
  unsigned started = 1;
  pthread_attr_t settings;
  bool has_settings = pthread_attr_init(&settings) == 0;
  if (has_settings) pthread_attr_setstacksize(&settings, VM_STACK_SIZE);
  for (; started < count && started < VM_MOST_THREADS; started++) {
    tasks[started] = (task){.work = work, .argument = arguments[started]};
    if (pthread_create(&tasks[started].thread, has_settings ? &settings : NULL, run_task, &tasks[started]) != 0) break;
  }
  if (has_settings) pthread_attr_destroy(&settings);
  work(arguments[0]);
  for (unsigned i = 1; i < started; i++) pthread_join(tasks[i].thread, NULL);
}

void vm_prepare_process_once(void (*prepare)(void)) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, prepare);
}

// Faulting in a large block page by page can take longer than parsing into it, so Linux is asked for 2 MiB pages.
void vm_expect_use(void *block, size_t size) {
#if defined(MADV_HUGEPAGE) && defined(__linux__)
  const size_t large_page = 2 << 20;
  if (!block || size < 2 * large_page) return;
  size_t lead = -(uintptr_t)block % large_page;
  (void)madvise((char *)block + lead, (size - lead) / large_page * large_page, MADV_HUGEPAGE);
#else
  (void)block;
  (void)size;
#endif
}

#endif
