// Whole files, and the append-only log. Each function gives nil and a reason when it fails. `trusted` marks a path
// that the host or the user at the terminal named, which the sandbox does not judge.
#include "bindings/files.h"
#include "bindings/bindings.h"
#include "sandbox.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static const char FILE_TYPE[] = "lifetest file";

static int fail_because(lua_State *L, const char *reason) {
  lua_pushnil(L);
  lua_pushstring(L, reason);
  return 2;
}

static bool write_all(int descriptor, const char *bytes, size_t length) {
  while (length) {
    ssize_t written = write(descriptor, bytes, length);
    if (written < 0 && errno == EINTR) continue;
    if (written <= 0) return false;
    bytes += written;
    length -= (size_t)written;
  }
  return true;
}

static int close_file(lua_State *L) {
  int *descriptor = luaL_checkudata(L, 1, FILE_TYPE);
  if (*descriptor >= 0) close(*descriptor);
  *descriptor = -1;
  return 0;
}

// file:contents()
static int contents(lua_State *L) {
  int descriptor = *(int *)luaL_checkudata(L, 1, FILE_TYPE);
  luaL_Buffer text;
  luaL_buffinit(L, &text);
  for (ssize_t count = 1; count != 0;) {
    count = read(descriptor, luaL_prepbuffsize(&text, 1 << 14), 1 << 14);
    if (count < 0 && errno != EINTR) return vm_fail_with_errno(L);
    if (count > 0) luaL_addsize(&text, (size_t)count);
    if (luaL_bufflen(&text) > VM_MAX_UNPACKED) return fail_because(L, "it is larger than 2 GiB");
  }
  luaL_pushresult(&text);
  return 1;
}

// file:append(text, size): cuts the file to `size`, adds the text and syncs. After a failure it is `size` long.
static int append(lua_State *L) {
  int descriptor = *(int *)luaL_checkudata(L, 1, FILE_TYPE);
  size_t length;
  const char *text = luaL_checklstring(L, 2, &length);
  off_t size = luaL_checkinteger(L, 3);
  if (ftruncate(descriptor, size) == 0 && write_all(descriptor, text, length) && fsync(descriptor) == 0) {
    lua_pushboolean(L, true);
    return 1;
  }
  int cause = errno;
  if (ftruncate(descriptor, size) == 0) fsync(descriptor);
  errno = cause;
  return vm_fail_with_errno(L);
}

// file:size_at(path): its size, if the path still names this very file.
static int size_at(lua_State *L) {
  struct stat opened, named;
  if (fstat(*(int *)luaL_checkudata(L, 1, FILE_TYPE), &opened) != 0 || stat(luaL_checkstring(L, 2), &named) != 0)
    return 0;
  if (opened.st_dev != named.st_dev || opened.st_ino != named.st_ino) return 0;
  lua_pushinteger(L, opened.st_size);
  return 1;
}

static const luaL_Reg file_methods[] = {
    {"contents", contents},  {"append", append},   {"size_at", size_at}, {"close", close_file},
    {"__close", close_file}, {"__gc", close_file}, {NULL, NULL}};

static const char *check_path(lua_State *L, int index, bool writing, bool trusted, const char **refusal) {
  size_t length;
  const char *path = luaL_checklstring(L, index, &length);
  *refusal = strlen(path) != length ? "its name holds a zero byte" : trusted ? NULL : vm_path_refusal(L, path, writing);
  return path;
}

int vm_push_file(lua_State *L, int index, int flags, bool trusted, const char **reason) {
  const char *path = check_path(L, index, (flags & O_ACCMODE) != O_RDONLY, trusted, reason);
  int *descriptor = vm_new_object(L, sizeof(int), FILE_TYPE, file_methods);
  *descriptor = *reason ? -1 : open(path, flags | O_CLOEXEC, 0666);
  if (*descriptor < 0 && !*reason) *reason = strerror(errno);
  return *descriptor;
}

// open_file(path, trusted): a file to read.
static int open_file(lua_State *L) {
  const char *reason;
  return vm_push_file(L, 1, O_RDONLY, lua_toboolean(L, 2), &reason) < 0 ? fail_because(L, reason) : 1;
}

// Makes a new name in the folder survive a power cut.
static void sync_folder_of(const char *resolved) {
  char folder[PATH_MAX] = ".";
  const char *slash = strrchr(resolved, '/');
  if (slash) (void)snprintf(folder, sizeof folder, "%.*s", (int)(slash - resolved) + 1, resolved);
  int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

// open_log(path): the file, locked against any other writer, and its full path. The reason is "locked" if it has one.
static int open_log(lua_State *L) {
  const char *reason;
  char resolved[PATH_MAX];
  struct stat file;
  int descriptor = vm_push_file(L, 1, O_RDWR | O_CREAT | O_APPEND, false, &reason);
  if (descriptor < 0) return fail_because(L, reason);
  if (fstat(descriptor, &file) != 0 || !realpath(lua_tostring(L, 1), resolved)) return vm_fail_with_errno(L);
  if (!S_ISREG(file.st_mode)) return fail_because(L, "it is not a regular file");
  if (flock(descriptor, LOCK_EX | LOCK_NB) != 0)
    return errno == EWOULDBLOCK ? fail_because(L, "locked") : vm_fail_with_errno(L);
  sync_folder_of(resolved);
  lua_pushstring(L, resolved);
  return 2;
}

// Writes beside the target and renames, so that a reader sees the old file or the whole new one.
static bool replace(const char *target, const struct stat *old, const char *bytes, size_t length) {
  char temporary[PATH_MAX + 32];
  int descriptor = -1;
  for (unsigned attempt = 0; descriptor < 0 && attempt < 1000; attempt++) {
    (void)snprintf(temporary, sizeof temporary, "%s.%ld-%u.tmp", target, (long)getpid(), attempt);
    descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0 && errno != EEXIST) return false;
  }
  if (descriptor < 0) return false;
  if (old) fchmod(descriptor, old->st_mode & 0777);
  bool done = write_all(descriptor, bytes, length) && fsync(descriptor) == 0 && rename(temporary, target) == 0;
  int cause = errno;
  close(descriptor);
  if (done)
    sync_folder_of(target);
  else
    unlink(temporary);
  errno = cause;
  return done;
}

// write_file(path, text, trusted)
static int write_file(lua_State *L) {
  const char *reason, *path = check_path(L, 1, true, lua_toboolean(L, 3), &reason);
  if (reason) return fail_because(L, reason);
  size_t length;
  const char *bytes = luaL_checklstring(L, 2, &length);
  char resolved[PATH_MAX];
  struct stat old;
  bool exists = stat(path, &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) return fail_because(L, "it is not a regular file");
  if (!replace(exists && realpath(path, resolved) ? resolved : path, exists ? &old : NULL, bytes, length))
    return vm_fail_with_errno(L);
  lua_pushboolean(L, true);
  return 1;
}

// refusal(path, writing): why the sandbox forbids it, or nil.
static int refusal(lua_State *L) {
  const char *reason;
  check_path(L, 1, lua_toboolean(L, 2), false, &reason);
  lua_pushstring(L, reason);
  return 1;
}

// same_file(path, path)
static int same_file(lua_State *L) {
  struct stat one, other;
  bool exist = stat(luaL_checkstring(L, 1), &one) == 0 && stat(luaL_checkstring(L, 2), &other) == 0;
  lua_pushboolean(L, exist && one.st_dev == other.st_dev && one.st_ino == other.st_ino);
  return 1;
}

const luaL_Reg vm_file_functions[] = {{"open_file", open_file}, {"open_log", open_log},   {"write_file", write_file},
                                      {"refusal", refusal},     {"same_file", same_file}, {NULL, NULL}};
