// What the files for Windows share. Its functions take text as UTF-16, and lifetest's own is UTF-8.
#ifndef VM_WIDE_TEXT_H
#define VM_WIDE_TEXT_H

#ifdef _WIN32
#include <stdbool.h>

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

// Each gives false if the text is not valid, or does not fit in `room` elements with its closing zero.
static inline bool vm_to_wide(const char *text, wchar_t *wide, int room) {
  return MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, -1, wide, room) > 0;
}

static inline bool vm_from_wide(const wchar_t *wide, char *text, int room) {
  return WideCharToMultiByte(CP_UTF8, WC_ERR_INVALID_CHARS, wide, -1, text, room, NULL, NULL) > 0;
}
#endif

#endif
