// The C side of the WebAssembly host. It passes the C API's callbacks to JavaScript, where session.mjs receives them.
#ifdef __EMSCRIPTEN__
#include "lifetest.h"

#include <emscripten.h>

// clang-format off
EM_JS(void, send_output, (void *user, const char *text, size_t length), {
  Module["sessions"].get(user).receiveOutput(text, length);
})

EM_JS(void, send_progress, (void *user, double fraction), {
  Module["sessions"].get(user).receiveProgress(fraction);
})
// clang-format on

// Opens a handle, or gives NULL. `user` is the number by which JavaScript knows the session. Scripts run in the
// sandbox, and may read and write only below `folder`.
EMSCRIPTEN_KEEPALIVE lifetest *wasm_open(void *user, const char *folder, double max_seconds) {
  const char *const folders[] = {folder, NULL};
  lifetest_config config;
  lifetest_config_init(&config);
  config.write_folders = folders;
  config.max_seconds = max_seconds;
  config.user = user;
  config.output = send_output;
  config.progress = send_progress;
  lifetest *handle;
  return lifetest_open(&config, &handle) == LIFETEST_OK ? handle : NULL;
}
#endif
