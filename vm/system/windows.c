// Time, threads and memory on Windows.
#include "system.h"

#ifdef _WIN32
#include <process.h>
#include <stdio.h>
#include <windows.h>

double vm_seconds_now(void) {
  LARGE_INTEGER ticks, ticks_per_second;
  QueryPerformanceCounter(&ticks);
  QueryPerformanceFrequency(&ticks_per_second);
  return (double)ticks.QuadPart / (double)ticks_per_second.QuadPart;
}

void vm_write_utc_now(char *text, size_t size) {
  SYSTEMTIME now;
  GetSystemTime(&now);
  (void)snprintf(text, size, "%04d-%02d-%02dT%02d:%02d:%02dZ", now.wYear, now.wMonth, now.wDay, now.wHour, now.wMinute,
                 now.wSecond);
}

unsigned vm_processor_count(void) {
  SYSTEM_INFO system;
  GetSystemInfo(&system);
  return system.dwNumberOfProcessors;
}

typedef struct {
  void (*work)(void *argument);
  void *argument;
  HANDLE thread;
} task;

static unsigned __stdcall run_task(void *data) {
  const task *self = data;
  self->work(self->argument);
  return 0;
}

void vm_run_together(void (*work)(void *argument), void *const *arguments, unsigned count) {
  task tasks[VM_MOST_THREADS];
  unsigned started = 1;
  for (; started < count && started < VM_MOST_THREADS; started++) {
    task *next = &tasks[started];
    *next = (task){.work = work, .argument = arguments[started]};
    next->thread = (HANDLE)_beginthreadex(NULL, VM_STACK_SIZE, run_task, next, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    if (!next->thread) break;
  }
  work(arguments[0]);
  for (unsigned i = 1; i < started; i++) {
    WaitForSingleObject(tasks[i].thread, INFINITE);
    CloseHandle(tasks[i].thread);
  }
}

void vm_prepare_process_once(void (*prepare)(void)) {
  static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
  BOOL is_first;
  if (!InitOnceBeginInitialize(&once, 0, &is_first, NULL) || !is_first) return;
  prepare();
  InitOnceComplete(&once, 0, NULL);
}

// Windows gives large pages only to programs with a special right, so there is nothing to ask for.
void vm_expect_use(void *block, size_t size) {
  (void)block;
  (void)size;
}
#endif
