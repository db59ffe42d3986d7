// Paths and files on Windows. A descriptor is one of the C library's, but all reading and writing goes straight to its
// handle, so no line end is ever translated.
#include "system.h"
#include "system/wide_text.h"

#ifdef _WIN32
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <string.h>
#include <wchar.h>

enum { TEMPORARY_NAME_TRIES = 1000, RENAME_TRIES = 10, RENAME_PAUSE_MILLISECONDS = 50, MOST_BYTES_AT_ONCE = 1 << 30 };

// Other programs may read, write and rename our files, as on other systems. The log has a lock of its own.
static const DWORD SHARE_ALL = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

static int errno_for(DWORD error) {
  switch (error) {
  case ERROR_FILE_NOT_FOUND:
  case ERROR_PATH_NOT_FOUND:
  case ERROR_INVALID_DRIVE:
  case ERROR_BAD_NETPATH:
  case ERROR_BAD_NET_NAME: return ENOENT;
  case ERROR_ACCESS_DENIED: return EACCES;
  case ERROR_WRITE_PROTECT: return EROFS;
  case ERROR_SHARING_VIOLATION:
  case ERROR_LOCK_VIOLATION:
  case ERROR_USER_MAPPED_FILE: return EBUSY;
  case ERROR_FILE_EXISTS:
  case ERROR_ALREADY_EXISTS: return EEXIST;
  case ERROR_DISK_FULL:
  case ERROR_HANDLE_DISK_FULL: return ENOSPC;
  case ERROR_INVALID_NAME:
  case ERROR_BAD_PATHNAME:
  case ERROR_NO_UNICODE_TRANSLATION: return EILSEQ;
  case ERROR_FILENAME_EXCED_RANGE:
  case ERROR_INSUFFICIENT_BUFFER: return ENAMETOOLONG;
  case ERROR_NOT_ENOUGH_MEMORY: return ENOMEM;
  case ERROR_TOO_MANY_OPEN_FILES: return EMFILE;
  default: return EIO;
  }
}

// Passes on whether a call to Windows succeeded. If it did not, its cause goes into errno.
static bool noted(bool succeeded) {
  if (!succeeded) errno = errno_for(GetLastError());
  return succeeded;
}

const char *vm_failure_reason(void) {
  if (errno == EBUSY) return "another program, such as Excel, has it open. Close it there, and try again";
  if (errno == EILSEQ)
    return "Windows does not allow that name. In a script, write a path with / or \\\\ between its folders";
  return strerror(errno);
}

// Paths.

// Applies the rules by which Windows reads a name: the current drive and folder, "..", trailing dots and devices.
static bool full_path(const char *path, wchar_t *full) {
  wchar_t wide[VM_PATH_SIZE];
  if (!noted(vm_to_wide(path, wide, VM_PATH_SIZE))) return false;
  DWORD length = GetFullPathNameW(wide, VM_PATH_SIZE, full, NULL);
  if (length >= VM_PATH_SIZE) SetLastError(ERROR_FILENAME_EXCED_RANGE);
  return noted(length > 0 && length < VM_PATH_SIZE);
}

// A name such as NUL or COM1 stands for a device in every folder.
static bool is_device(const char *path) {
  wchar_t full[VM_PATH_SIZE];
  return full_path(path, full) && wcsncmp(full, L"\\\\.\\", 4) == 0;
}

// Gives NULL on failure.
static HANDLE open_handle(const char *path, DWORD access, DWORD creation, DWORD flags) {
  wchar_t wide[VM_PATH_SIZE];
  if (!noted(vm_to_wide(path, wide, VM_PATH_SIZE))) return NULL;
  HANDLE file = CreateFileW(wide, access, SHARE_ALL, NULL, creation, flags, NULL);
  return noted(file != INVALID_HANDLE_VALUE) ? file : NULL;
}

// A handle with no access can describe a folder, and also a file that another program keeps to itself.
static HANDLE open_to_describe(const char *path, DWORD flags) {
  return open_handle(path, 0, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS | flags);
}

static bool describe(const char *path, DWORD flags, BY_HANDLE_FILE_INFORMATION *facts) {
  HANDLE file = open_to_describe(path, flags);
  if (!file) return false;
  bool is_described = noted(GetFileInformationByHandle(file, facts));
  CloseHandle(file);
  return is_described;
}

vm_file_kind vm_kind_of_file(const char *path) {
  BY_HANDLE_FILE_INFORMATION facts;
  if (is_device(path)) return VM_OTHER_FILE;
  if (describe(path, 0, &facts))
    return facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? VM_OTHER_FILE : VM_REGULAR_FILE;
  return describe(path, FILE_FLAG_OPEN_REPARSE_POINT, &facts) ? VM_BROKEN_LINK : VM_MISSING;
}

// Windows answers \\?\C:\data or \\?\UNC\server\share, which become C:/data and //server/share.
static bool write_plain_path(wchar_t *final, char *plain) {
  for (wchar_t *letter = final; *letter; letter++)
    if (*letter == L'\\') *letter = L'/';
  if (wcsncmp(final, L"//?/UNC/", 8) == 0) {
    final += 6;
    *final = L'/';
  } else if (wcsncmp(final, L"//?/", 4) == 0) {
    final += 4;
  }
  return noted(vm_from_wide(final, plain, VM_PATH_SIZE));
}

bool vm_resolve_path(const char *path, char *resolved) {
  wchar_t final[VM_PATH_SIZE];
  HANDLE file = open_to_describe(path, 0);
  if (!file) return false;
  DWORD length = GetFinalPathNameByHandleW(file, final, VM_PATH_SIZE, FILE_NAME_NORMALIZED);
  bool is_known = noted(length > 0 && length < VM_PATH_SIZE);
  CloseHandle(file);
  return is_known && write_plain_path(final, resolved);
}

// The full path comes first, since a name such as D:data.csv has no separator and yet is in another folder.
bool vm_folder_of(const char *path, char *folder) {
  wchar_t full[VM_PATH_SIZE];
  if (!full_path(*path ? path : ".\\", full)) return false;
  wchar_t *separator = wcsrchr(full, L'\\');
  if (separator) separator[1] = L'\0';
  return noted(vm_from_wide(full, folder, VM_PATH_SIZE));
}

static bool are_same(const BY_HANDLE_FILE_INFORMATION *one, const BY_HANDLE_FILE_INFORMATION *other) {
  return one->dwVolumeSerialNumber == other->dwVolumeSerialNumber && one->nFileIndexHigh == other->nFileIndexHigh &&
         one->nFileIndexLow == other->nFileIndexLow;
}

bool vm_are_same_file(const char *one, const char *other) {
  BY_HANDLE_FILE_INFORMATION first, second;
  return describe(one, 0, &first) && describe(other, 0, &second) && are_same(&first, &second);
}

// Open files.

static HANDLE handle_of(int file) { return file < 0 ? INVALID_HANDLE_VALUE : (HANDLE)_get_osfhandle(file); }

int vm_open_file(const char *path, vm_access access) {
  HANDLE handle = access == VM_FOR_READING ? open_handle(path, GENERIC_READ, OPEN_EXISTING, 0)
                                           : open_handle(path, GENERIC_READ | GENERIC_WRITE, OPEN_ALWAYS, 0);
  if (!handle) {
    int cause = errno;
    errno = cause == EACCES && vm_kind_of_file(path) == VM_OTHER_FILE ? EISDIR : cause;
    return -1;
  }
  int file = _open_osfhandle((intptr_t)handle, _O_NOINHERIT);
  if (file < 0) CloseHandle(handle);
  return file;
}

void vm_close_file(int file) { _close(file); }

static DWORD bytes_at_once(size_t wanted) { return wanted < MOST_BYTES_AT_ONCE ? (DWORD)wanted : MOST_BYTES_AT_ONCE; }

ptrdiff_t vm_read_file(int file, char *bytes, size_t room) {
  DWORD count = 0;
  if (ReadFile(handle_of(file), bytes, bytes_at_once(room), &count, NULL)) return count;
  if (GetLastError() == ERROR_BROKEN_PIPE) return 0; // this is how a pipe ends
  errno = errno_for(GetLastError());
  return -1;
}

int64_t vm_file_size(int file) {
  LARGE_INTEGER size;
  return GetFileType(handle_of(file)) == FILE_TYPE_DISK && GetFileSizeEx(handle_of(file), &size) ? size.QuadPart : -1;
}

bool vm_is_named(int file, const char *path) {
  BY_HANDLE_FILE_INFORMATION opened, named;
  return GetFileInformationByHandle(handle_of(file), &opened) && describe(path, 0, &named) && are_same(&opened, &named);
}

// A lock on Windows keeps readers out too. So it covers one byte far beyond the end, which only other writers ask for.
bool vm_lock_file(int file) {
  OVERLAPPED place = {.OffsetHigh = 1U << 30};
  if (noted(LockFileEx(handle_of(file), LOCKFILE_EXCLUSIVE_LOCK | LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, &place)))
    return true;
  if (errno == EBUSY) errno = EWOULDBLOCK;
  return false;
}

static bool write_durably(HANDLE file, const char *bytes, size_t length) {
  for (DWORD written = 0; length; bytes += written, length -= written)
    if (!noted(WriteFile(file, bytes, bytes_at_once(length), &written, NULL) && written > 0)) return false;
  return noted(FlushFileBuffers(file));
}

static bool cut_to(HANDLE file, int64_t size) {
  return noted(SetFilePointerEx(file, (LARGE_INTEGER){.QuadPart = size}, NULL, FILE_BEGIN) && SetEndOfFile(file));
}

bool vm_append_durably(int file, int64_t size, const char *bytes, size_t length) {
  HANDLE handle = handle_of(file);
  if (cut_to(handle, size) && write_durably(handle, bytes, length)) return true;
  int cause = errno;
  if (cut_to(handle, size)) FlushFileBuffers(handle);
  errno = cause;
  return false;
}

// Flushing a file on Windows also writes its entry in the folder.
void vm_sync_folder_of(const char *path) { (void)path; }

// Replacing a file.

// A failed rename says only that access was denied. These checks tell a read-only file from one that is in use.
static bool may_replace(const char *path) {
  BY_HANDLE_FILE_INFORMATION facts;
  if (describe(path, 0, &facts) && facts.dwFileAttributes & FILE_ATTRIBUTE_READONLY) {
    errno = EACCES;
    return false;
  }
  HANDLE file = open_handle(path, GENERIC_WRITE | DELETE, OPEN_EXISTING, 0);
  return file && CloseHandle(file);
}

static HANDLE open_temporary(const char *target, char *name, size_t size) {
  HANDLE file = NULL;
  for (unsigned attempt = 0; attempt < TEMPORARY_NAME_TRIES; attempt++) {
    (void)snprintf(name, size, "%s.%lu-%u.tmp", target, GetCurrentProcessId(), attempt);
    file = open_handle(name, GENERIC_WRITE, CREATE_NEW, 0);
    if (file || errno != EEXIST) break;
  }
  return file;
}

// A virus scanner opens each new file for a moment, and until it lets go the file cannot be renamed.
static bool rename_patiently(const wchar_t *from, const char *target) {
  wchar_t to[VM_PATH_SIZE];
  if (!noted(vm_to_wide(target, to, VM_PATH_SIZE))) return false;
  for (int attempt = 0; attempt < RENAME_TRIES; attempt++) {
    if (noted(MoveFileExW(from, to, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH))) return true;
    if (errno != EACCES && errno != EBUSY) return false;
    Sleep(RENAME_PAUSE_MILLISECONDS);
  }
  errno = EBUSY;
  return false;
}

bool vm_replace_file(const char *path, const char *bytes, size_t length) {
  char resolved[VM_PATH_SIZE], temporary[VM_PATH_SIZE + 32];
  wchar_t wide_temporary[VM_PATH_SIZE];
  bool exists = vm_resolve_path(path, resolved);
  const char *target = exists ? resolved : path;
  if (exists && !may_replace(target)) return false;
  HANDLE file = open_temporary(target, temporary, sizeof temporary);
  if (!file) return false;
  vm_to_wide(temporary, wide_temporary, VM_PATH_SIZE); // it has just succeeded in open_handle()
  bool is_written = write_durably(file, bytes, length);
  CloseHandle(file);
  if (is_written && rename_patiently(wide_temporary, target)) return true;
  DeleteFileW(wide_temporary);
  return false;
}
#endif
