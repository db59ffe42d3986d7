// Paths and files, through POSIX.
#ifndef _GNU_SOURCE
#define _DEFAULT_SOURCE // NOLINT: the C library's own switch, for flock()
#endif

#include "system.h"

#ifndef _WIN32
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { TEMPORARY_NAME_TRIES = 1000 };

_Static_assert(VM_PATH_SIZE >= PATH_MAX, "realpath() writes up to PATH_MAX bytes");

const char *vm_failure_reason(void) { return strerror(errno); }

vm_file_kind vm_kind_of_file(const char *path) {
  struct stat file;
  if (stat(path, &file) == 0) return S_ISREG(file.st_mode) ? VM_REGULAR_FILE : VM_OTHER_FILE;
  return lstat(path, &file) == 0 ? VM_BROKEN_LINK : VM_MISSING;
}

bool vm_resolve_path(const char *path, char *resolved) { return realpath(path, resolved) != NULL; }

bool vm_folder_of(const char *path, char *folder) {
  const char *slash = strrchr(path, '/');
  int length = snprintf(folder, VM_PATH_SIZE, "%.*s.", slash ? (int)(slash - path) + 1 : 0, path);
  return length > 0 && length < VM_PATH_SIZE;
}

static bool are_same(const struct stat *one, const struct stat *other) {
  return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

bool vm_are_same_file(const char *one, const char *other) {
  struct stat first, second;
  return stat(one, &first) == 0 && stat(other, &second) == 0 && are_same(&first, &second);
}

// If a standard stream is closed, a new file would take its number, and get whatever is printed.
static int open_descriptor(const char *path, int flags) {
  int file = open(path, flags | O_CLOEXEC, 0666);
  if (file < 0 || file > STDERR_FILENO) return file;
  int moved = fcntl(file, F_DUPFD_CLOEXEC, STDERR_FILENO + 1), cause = errno;
  close(file);
  errno = cause;
  return moved;
}

int vm_open_file(const char *path, vm_access access) {
  return open_descriptor(path, access == VM_FOR_READING ? O_RDONLY : O_RDWR | O_CREAT | O_APPEND);
}

ptrdiff_t vm_read_file(int file, char *bytes, size_t room) { return read(file, bytes, room); }

int64_t vm_file_size(int file) {
  struct stat opened;
  return fstat(file, &opened) == 0 && S_ISREG(opened.st_mode) ? opened.st_size : -1;
}

bool vm_is_named(int file, const char *path) {
  struct stat opened, named;
  return fstat(file, &opened) == 0 && stat(path, &named) == 0 && are_same(&opened, &named);
}

#ifdef __EMSCRIPTEN__
// The files in memory have no locks. Only this one thread can reach them, so a list of the locked ones serves instead.
static struct {
  bool is_locked;
  ino_t identity;
} locks[4096]; // by descriptor; Emscripten has no more than this

bool vm_lock_file(int file) {
  enum { LOCK_COUNT = sizeof locks / sizeof locks[0] };
  struct stat opened;
  if (file >= LOCK_COUNT || fstat(file, &opened) != 0) return false;
  for (int other = 0; other < LOCK_COUNT; other++) {
    if (other == file || !locks[other].is_locked || locks[other].identity != opened.st_ino) continue;
    errno = EWOULDBLOCK;
    return false;
  }
  locks[file].is_locked = true;
  locks[file].identity = opened.st_ino;
  return true;
}

void vm_close_file(int file) {
  if ((size_t)file < sizeof locks / sizeof locks[0]) locks[file].is_locked = false;
  close(file);
}
#else
bool vm_lock_file(int file) { return flock(file, LOCK_EX | LOCK_NB) == 0; }

void vm_close_file(int file) { close(file); }
#endif

static bool sync_file(int file) {
#ifdef F_FULLFSYNC
  // On macOS, fsync() leaves the bytes in the drive's own cache. Not every file system there can do better.
  if (fcntl(file, F_FULLFSYNC) == 0) return true;
#endif
  return fsync(file) == 0;
}

static bool write_durably(int file, const char *bytes, size_t length) {
  while (length) {
    ssize_t written = write(file, bytes, length);
    if (written < 0 && errno == EINTR) continue;
    if (written <= 0) return false;
    bytes += written;
    length -= (size_t)written;
  }
  return sync_file(file);
}

bool vm_append_durably(int file, int64_t size, const char *bytes, size_t length) {
  if (ftruncate(file, size) == 0 && write_durably(file, bytes, length)) return true;
  int cause = errno;
  if (ftruncate(file, size) == 0) fsync(file);
  errno = cause;
  return false;
}

void vm_sync_folder_of(const char *path) {
  char folder[VM_PATH_SIZE];
  int descriptor = vm_folder_of(path, folder) ? open_descriptor(folder, O_RDONLY | O_DIRECTORY) : -1;
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

static int open_temporary(const char *target, char *name, size_t size) {
  int file = -1;
  for (unsigned attempt = 0; attempt < TEMPORARY_NAME_TRIES; attempt++) {
    (void)snprintf(name, size, "%s.%ld-%u.tmp", target, (long)getpid(), attempt);
    file = open_descriptor(name, O_WRONLY | O_CREAT | O_EXCL);
    if (file >= 0 || errno != EEXIST) break;
  }
  return file;
}

bool vm_replace_file(const char *path, const char *bytes, size_t length) {
  char resolved[VM_PATH_SIZE], temporary[VM_PATH_SIZE + 32];
  struct stat old;
  bool exists = stat(path, &old) == 0;
  if (exists && (!(old.st_mode & 0222) || access(path, W_OK) != 0)) {
    errno = EACCES;
    return false;
  }
  const char *target = exists && vm_resolve_path(path, resolved) ? resolved : path;
  int file = open_temporary(target, temporary, sizeof temporary);
  if (file < 0) return false;
  if (exists) fchmod(file, old.st_mode & 0777);
  bool done = write_durably(file, bytes, length) && rename(temporary, target) == 0;
  int cause = errno;
  close(file);
  if (done)
    vm_sync_folder_of(target);
  else
    unlink(temporary);
  errno = cause;
  return done;
}

#endif
