// The C side of the WebAssembly host. It passes the C API's callbacks to JavaScript, where session.mjs receives them.
#ifdef __EMSCRIPTEN__
#include "lifetest.h"
#include "module.h"
#include "session.h"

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

typedef struct {
  const char *request, **answer;
} page_call;

static const char ANSWER_KEY = 0;

static int serve_page(lua_State *L) {
  const page_call *call = lua_touserdata(L, 1);
  vm_require(L, "lifetest.cli.page");
  lua_pushstring(L, call->request);
  lua_call(L, 1, 1);
  *call->answer = lua_tostring(L, -1);
  lua_rawsetp(L, LUA_REGISTRYINDEX, &ANSWER_KEY); // This keeps the answer alive until the next call.
  return 0;
}

// Passes a request of the page to stdlib/lifetest/cli/page/. The request and the answer are JSON.
EMSCRIPTEN_KEEPALIVE lifetest_status lifetest_serve_page(lifetest *handle, const char *request, const char **answer) {
  page_call call = {request, answer};
  return vm_session_serve(handle, request && answer, serve_page, &call);
}
#endif
