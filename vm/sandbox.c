#include "sandbox.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static void add_folders(lua_State *L, int list, const char *const *folders) {
  vm_push_host(L);
  lua_getiuservalue(L, -1, list);
  for (; folders && *folders; folders++) {
    char resolved[PATH_MAX];
    if (!realpath(*folders, resolved)) luaL_error(L, "the folder %s does not exist", *folders);
    lua_pushstring(L, strcmp(resolved, "/") == 0 ? "" : resolved);
    lua_rawseti(L, -2, luaL_len(L, -2) + 1);
  }
  lua_pop(L, 2);
}

void vm_restrict_files(lua_State *L, const char *const *read_folders, const char *const *write_folders) {
  vm_get_host(L)->restricts_files = true;
  add_folders(L, VM_READ_FOLDERS, read_folders);
  add_folders(L, VM_READ_FOLDERS, write_folders);
  add_folders(L, VM_WRITE_FOLDERS, write_folders);
}

static bool is_within(lua_State *L, int list, const char *resolved) {
  bool found = false;
  vm_push_host(L);
  lua_getiuservalue(L, -1, list);
  for (lua_Integer i = 1; !found && i <= (lua_Integer)lua_rawlen(L, -1); i++) {
    size_t length;
    lua_rawgeti(L, -1, i);
    const char *folder = lua_tolstring(L, -1, &length);
    found = strncmp(resolved, folder, length) == 0 && (resolved[length] == '/' || resolved[length] == '\0');
    lua_pop(L, 1);
  }
  lua_pop(L, 2);
  return found;
}

// For a file that does not exist yet, its folder decides. A link that leads nowhere could lead anywhere.
static bool resolve_folder_of(const char *path, char *resolved) {
  struct stat link;
  char folder[PATH_MAX] = ".";
  const char *slash = strrchr(path, '/');
  if (lstat(path, &link) == 0 || strlen(path) >= sizeof folder) return false;
  if (slash) {
    memcpy(folder, path, (size_t)(slash - path) + 1);
    folder[slash - path + 1] = '\0';
  }
  return realpath(folder, resolved) != NULL;
}

const char *vm_path_refusal(lua_State *L, const char *path, bool writing) {
  if (!vm_get_host(L)->restricts_files) return NULL;
  char resolved[PATH_MAX];
  struct stat file;
  bool exists = realpath(path, resolved) != NULL;
  if (!(exists || resolve_folder_of(path, resolved)) ||
      !is_within(L, writing ? VM_WRITE_FOLDERS : VM_READ_FOLDERS, resolved))
    return writing ? "the sandbox allows no writing there" : "the sandbox allows no reading there";
  if (exists && stat(resolved, &file) == 0 && !S_ISREG(file.st_mode)) return "the sandbox allows only regular files";
  return NULL;
}
