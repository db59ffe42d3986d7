// Whole files, and the append-only log. Each function gives nil and a reason when it fails. `trusted` marks a path
// that the host or the user at the terminal named, which the sandbox does not judge.
#include "bindings/files.h"
#include "bindings/values.h"
#include "decode/decode.h"
#include "decode/encoding.h"
#include "sandbox.h"

#include <errno.h>
#include <string.h>

static const char FILE_TYPE[] = "lifetest file";

static int fail_because(lua_State *L, const char *reason) {
  lua_pushnil(L);
  lua_pushstring(L, reason);
  return 2;
}

// A file's userdata. An open log is also in the host's list, so that a forked child can close it without running Lua.
struct vm_file {
  int descriptor;
  struct vm_file *next, **link; // `link` is the pointer of that list which points here, or NULL
};

static void join_logs(vm_host *host, struct vm_file *file) {
  file->next = host->logs;
  file->link = &host->logs;
  if (file->next) file->next->link = &file->next;
  host->logs = file;
}

static void leave_logs(struct vm_file *file) {
  if (!file->link) return;
  *file->link = file->next;
  if (file->next) file->next->link = file->link;
  file->link = NULL;
}

static void close_descriptor(struct vm_file *file) {
  int descriptor = file->descriptor;
  file->descriptor = -1;
  if (descriptor >= 0) vm_close_file(descriptor);
}

void vm_close_logs(vm_host *host) {
  for (struct vm_file *file = host->logs; file; file = file->next) close_descriptor(file);
}

static int close_file(lua_State *L) {
  struct vm_file *file = luaL_checkudata(L, 1, FILE_TYPE);
  close_descriptor(file);
  leave_logs(file);
  return 0;
}

static int descriptor_of(lua_State *L) { return ((struct vm_file *)luaL_checkudata(L, 1, FILE_TYPE))->descriptor; }

// file:contents()
static int contents(lua_State *L) {
  int descriptor = descriptor_of(L);
  luaL_Buffer text;
  luaL_buffinit(L, &text);
  for (ptrdiff_t count = 1; count != 0;) {
    count = vm_read_file(descriptor, luaL_prepbuffsize(&text, 1 << 14), 1 << 14);
    if (count < 0 && errno != EINTR) return vm_fail_with_errno(L);
    if (count > 0) luaL_addsize(&text, (size_t)count);
    if (luaL_bufflen(&text) > VM_MAX_UNPACKED) return fail_because(L, "it is larger than 2 GiB");
  }
  luaL_pushresult(&text);
  return 1;
}

// file:append(text, size): cuts the file to `size`, adds the text and syncs. After a failure it is `size` long.
static int append(lua_State *L) {
  int descriptor = descriptor_of(L);
  size_t length;
  const char *text = luaL_checklstring(L, 2, &length);
  if (!vm_append_durably(descriptor, luaL_checkinteger(L, 3), text, length)) return vm_fail_with_errno(L);
  lua_pushboolean(L, true);
  return 1;
}

// file:size_at(path): its size, if the path still names this very file.
static int size_at(lua_State *L) {
  int descriptor = descriptor_of(L);
  if (!vm_is_named(descriptor, luaL_checkstring(L, 2))) return 0;
  lua_pushinteger(L, vm_file_size(descriptor));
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

int vm_push_file(lua_State *L, int index, vm_access access, bool trusted, const char **reason) {
  const char *path = check_path(L, index, access != VM_FOR_READING, trusted, reason);
  struct vm_file *file = vm_new_object(L, sizeof *file, FILE_TYPE, file_methods);
  *file = (struct vm_file){.descriptor = *reason ? -1 : vm_open_file(path, access)};
  if (file->descriptor < 0 && !*reason) *reason = vm_failure_reason();
  return file->descriptor;
}

// open_file(path, trusted): a file to read.
static int open_file(lua_State *L) {
  const char *reason;
  return vm_push_file(L, 1, VM_FOR_READING, lua_toboolean(L, 2), &reason) < 0 ? fail_because(L, reason) : 1;
}

// open_log(path): { file, full_path }, locked against any other writer. The reason is "locked" if it has one.
static int open_log(lua_State *L) {
  const char *reason;
  char resolved[VM_PATH_SIZE];
  lua_createtable(L, 0, 2);
  int descriptor = vm_push_file(L, 1, VM_FOR_APPENDING, false, &reason);
  if (descriptor < 0) return fail_because(L, reason);
  join_logs(vm_get_host(L), lua_touserdata(L, -1));
  if (!vm_resolve_path(lua_tostring(L, 1), resolved)) return vm_fail_with_errno(L);
  if (vm_file_size(descriptor) < 0) return fail_because(L, "it is not a regular file");
  if (!vm_lock_file(descriptor)) return errno == EWOULDBLOCK ? fail_because(L, "locked") : vm_fail_with_errno(L);
  vm_sync_folder_of(resolved);
  lua_setfield(L, -2, "file");
  vm_set_string(L, "full_path", resolved);
  return 1;
}

// write_file(path, text, trusted)
static int write_file(lua_State *L) {
  const char *reason, *path = check_path(L, 1, true, lua_toboolean(L, 3), &reason);
  if (reason) return fail_because(L, reason);
  size_t length;
  const char *bytes = luaL_checklstring(L, 2, &length);
  if (vm_kind_of_file(path) == VM_OTHER_FILE) return fail_because(L, "it is not a regular file");
  if (!vm_replace_file(path, bytes, length)) return vm_fail_with_errno(L);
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
  lua_pushboolean(L, vm_are_same_file(luaL_checkstring(L, 1), luaL_checkstring(L, 2)));
  return 1;
}

// is_regular_file(path) tells a regular file from a pipe or a device, which cannot be read twice.
static int is_regular_file(lua_State *L) {
  lua_pushboolean(L, vm_kind_of_file(luaL_checkstring(L, 1)) == VM_REGULAR_FILE);
  return 1;
}

// from_utf16(bytes): little-endian UTF-16 as UTF-8, or nil if it is no such text.
static int from_utf16(lua_State *L) {
  vm_span bytes;
  bytes.start = luaL_checklstring(L, 1, &bytes.length);
  luaL_Buffer text;
  size_t length;
  if (!vm_convert_to_utf8(bytes, "UTF-16LE", luaL_buffinitsize(L, &text, vm_room_for_utf8(bytes, "UTF-16LE")), &length))
    return 0;
  luaL_pushresultsize(&text, length);
  return 1;
}

const luaL_Reg vm_files_functions[] = {{"from_utf16", from_utf16}, {"is_regular_file", is_regular_file},
                                       {"open_file", open_file},   {"open_log", open_log},
                                       {"write_file", write_file}, {"refusal", refusal},
                                       {"same_file", same_file},   {NULL, NULL}};
