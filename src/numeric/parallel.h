// Runs numbered chunks of work on the context's threads. A chunk's result must depend on its number alone.
#ifndef LT_PARALLEL_H
#define LT_PARALLEL_H

#include "numeric/context.h"

enum { LT_MAX_THREADS = 64 };

typedef struct lt_team lt_team;

typedef struct {
  unsigned index; // below lt_worker_count(): selects this worker's own scratch
  lt_team *team;
} lt_worker;

typedef lt_status (*lt_chunk_function)(void *job, size_t chunk, const lt_worker *worker);

unsigned lt_worker_count(const lt_context *context, size_t chunks);

// The first failing chunk ends the work. If a thread cannot be started, the others do its share.
lt_status lt_parallel(const lt_context *context, size_t chunks, lt_chunk_function function, void *job);

// Returns a context with the same threads but no polling, for short work whose caller polls the host itself.
static inline lt_context lt_unpolled(const lt_context *context) {
  return (lt_context){.threads = context->threads, .run_together = context->run_together};
}

// For use inside a long chunk: not LT_OK once the work should end.
lt_status lt_worker_poll(const lt_worker *worker);

// A context for one worker's calls into routines that poll but do not allocate.
lt_context lt_worker_context(const lt_worker *worker);

#endif
