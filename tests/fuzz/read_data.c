// The whole of read_data, with its Lua: headers, columns, Nevada charts and observation logs. Any failure must be one
// of its messages.
#include "fuzz.h"

#include <lifetest.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static lifetest *handle;
  static char code[256];
  static int file;
  if (!handle) {
    lifetest_config config;
    lifetest_config_init(&config);
    config.sandbox = 0;
    config.allocate = limited_allocate;
    REQUIRE(lifetest_open(&config, &handle) == LIFETEST_OK);
    file = memfd_create("data", 0);
  }
  static const char *const options[] = {"", "as_of = '2024-01-31'", "layout = 'nevada'", "layout = 'readouts'",
                                        "layout = 'readouts', units = 100, cumulative = true"};
  const char *given = options[size % (sizeof options / sizeof options[0])];
  (void)snprintf(code, sizeof code,
                 "local path, options = '/proc/self/fd/%d', { %s } "
                 "examine_data(path, options):json() tostring(read_data(path, options))",
                 file, given);
  REQUIRE(ftruncate(file, 0) == 0 && pwrite(file, data, size, 0) == (ssize_t)size);
  if (lifetest_load_string(handle, code, NULL) != LIFETEST_ERROR ||
      strncmp(lifetest_error(handle), "plan:1: read_data: ", 19) == 0)
    return 0;
  (void)fprintf(stderr, "%s\n", lifetest_error(handle));
  abort();
}
