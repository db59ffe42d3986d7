/* liblifetest: run reliability life test plans inside another program.
 *
 * The library never exits, aborts or prints, installs no signal handler, and leaves the locale alone. Its one
 * process-wide effect is on GSL: the first use turns off GSL's default error handler, which aborts. A handler that
 * the host has set stays, and must return.
 *
 * Handles are independent and may run in parallel threads. One handle belongs to one thread at a time; only
 * lifetest_cancel() may be called from another, or from a callback.
 *
 * Strings are UTF-8. One that the library gives is valid until the next call on that handle.
 *
 * Licence: GPL-3.0-or-later, as GSL requires. It extends to a program that links this library. */
#ifndef LIFETEST_H
#define LIFETEST_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define LIFETEST_VERSION "1.2.0"

typedef struct lifetest lifetest;

typedef enum {
  LIFETEST_OK = 0,
  LIFETEST_DONE = 1,      /* lifetest_step(): no step is left */
  LIFETEST_ERROR = 2,     /* in the script, the data or an argument: see lifetest_error() */
  LIFETEST_NO_MEMORY = 3, /* an allocation failed, or max_memory was reached */
  LIFETEST_TIMEOUT = 4,
  LIFETEST_CANCELLED = 5,
  LIFETEST_MISUSE = 6 /* a NULL argument, or a call from inside a callback */
} lifetest_status;

typedef enum { LIFETEST_CONTINUE = 0, LIFETEST_ACCEPT = 1, LIFETEST_REJECT = 2 } lifetest_decision;

/* Fill it with lifetest_config_init(), then change what you need. Later releases only add fields at the end. */
typedef struct {
  size_t size; /* set by lifetest_config_init() */

  /* Default 1: scripts get no process, network, native module, bytecode or debug access, and reach files only
   * below the folders named here. It guards against mistakes; a hostile script also needs a process of its own. */
  int sandbox;
  const char *const *read_folders;  /* ended by NULL; the list itself may be NULL */
  const char *const *write_folders; /* these may be read too */

  size_t max_memory;  /* bytes, for scripts and numerics together. Default 1 GiB; 0 for no limit */
  double max_seconds; /* for each call. Default 0: no limit */
  unsigned threads;   /* for simulations. Default 1; 0 for one for each processor */

  /* Callbacks may be NULL, and run on the thread that made the call. */
  void *user;
  void (*output)(void *user, const char *text, size_t length); /* what scripts print */
  void (*progress)(void *user, double fraction); /* some ten times a second in long work; negative if unknown */
  void *(*allocate)(void *user, void *block, size_t old_size, size_t size); /* as realloc; size 0 frees */
} lifetest_config;

void lifetest_config_init_sized(lifetest_config *config, size_t size);
#define lifetest_config_init(config) lifetest_config_init_sized((config), sizeof(lifetest_config))

/* The version of the library that is running. */
const char *lifetest_version(void);

/* `config` may be NULL for the defaults, and need not outlive the call. On failure *handle is NULL, and
 * LIFETEST_ERROR means that a named folder does not exist. */
lifetest_status lifetest_open(const lifetest_config *config, lifetest **handle);
void lifetest_close(lifetest *handle);

/* Why the last call failed; "" if it did not. The handle stays usable after any failure. */
const char *lifetest_error(const lifetest *handle);

/* The kind of that failure, which stays the same when a message is reworded; "" if there was none. It is one of the
 * library's codes, such as "invalid_input" or "log_locked"; or "script_error" for any other error of a script; or
 * "no_memory", "timeout", "cancelled" or "misuse". */
const char *lifetest_error_code(const lifetest *handle);

/* Values for param(name, default), set before the script is loaded. A string is converted to the default's type.
 * Times arrive as a list. A value that no script has read by the end of a plan is an error. */
lifetest_status lifetest_set_string(lifetest *handle, const char *name, const char *value);
lifetest_status lifetest_set_number(lifetest *handle, const char *name, double value);
lifetest_status lifetest_set_times(lifetest *handle, const char *name, const double *times, size_t count);

/* Gives scripts a global function of up to 32 numbers. It returns NULL, or a message that becomes the error. */
typedef const char *(*lifetest_function)(void *user, const double *arguments, size_t count, double *result);
lifetest_status lifetest_register(lifetest *handle, const char *name, lifetest_function function, void *user);

/* Runs a script, but none of the steps of the plans it declares. The first of these becomes the current plan.
 * `name` stands for the file in messages, and may be NULL. */
lifetest_status lifetest_load_file(lifetest *handle, const char *path);
lifetest_status lifetest_load_string(lifetest *handle, const char *code, const char *name);
lifetest_status lifetest_select_plan(lifetest *handle, const char *name);

/* Runs the next step of the current plan, or all that are left. `name` may be NULL. */
lifetest_status lifetest_step(lifetest *handle, const char **name);
lifetest_status lifetest_run(lifetest *handle);

/* Runs any steps that are left, then judges one more complete life. `decision` may be NULL. */
lifetest_status lifetest_observe(lifetest *handle, double time, lifetest_decision *decision);
lifetest_status lifetest_get_decision(lifetest *handle, lifetest_decision *decision);

/* The current plan's test run. `times` holds the time of ADVANCE, or an age, which FAILED and WITHDRAW may leave out;
 * FAILED takes two for a failure between inspections. FOUND takes none: the unit failed at some time since the entry
 * before the last ADVANCE. `label` is the group of START, the mode of FAILED or FOUND, or NULL.
 * An item that only passes or fails is entered as PASSED or FAILED, with no START and no time.
 * The event is on the disk before the call returns. `decision` may be NULL. */
typedef enum {
  LIFETEST_START = 0,
  LIFETEST_ADVANCE = 1,
  LIFETEST_RUNNING = 2,
  LIFETEST_FAILED = 3,
  LIFETEST_WITHDRAW = 4,
  LIFETEST_UNDO = 5,
  LIFETEST_FOUND = 6,
  LIFETEST_PASSED = 7
} lifetest_event;
lifetest_status lifetest_record(lifetest *handle, lifetest_event event, const char *unit, const double *times,
                                size_t count, const char *label, lifetest_decision *decision);

/* What to do now: withdraw the unit *withdraw if that is not NULL, or else start *start units, or else run for *wait
 * unless a unit fails first. *wait may be infinite. */
lifetest_status lifetest_get_next(lifetest *handle, const char **withdraw, size_t *start, double *wait);

/* A path names a step and a field of its result: "design.risks.producer", "design.steps.1.log_ratio".
 * For JSON, a NULL or empty path gives the whole plan. */
lifetest_status lifetest_get_number(lifetest *handle, const char *path, double *value);
lifetest_status lifetest_get_json(lifetest *handle, const char *path, const char **json);

/* `format` is "text", "markdown", "html", "json" or "csv". */
lifetest_status lifetest_report(lifetest *handle, const char *format, const char **report);

/* The plan of the current plan's test, as a document for approval. It takes the same formats. */
lifetest_status lifetest_protocol(lifetest *handle, const char *format, const char **protocol);

/* Any function, method or field of the language, for bindings to other languages. The request and the answer are JSON,
 * as docs/embedding.md describes; long lists of numbers travel beside them. */
typedef struct {
  const char *json;
  const double *numbers; /* may be NULL if there are none */
  size_t count;
} lifetest_message;

/* Runs a function of the host's that a request has passed on. Unlike any other callback, it may call lifetest_call().
 * Its answer must last until it is next called, or until the outer call returns. It returns 0, or else it has failed.
 */
typedef int (*lifetest_callback)(void *user, const lifetest_message *request, lifetest_message *answer);

/* `callback` may be NULL. */
lifetest_status lifetest_call(lifetest *handle, const lifetest_message *request, lifetest_callback callback, void *user,
                              lifetest_message *answer);

/* Makes the call that is running return LIFETEST_CANCELLED soon. Without one it does nothing. */
void lifetest_cancel(lifetest *handle);

/* Call this in the child after fork(). It closes the child's copies of the observation logs, so that the child neither
 * writes to them nor keeps them locked. If a call was running at the fork it returns LIFETEST_MISUSE, and unless the
 * child is within that call's callback, the handle cannot be used again or closed. */
lifetest_status lifetest_after_fork(lifetest *handle);

/* For a host with a Lua 5.4 state of its own: luaL_requiref(L, "lifetest", luaopen_lifetest, 0). The sandbox and
 * the limits are then the host's to provide. */
struct lua_State;
int lifetest_luaopen(struct lua_State *L);
#ifndef LIFETEST_BUILDING_MODULE
#define luaopen_lifetest lifetest_luaopen
#endif

#ifdef __cplusplus
}
#endif

#endif
