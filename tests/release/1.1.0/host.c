// Calls the functions that this release added to the header, and prints what they give as one JSON list.
#include "lifetest.h"

#include <stdio.h>

static const char *rig_speed(void *user, const double *arguments, size_t count, double *result) {
  (void)user;
  (void)arguments;
  *result = 2 + (double)count;
  return NULL;
}

static void record(lifetest *handle, lifetest_event event, const char *unit, const double *times, size_t count) {
  lifetest_decision decision = LIFETEST_CONTINUE;
  const char *withdraw = NULL;
  size_t start = 0;
  double wait = 0;
  printf("%d, ", lifetest_record(handle, event, unit, times, count, NULL, &decision));
  printf("%d, ", lifetest_get_next(handle, &withdraw, &start, &wait));
  printf("%d, %d, %zu, %d,\n", decision, withdraw != NULL, start, wait > 0);
}

static void call(lifetest *handle, const char *json, const double *numbers, size_t count) {
  lifetest_message request = {json, numbers, count}, answer = {"null", NULL, 0};
  printf("%d, ", lifetest_call(handle, &request, NULL, NULL, &answer));
  printf("%s,\n", answer.json);
}

int main(void) {
  lifetest_config config;
  lifetest *handle;
  lifetest_config_init(&config);
  if (lifetest_open(&config, &handle) != LIFETEST_OK) return 1;
  printf("[%d,\n", lifetest_register(handle, "rig_speed", rig_speed, NULL));
  printf("%d,\n", lifetest_load_file(handle, "examples/hosts/stands.lua"));
  printf("%d,\n", lifetest_run(handle));
  record(handle, LIFETEST_START, "A", NULL, 0);
  record(handle, LIFETEST_START, "B", NULL, 0);
  record(handle, LIFETEST_START, "C", NULL, 0);
  record(handle, LIFETEST_ADVANCE, NULL, (const double[]){130}, 1);
  record(handle, LIFETEST_RUNNING, "A", (const double[]){131}, 1);
  record(handle, LIFETEST_FAILED, "B", (const double[]){100, 130}, 2);
  record(handle, LIFETEST_UNDO, NULL, NULL, 0);
  record(handle, LIFETEST_WITHDRAW, "C", NULL, 0);
  call(handle, "{\"call\": \"life_data\", \"fields\": {\"failures\": {\"$numbers\": [0, 4]}}}",
       (const double[]){120, 260, 305, 480}, 4);
  call(handle,
       "{\"call\": \"fit\", \"fields\": {\"distribution\": {\"$name\": \"weibull\"}, \"data\": {\"$result\": 1}}}",
       NULL, 0);
  call(handle, "{\"get\": \"log_likelihood\", \"on\": {\"$result\": 2}}", NULL, 0);
  printf("0]\n");
  lifetest_close(handle);
  return 0;
}
