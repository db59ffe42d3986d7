// A rig controller that feeds failures to a plan until there is a verdict.
//   cc rig.c $(pkg-config --cflags --libs lifetest) -o rig && ./rig rig.lua
#include <lifetest.h>

#include <stdio.h>
#include <stdlib.h>

// A real controller would wait here for the unit on the rig to fail.
static int next_failure(size_t unit, double *hours) {
  static const double recorded[] = {1130, 870, 1420, 990, 1260, 640, 1510, 1080};
  if (unit >= sizeof recorded / sizeof recorded[0]) return 0;
  *hours = recorded[unit];
  return 1;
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

  double speed = 2, expected, hours;
  check(handle, lifetest_register(handle, "rig_speed", rig_speed, &speed));
  check(handle, lifetest_set_number(handle, "rated_life", 2400));
  check(handle, lifetest_load_file(handle, argc > 1 ? argv[1] : "rig.lua"));
  check(handle, lifetest_run(handle));
  check(handle, lifetest_get_number(handle, "design.expected_units.h0", &expected));
  printf("expect %.1f units\n", expected);

  lifetest_decision decision = LIFETEST_CONTINUE;
  for (size_t unit = 0; decision == LIFETEST_CONTINUE && next_failure(unit, &hours); unit++) {
    check(handle, lifetest_observe(handle, hours, &decision));
    printf("unit %zu failed at %.0f hours: %s\n", unit + 1, hours, verdicts[decision]);
  }
  lifetest_close(handle);
  return EXIT_SUCCESS;
}
