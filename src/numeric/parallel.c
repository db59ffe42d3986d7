#include "numeric/parallel.h"

#include <stdatomic.h>

struct lt_team {
  const lt_context *context;
  lt_chunk_function function;
  void *job;
  size_t chunks;
  atomic_size_t next;
  atomic_int status;
};

unsigned lt_worker_count(const lt_context *context, size_t chunks) {
  return (unsigned)lt_max_size(1, lt_min_size(lt_min_size(context->threads, LT_MAX_THREADS), chunks));
}

static void fail(lt_team *team, lt_status status) {
  int none = LT_OK;
  if (status != LT_OK) atomic_compare_exchange_strong(&team->status, &none, (int)status);
}

// Only the calling thread speaks to the host.
lt_status lt_worker_poll(const lt_worker *worker) {
  lt_team *team = worker->team;
  if (worker->index == 0) {
    size_t started = lt_min_size(atomic_load(&team->next), team->chunks);
    fail(team, lt_poll(team->context, (double)started / (double)lt_max_size(1, team->chunks)));
  }
  return (lt_status)atomic_load(&team->status);
}

static bool worker_keeps_going(void *worker, double progress) {
  (void)progress;
  return lt_worker_poll(worker) == LT_OK;
}

lt_context lt_worker_context(const lt_worker *worker) {
  return (lt_context){.keep_going = worker_keeps_going, .observer = (void *)worker, .threads = 1};
}

static void work(void *data) {
  const lt_worker *worker = data;
  lt_team *team = worker->team;
  while (lt_worker_poll(worker) == LT_OK) {
    size_t chunk = atomic_fetch_add(&team->next, 1);
    if (chunk >= team->chunks) break;
    fail(team, team->function(team->job, chunk, worker));
  }
}

lt_status lt_parallel(const lt_context *context, size_t chunks, lt_chunk_function function, void *job) {
  lt_team team = {.context = context, .function = function, .job = job, .chunks = chunks};
  lt_worker workers[LT_MAX_THREADS] = {{0, &team}};
  void *arguments[LT_MAX_THREADS];
  unsigned count = lt_worker_count(context, chunks);
  for (unsigned i = 0; i < count; i++) {
    workers[i] = (lt_worker){i, &team};
    arguments[i] = &workers[i];
  }
  if (count > 1)
    context->run_together(work, arguments, count);
  else
    work(&workers[0]);
  return (lt_status)atomic_load(&team.status);
}
