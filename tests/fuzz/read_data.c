// The whole of read_data, with its Lua: headers, columns, Nevada charts and observation logs. Any failure must be one
// of its messages.
#include "fuzz.h"

#include <lifetest.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static lifetest *handle;
  static char code[128];
  static int file;
  if (!handle) {
    lifetest_config config;
    lifetest_config_init(&config);
    config.sandbox = 0;
    config.allocate = limited_allocate;
    REQUIRE(lifetest_open(&config, &handle) == LIFETEST_OK);
    file = memfd_create("data", 0);
  }
  static const char *const options[] = {"", "as_of = '2024-01-31'", "layout = 'nevada'"};
  (void)snprintf(code, sizeof code, "tostring(read_data('/proc/self/fd/%d', { %s }))", file, options[size % 3]);
  REQUIRE(ftruncate(file, 0) == 0 && pwrite(file, data, size, 0) == (ssize_t)size);
  if (lifetest_load_string(handle, code, NULL) != LIFETEST_ERROR ||
      strncmp(lifetest_error(handle), "plan:1: read_data: ", 19) == 0)
    return 0;
  (void)fprintf(stderr, "%s\n", lifetest_error(handle));
  abort();
}
