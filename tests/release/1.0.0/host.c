// Calls every function of this release's header, and prints what they give as one JSON list.
#include "lifetest.h"

#include <stdio.h>
#include <string.h>

static const char *rig_speed(void *user, const double *arguments, size_t count, double *result) {
  (void)user;
  (void)arguments;
  *result = 2 + (double)count;
  return NULL;
}

int main(void) {
  lifetest_config config;
  lifetest_decision decision;
  lifetest *handle;
  const char *text;
  double value;
  lifetest_config_init(&config);
  printf("[%d, %d,\n", config.sandbox, lifetest_version()[0] == LIFETEST_VERSION[0]);
  if (lifetest_open(&config, &handle) != LIFETEST_OK) return 1;
  printf("%d,\n", lifetest_register(handle, "rig_speed", rig_speed, NULL));
  printf("%d,\n", lifetest_set_number(handle, "rated_life", 2400));
  printf("%d,\n", lifetest_set_string(handle, "label", "A"));
  printf("%d,\n", lifetest_set_times(handle, "seen", (const double[]){1, 2}, 2));
  printf("%d,\n", lifetest_load_string(handle, "param('label', '') param('seen', {})", NULL));
  printf("%d,\n", lifetest_load_file(handle, "examples/hosts/rig.lua"));
  printf("%d,\n", lifetest_select_plan(handle, "Rig acceptance"));
  printf("%d,\n", lifetest_step(handle, &text));
  printf("\"%s\",\n", text);
  printf("%d,\n", lifetest_step(handle, NULL));
  printf("%d,\n", lifetest_run(handle));
  lifetest_cancel(handle);
  for (int unit = 0; unit < 4; unit++) {
    printf("%d,\n", lifetest_observe(handle, 1400, &decision));
    printf("%d,\n", decision);
  }
  printf("%d,\n", lifetest_error(handle)[0] != '\0');
  printf("%d,\n", lifetest_get_decision(handle, &decision));
  printf("%d,\n", lifetest_get_number(handle, "design.steps.1.log_ratio", &value));
  printf("%d, %.17g,\n", decision, value);
  printf("%d,\n", lifetest_report(handle, "html", &text) == LIFETEST_OK && strstr(text, "<html"));
  printf("%d,\n", lifetest_get_json(handle, NULL, &text));
  printf("%s]\n", text);
  lifetest_close(handle);
  return 0;
}
