// A rig controller that runs a test on several stands until there is a verdict.
//   cc rig.c $(pkg-config --cflags --libs lifetest) -o rig && ./rig stands.lua
#include <lifetest.h>

#include <stdio.h>
#include <stdlib.h>

// This rig is pretended: these are the hours that its units have left. A real one would watch its sensors.
enum { UNITS = 8 };
static const char *const NAMES[UNITS] = {"A", "B", "C", "D", "E", "F", "G", "H"};
static double hours_left[UNITS] = {1130, 470, 1420, 990, 1260, 640, 1510, 1080};
static size_t started;

// Runs for at most *hours, and sets them to the time run. Gives the unit that failed then, or NULL.
static const char *run_rig(double *hours) {
  const char *failed = NULL;
  for (size_t unit = 0; unit < started; unit++) {
    if (hours_left[unit] <= 0 || hours_left[unit] > *hours) continue;
    *hours = hours_left[unit];
    failed = NAMES[unit];
  }
  for (size_t unit = 0; unit < started; unit++) hours_left[unit] -= *hours;
  return failed;
}

static const char *rig_speed(void *user, const double *arguments, size_t count, double *result) {
  (void)arguments;
  *result = *(const double *)user;
  return count == 0 ? NULL : "rig_speed takes no argument";
}

static void check(lifetest *handle, lifetest_status status) {
  if (status == LIFETEST_OK) return;
  (void)fprintf(stderr, "rig: %s\n", lifetest_error(handle));
  lifetest_close(handle);
  exit(EXIT_FAILURE);
}

int main(int argc, char **argv) {
  static const char *const verdicts[] = {"continue", "accept", "reject"};
  lifetest_config config;
  lifetest_config_init(&config);
  config.max_seconds = 30;
  lifetest *handle;
  if (lifetest_open(&config, &handle) != LIFETEST_OK) return EXIT_FAILURE;

  double speed = 2, expected;
  check(handle, lifetest_register(handle, "rig_speed", rig_speed, &speed));
  check(handle, lifetest_set_number(handle, "rated_life", 2400));
  check(handle, lifetest_load_file(handle, argc > 1 ? argv[1] : "stands.lua"));
  check(handle, lifetest_run(handle));
  check(handle, lifetest_get_number(handle, "test_run.expected.h0.units", &expected));
  printf("expect %.1f units\n", expected);

  lifetest_decision decision = LIFETEST_CONTINUE;
  while (decision == LIFETEST_CONTINUE) {
    const char *withdraw;
    size_t start;
    double hours;
    check(handle, lifetest_get_next(handle, &withdraw, &start, &hours));
    if (withdraw || (start > 0 && started == UNITS)) break; // this rig can do neither
    if (start > 0) {
      check(handle, lifetest_record(handle, LIFETEST_START, NAMES[started++], NULL, 0, NULL, &decision));
      continue;
    }
    const char *failed = run_rig(&hours);
    check(handle, lifetest_record(handle, LIFETEST_ADVANCE, NULL, &hours, 1, NULL, &decision));
    if (failed && decision == LIFETEST_CONTINUE)
      check(handle, lifetest_record(handle, LIFETEST_FAILED, failed, NULL, 0, NULL, &decision));
    printf("%s failed in %.0f hours: %s\n", failed ? failed : "none", hours, verdicts[decision]);
  }
  lifetest_close(handle);
  return EXIT_SUCCESS;
}
