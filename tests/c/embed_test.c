#include "check.h"
#include "plans.h"

#include <dlfcn.h>
#include <gsl/gsl_errno.h>
#include <lauxlib.h>
#include <lifetest.h>
#include <locale.h>
#include <lualib.h>
#include <signal.h>

static lifetest *opened(const lifetest_config *config) {
  lifetest *handle;
  if (lifetest_open(config, &handle) != LIFETEST_OK) abort();
  return handle;
}

static bool fails_with(lifetest *handle, lifetest_status status, const char *words) {
  return status == LIFETEST_ERROR && strstr(lifetest_error(handle), words);
}

static void a_host_steps_observes_and_reads_results(void) {
  lifetest *handle = opened(NULL);
  const char *text;
  lifetest_decision decision;
  double value;
  CHECK(lifetest_set_times(handle, "lives", (double[]){1, 3}, 2) == LIFETEST_OK &&
        lifetest_set_string(handle, "mean", "2") == LIFETEST_OK);
  CHECK(lifetest_load_string(handle, RIG_PLAN, "rig.lua") == LIFETEST_OK);
  CHECK(lifetest_step(handle, &text) == LIFETEST_OK && strcmp(text, "design") == 0);
  CHECK(lifetest_step(handle, &text) == LIFETEST_OK && strcmp(text, "observe") == 0);
  CHECK(lifetest_run(handle) == LIFETEST_OK && lifetest_step(handle, &text) == LIFETEST_DONE && !text);
  CHECK(lifetest_get_number(handle, "design.steps.2.log_ratio", &value) == LIFETEST_OK);
  CHECK_NEAR(2 * M_LN2 - 2, value, 1e-14);
  CHECK(lifetest_get_decision(handle, &decision) == LIFETEST_OK && decision == LIFETEST_CONTINUE);
  CHECK(lifetest_observe(handle, 9, &decision) == LIFETEST_OK && decision == LIFETEST_ACCEPT);
  CHECK(lifetest_get_json(handle, "observe.decision", &text) == LIFETEST_OK && strcmp(text, "\"accept\"") == 0);
  CHECK(lifetest_get_json(handle, NULL, &text) == LIFETEST_OK &&
        strstr(text, "{\"format\": 1, \"plans\": [{\"name\": \"Rig\""));
  CHECK(lifetest_report(handle, "html", &text) == LIFETEST_OK && strstr(text, "Accept: after 3 units"));
  lifetest_close(handle);
}

// Under means of 2 and 1, a total time of 2 ln 9 without a failure reaches Wald's bound ln(1 / 9).
static void a_host_runs_a_test_on_two_stands(void) {
  lifetest *handle = opened(NULL);
  const char *withdraw;
  size_t start;
  double wait, between[] = {0.5, 1};
  lifetest_decision decision;
  CHECK(lifetest_load_string(handle,
                             "plan 'P' { test_run = { stands = 2 }, hypotheses = { h0 = exponential { mean = 2 }, h1 = "
                             "exponential { mean = 1 }, producer_risk = 0.1, consumer_risk = 0.1, bounds = 'wald' } }",
                             NULL) == LIFETEST_OK);
  CHECK(lifetest_get_next(handle, &withdraw, &start, &wait) == LIFETEST_OK && start == 2 && !withdraw);
  CHECK(!lifetest_record(handle, LIFETEST_START, "A", NULL, 0, NULL, NULL) &&
        !lifetest_record(handle, LIFETEST_START, "B", NULL, 0, NULL, NULL));
  CHECK(lifetest_get_next(handle, &withdraw, &start, &wait) == LIFETEST_OK && start == 0);
  CHECK_NEAR(log(9), wait, 1e-9);
  CHECK(lifetest_record(handle, LIFETEST_ADVANCE, NULL, &wait, 1, NULL, &decision) == LIFETEST_OK &&
        decision == LIFETEST_ACCEPT);
  CHECK(lifetest_record(handle, LIFETEST_FAILED, "A", between, 2, "seal", &decision) == LIFETEST_OK &&
        decision == LIFETEST_CONTINUE);
  double found_by;
  CHECK(lifetest_record(handle, LIFETEST_FOUND, "B", NULL, 0, "seal", NULL) == LIFETEST_OK);
  CHECK(lifetest_get_number(handle, "test_run.units.B.to", &found_by) == LIFETEST_OK);
  CHECK_NEAR(wait, found_by, 1e-9);
  CHECK(fails_with(handle, lifetest_record(handle, LIFETEST_FAILED, NULL, NULL, 0, NULL, NULL), "unit must be"));
  CHECK(lifetest_record(handle, (lifetest_event)(LIFETEST_PASSED + 1), NULL, NULL, 0, NULL, NULL) == LIFETEST_MISUSE);
  lifetest_close(handle);
}

// Two passes show a reliability of 0.5 with a confidence of 1 - 0.5 * 0.5, which is above 0.7.
static void a_host_enters_items_that_only_pass_or_fail(void) {
  lifetest *handle = opened(NULL);
  lifetest_decision decision;
  CHECK(lifetest_load_string(handle,
                             "plan 'P' { test_run = {}, requirement = { reliability = 0.5, confidence = 0.7, "
                             "costs = { unit = 1 } } }",
                             NULL) == LIFETEST_OK);
  CHECK(!lifetest_record(handle, LIFETEST_PASSED, "A", NULL, 0, NULL, &decision) && decision == LIFETEST_CONTINUE);
  CHECK(!lifetest_record(handle, LIFETEST_PASSED, "B", NULL, 0, NULL, &decision) && decision == LIFETEST_ACCEPT);
  lifetest_close(handle);
}

static void errors_name_their_cause_and_leave_the_handle_usable(void) {
  lifetest *handle = opened(NULL);
  double value;
  CHECK(fails_with(handle, lifetest_run(handle), "no plan"));
  CHECK(fails_with(handle, lifetest_load_file(handle, "missing.lua"), "cannot read missing.lua"));
  CHECK(fails_with(handle, lifetest_load_string(handle, "\nweibull { shape = 0, scale = 1 }", "a.lua"),
                   "a.lua:2: weibull: shape"));
  CHECK(fails_with(handle, lifetest_load_string(handle, "error({})", NULL), "not a string"));
  CHECK(lifetest_load_string(handle, NULL, NULL) == LIFETEST_MISUSE && lifetest_run(NULL) == LIFETEST_MISUSE);
  CHECK(lifetest_load_string(handle, RIG_PLAN "plan 'Other' {}", NULL) == LIFETEST_OK && !*lifetest_error(handle));
  CHECK(fails_with(handle, lifetest_observe(handle, NAN, NULL), "time must be"));
  CHECK(fails_with(handle, lifetest_get_number(handle, "design.risk.producer", &value), "did you mean 'risks'"));
  CHECK(fails_with(handle, lifetest_get_number(handle, "design.decision", &value), "not a number"));
  CHECK(lifetest_select_plan(handle, "Other") == LIFETEST_OK && lifetest_set_number(handle, "maen", 3) == LIFETEST_OK);
  CHECK(fails_with(handle, lifetest_run(handle), "did you mean 'mean'"));
  lifetest_close(handle);
}

typedef struct {
  lifetest *handle;
  char printed[64];
  lifetest_status reentry;
  double progress;
} host_state;

static void keep_output(void *user, const char *text, size_t length) {
  strncat(((host_state *)user)->printed, text, length);
}

static const char *difference(void *user, const double *arguments, size_t count, double *result) {
  host_state *host = user;
  host->reentry = lifetest_run(host->handle);
  if (count != 2) return "two numbers, please";
  *result = arguments[0] - arguments[1];
  return NULL;
}

static void cancel_on_progress(void *user, double fraction) {
  host_state *host = user;
  host->progress = fraction;
  if (fraction > 0) lifetest_cancel(host->handle);
}

static void callbacks_carry_functions_output_and_progress(void) {
  host_state host = {0};
  lifetest_config config;
  lifetest_config_init(&config);
  config.user = &host;
  config.output = keep_output;
  config.progress = cancel_on_progress;
  lifetest *handle = host.handle = opened(&config);
  CHECK(lifetest_register(handle, "difference", difference, &host) == LIFETEST_OK);
  CHECK(lifetest_load_string(handle, "print(difference(5, 2), 'a') io.write(1, 'b') io.stderr:write('c')", NULL) ==
        LIFETEST_OK);
  CHECK(strcmp(host.printed, "3.0\ta\n1bc") == 0 && host.reentry == LIFETEST_MISUSE);
  CHECK(fails_with(handle, lifetest_load_string(handle, "difference(1)", NULL), "two numbers, please"));
  CHECK(lifetest_load_string(handle, LONG_SIMULATION, NULL) == LIFETEST_CANCELLED && host.progress > 0 &&
        host.progress < 1);
  CHECK(lifetest_load_string(handle, RIG_PLAN, NULL) == LIFETEST_OK);
  lifetest_close(handle);
}

static void limits_cover_scripts_and_the_core(void) {
  lifetest_config config;
  lifetest_config_init(&config);
  config.max_seconds = 0.2;
  lifetest *handle = opened(&config);
  CHECK(lifetest_load_string(handle, "while true do end", NULL) == LIFETEST_TIMEOUT);
  CHECK(lifetest_load_string(handle, LONG_SIMULATION, NULL) == LIFETEST_TIMEOUT &&
        strstr(lifetest_error(handle), "time limit"));
  lifetest_close(handle);
  config.max_seconds = 0;
  config.max_memory = 8 << 20;
  handle = opened(&config);
  CHECK(lifetest_load_string(handle, "local t = {} for i = 1, 1e9 do t[i] = i end", NULL) == LIFETEST_NO_MEMORY);
  CHECK(lifetest_load_string(handle, "control_chart { life = exponential { mean = 1 }, units = 2 }", NULL) ==
        LIFETEST_NO_MEMORY);
  CHECK(lifetest_load_string(handle, RIG_PLAN, NULL) == LIFETEST_OK && lifetest_run(handle) == LIFETEST_OK);
  lifetest_close(handle);
}

static void files_are_read_only_below_the_named_folders(void) {
  lifetest_config config;
  lifetest_config_init(&config);
  lifetest *handle = opened(&config);
  CHECK(fails_with(handle, lifetest_load_file(handle, "examples/bearing_seal.lua"), "the sandbox allows no reading"));
  CHECK(fails_with(handle, lifetest_load_string(handle, "read_data('-')", NULL), "standard input"));
  lifetest_close(handle);
  config.read_folders = (const char *[]){"examples", NULL};
  handle = opened(&config);
  CHECK(lifetest_load_file(handle, "examples/bearing_seal.lua") == LIFETEST_OK && lifetest_run(handle) == LIFETEST_OK);
  lifetest_close(handle);
  config.read_folders = (const char *[]){"no/such/folder", NULL};
  CHECK(lifetest_open(&config, &handle) == LIFETEST_ERROR && !handle);
}

// As a host built against an older, shorter header would call it.
static void a_shorter_config_gets_defaults_for_the_rest(void) {
  lifetest_config config;
  memset(&config, 0xff, sizeof config);
  lifetest_config_init_sized(&config, offsetof(lifetest_config, max_memory));
  CHECK(config.threads == (unsigned)-1);
  lifetest *handle = opened(&config);
  CHECK(lifetest_load_string(handle, "print(1)", NULL) == LIFETEST_OK);
  lifetest_close(handle);
}

static void the_process_is_left_alone_even_without_the_sandbox(void) {
  lifetest_config config;
  lifetest_config_init(&config);
  config.sandbox = 0;
  lifetest *handle = opened(&config);
  struct sigaction interrupt;
  CHECK(fails_with(handle, lifetest_load_string(handle, "os.exit(3)", NULL), "may not end the program"));
  CHECK(lifetest_load_string(handle, "os.setlocale('C.UTF-8')", NULL) == LIFETEST_ERROR &&
        strcmp(setlocale(LC_ALL, NULL), "C") == 0);
  CHECK(sigaction(SIGINT, NULL, &interrupt) == 0 &&
        (interrupt.sa_handler == SIG_DFL || interrupt.sa_handler == SIG_IGN));
  lifetest_close(handle);
}

static void a_host_with_its_own_state_opens_the_module(void) {
  lua_State *L = luaL_newstate();
  luaL_requiref(L, "_G", luaopen_base, 0);
  luaL_requiref(L, "lt", luaopen_lifetest, 1);
  CHECK(luaL_dostring(L, "return lt.exponential { mean = 3 }.variance, weibull") == LUA_OK && lua_isnil(L, -1));
  CHECK_NEAR(9, lua_tonumber(L, -2), 1e-13);
  lua_close(L);
}

static int gsl_errors;
static void count_gsl_error(const char *reason, const char *file, int line, int code) {
  gsl_errors += reason && file && line && code;
}

static void loading_and_unloading_keeps_the_hosts_gsl_handler(void) {
  char path[4096];
  (void)snprintf(path, sizeof path, "%s/liblifetest.so", getenv("LIFETEST_BUILD") ? getenv("LIFETEST_BUILD") : "build");
  for (int round = 0; round < 20; round++) {
    if (round == 10) gsl_set_error_handler(count_gsl_error);
    void *library = dlopen(path, RTLD_NOW);
    if (!library) abort();
    lifetest *handle;
    CHECK(((lifetest_status(*)(const lifetest_config *, lifetest **))dlsym(library, "lifetest_open"))(NULL, &handle) ==
          LIFETEST_OK);
    CHECK(((lifetest_status(*)(lifetest *, const char *, const char *))dlsym(library, "lifetest_load_string"))(
              handle, RIG_PLAN, NULL) == LIFETEST_OK);
    ((void (*)(lifetest *))dlsym(library, "lifetest_close"))(handle);
    dlclose(library);
    gsl_error("the host's own", __FILE__, __LINE__, GSL_EDOM); // it would crash if the handler had been unloaded
  }
  CHECK(gsl_errors == 10);
}

static bool answers(lifetest *handle, lifetest_message request, const char *words) {
  lifetest_message answer;
  return lifetest_call(handle, &request, NULL, NULL, &answer) == LIFETEST_OK && strstr(answer.json, words);
}

static void any_function_is_called_by_a_message(void) {
  lifetest *handle = opened(NULL);
  lifetest_message answer, cut_short = {.json = "{\"call\": "};
  const char *make = "{\"call\": \"life_data\", \"fields\": {\"failures\": {\"$numbers\": [1, 3]}}}";
  const char *count = "{\"get\": \"failed\", \"on\": {\"$result\": 1}}";
  CHECK(answers(handle, (lifetest_message){make, (double[]){-1, 10, 20, 40}, 4}, "\"$result\""));
  CHECK(answers(handle, (lifetest_message){.json = count}, "3"));
  CHECK(fails_with(handle, lifetest_call(handle, &(lifetest_message){make, (double[]){1, 2}, 2}, NULL, NULL, &answer),
                   "too few numbers"));
  CHECK(lifetest_call(handle, &cut_short, NULL, NULL, &answer) == LIFETEST_ERROR);
  CHECK(answers(handle, (lifetest_message){.json = count}, "3"));
  lifetest_close(handle);
}

static lifetest_status ask(lifetest *handle, const char *json) {
  lifetest_message answer;
  return lifetest_call(handle, &(lifetest_message){json, NULL, 0}, NULL, NULL, &answer);
}

// The numbers are those that the grammar of RFC 8259 excludes.
static void a_request_must_be_strict_json(void) {
  static const char *const numbers[] = {"01", "+1", "1.", ".5", "1e", "-01.5", "0x10"};
  lifetest *handle = opened(NULL);
  char json[100];
  for (size_t i = 0; i < sizeof numbers / sizeof numbers[0]; i++) {
    (void)snprintf(json, sizeof json, "{\"call\": \"exponential\", \"fields\": {\"mean\": %s}}", numbers[i]);
    CHECK(fails_with(handle, ask(handle, json), "not valid JSON"));
  }
  CHECK(ask(handle, "{\"call\": \"exponential\", \"fields\": {\"mean\": 0.5E+1, \"time\": null}}") == LIFETEST_OK);
  CHECK(fails_with(handle, ask(handle, "{\"call\": \"life_data\", \"fields\": {\"failures\": [1, null]}}"),
                   "failures[2]"));
  lifetest_close(handle);
}

static bool has_code(const lifetest *handle, const char *code) {
  return strcmp(lifetest_error_code(handle), code) == 0;
}

static void errors_have_codes(void) {
  lifetest *handle = opened(NULL);
  CHECK(lifetest_load_string(handle, "weibull { shape = -1 }", NULL) && has_code(handle, "invalid_input"));
  CHECK(lifetest_load_string(handle, "error('mine')", NULL) && has_code(handle, "script_error"));
  CHECK(lifetest_load_string(handle, NULL, NULL) && has_code(handle, "misuse"));
  CHECK(lifetest_load_string(handle, "x = 1", NULL) == LIFETEST_OK && has_code(handle, ""));
  lifetest_close(handle);
}

int main(void) {
  RUN(a_request_must_be_strict_json);
  RUN(errors_have_codes);
  RUN(a_host_steps_observes_and_reads_results);
  RUN(a_host_runs_a_test_on_two_stands);
  RUN(a_host_enters_items_that_only_pass_or_fail);
  RUN(any_function_is_called_by_a_message);
  RUN(errors_name_their_cause_and_leave_the_handle_usable);
  RUN(callbacks_carry_functions_output_and_progress);
  RUN(limits_cover_scripts_and_the_core);
  RUN(files_are_read_only_below_the_named_folders);
  RUN(a_shorter_config_gets_defaults_for_the_rest);
  RUN(the_process_is_left_alone_even_without_the_sandbox);
  RUN(a_host_with_its_own_state_opens_the_module);
  RUN(loading_and_unloading_keeps_the_hosts_gsl_handler);
  return failed_tests;
}
