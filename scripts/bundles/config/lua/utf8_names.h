// Lua's io.open() on Windows. The C library reads a name in the code page of the program, which in a host such as
// Python is not UTF-8. The sandbox has judged the name as UTF-8, so the file must be opened by that same reading.
#include <errno.h>
#include <stdio.h>

__declspec(dllimport) int __stdcall MultiByteToWideChar(unsigned page, unsigned long flags, const char *text,
                                                        int length, wchar_t *wide, int room);

static inline FILE *open_by_utf8_name(const char *path, const char *mode) {
  enum { UTF8 = 65001, REFUSE_INVALID = 8, PATH_SIZE = 4096, MODE_SIZE = 8 };
  wchar_t wide_path[PATH_SIZE], wide_mode[MODE_SIZE];
  if (MultiByteToWideChar(UTF8, REFUSE_INVALID, path, -1, wide_path, PATH_SIZE) &&
      MultiByteToWideChar(UTF8, REFUSE_INVALID, mode, -1, wide_mode, MODE_SIZE))
    return _wfopen(wide_path, wide_mode);
  errno = ENOENT;
  return NULL;
}

#define fopen open_by_utf8_name
