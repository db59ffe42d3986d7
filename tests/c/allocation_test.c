// Fails each allocation in turn. Lua retries one that fails, so all later ones fail too, until the call returns.
#include "check.h"

#include <lifetest.h>

typedef struct {
  long allowed; // allocations still to succeed; negative for all
  size_t bytes;
  bool has_refused;
} budget;

static void *allocate(void *user, void *block, size_t old_size, size_t size) {
  budget *self = user;
  if (size > old_size && self->allowed == 0) {
    self->has_refused = true;
    return NULL;
  }
  self->allowed -= size > old_size && self->allowed > 0;
  self->bytes += size - old_size;
  return plain_allocate(NULL, block, old_size, size);
}

static lifetest_status open_with(budget *self, lifetest **handle) {
  lifetest_config config;
  lifetest_config_init(&config);
  config.user = self;
  config.allocate = allocate;
  config.read_folders = (const char *[]){"examples", "tests/fixtures", NULL};
  return lifetest_open(&config, handle);
}

static lifetest_status whole_session(budget *self) {
  lifetest *handle;
  lifetest_status status = open_with(self, &handle);
  if (status == LIFETEST_OK) status = lifetest_load_string(handle, "x = exponential { mean = 1 }", NULL);
  lifetest_close(handle);
  return status;
}

static void opening_and_loading_fail_cleanly(void) {
  for (long allowed = 0;; allowed++) {
    budget self = {.allowed = allowed};
    lifetest_status status = whole_session(&self);
    CHECK(self.bytes == 0 && (status == LIFETEST_NO_MEMORY || status == LIFETEST_OK));
    if (!self.has_refused) {
      CHECK(status == LIFETEST_OK && allowed > 500);
      return;
    }
  }
}

// On one handle, which must then still work and give everything back.
static void fail_each_allocation_of(const char *code) {
  budget self = {.allowed = -1};
  lifetest *handle;
  CHECK(open_with(&self, &handle) == LIFETEST_OK);
  CHECK(lifetest_load_string(
            handle,
            "life = weibull { shape = 2, scale = 100 } data = life_data { failures = life:sample { count = 9 } }"
            "pair = { h0 = life, h1 = life:with { scale = 30 }, producer_risk = 0.05, consumer_risk = 0.1, bounds = "
            "'exact' }",
            NULL) == LIFETEST_OK);
  CHECK(lifetest_load_string(handle, code, NULL) == LIFETEST_OK);
  for (long allowed = 0; allowed == 0 || self.has_refused; allowed++) {
    self = (budget){allowed, self.bytes, false};
    lifetest_status status = lifetest_load_string(handle, code, NULL);
    CHECK(status == LIFETEST_OK || (status == LIFETEST_NO_MEMORY && self.has_refused));
  }
  lifetest_close(handle);
  CHECK(self.bytes == 0);
}

static void reading_fails_cleanly(void) {
  fail_each_allocation_of("read_data('examples/new_lot.csv') read_data('tests/fixtures/ovens.xlsx')");
}

static void fitting_fails_cleanly(void) {
  fail_each_allocation_of(
      "fit { distribution = weibull, data = data }:interval { quantile = 0.1, method = 'bootstrap', resamples = 100 }"
      "fit { distribution = weibull, data = data, method = 'rank_x' } kaplan_meier { data = data } data:plot()"
      "accelerate { distribution = weibull, laws = { v = inverse_power }, use = { v = 1 }, levels = { { v = 2, data = "
      "data }, { v = 3, data = data } } }");
}

static void sequential_tests_fail_cleanly(void) {
  fail_each_allocation_of(
      "local t = sequential(pair) t:performance(life, { method = 'simulate', runs = 9 }) t:status(data) prst(pair)");
}

static void plans_and_reports_fail_cleanly(void) {
  fail_each_allocation_of("plan 'p' { distribution = life, costs = { unit = 50, time = 1 }, demonstration = { "
                          "reliability = 0.9, time = 9, confidence = 0.9 } }:report('json')");
}

int main(void) {
  RUN(opening_and_loading_fail_cleanly);
  RUN(reading_fails_cleanly);
  RUN(fitting_fails_cleanly);
  RUN(sequential_tests_fail_cleanly);
  RUN(plans_and_reports_fail_cleanly);
  return failed_tests;
}
