#include "decode/encoding.h"

#include <stdint.h>

// UTF-16 writes a character from U+10000 on as two surrogates: a high one and then a low one, each with ten bits.
enum { HIGH_SURROGATES = 0xd800, LOW_SURROGATES = 0xdc00, SURROGATES_END = 0xe000, UNICODE_END = 0x110000 };

// Windows-1252 differs from the start of Unicode only in the bytes 0x80 to 0x9f. Five of those stand for nothing.
static const uint32_t WINDOWS_1252_PAGE[32] = {
    0x20ac, UNICODE_END, 0x201a,      0x0192, 0x201e,      0x2026,      0x2020, 0x2021,      0x02c6, 0x2030, 0x0160,
    0x2039, 0x0152,      UNICODE_END, 0x017d, UNICODE_END, UNICODE_END, 0x2018, 0x2019,      0x201c, 0x201d, 0x2022,
    0x2013, 0x2014,      0x02dc,      0x2122, 0x0161,      0x203a,      0x0153, UNICODE_END, 0x017e, 0x0178};

typedef struct {
  const unsigned char *at, *end;
  size_t width; // of one code unit, in bytes
  bool is_big_endian;
} unit_reader;

static size_t unit_width(const char *encoding) {
  if (encoding[0] == 'W') return 1;
  return encoding[4] == '1' ? 2 : 4;
}

// Gives UNICODE_END if the bytes end within the unit.
static uint32_t next_unit(unit_reader *reader) {
  if ((size_t)(reader->end - reader->at) < reader->width) return UNICODE_END;
  uint32_t unit = 0;
  for (size_t i = 0; i < reader->width; i++)
    unit = unit << 8 | reader->at[reader->is_big_endian ? i : reader->width - 1 - i];
  reader->at += reader->width;
  return unit;
}

// Gives UNICODE_END or more if the next bytes are no character.
static uint32_t next_character(unit_reader *reader) {
  uint32_t unit = next_unit(reader);
  if (reader->width == 1) return unit >= 0x80 && unit < 0xa0 ? WINDOWS_1252_PAGE[unit - 0x80] : unit;
  if (unit < HIGH_SURROGATES || unit >= SURROGATES_END) return unit;
  if (reader->width != 2 || unit >= LOW_SURROGATES) return UNICODE_END;
  uint32_t low = next_unit(reader);
  if (low < LOW_SURROGATES || low >= SURROGATES_END) return UNICODE_END;
  return 0x10000 + ((unit - HIGH_SURROGATES) << 10) + (low - LOW_SURROGATES);
}

// Gives the number of bytes written.
static size_t write_utf8(uint32_t character, char *bytes) {
  static const uint32_t lead_marks[] = {0x00, 0xc0, 0xe0, 0xf0};
  size_t followers = (size_t)(character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
  for (size_t i = followers; i > 0; i--, character >>= 6) bytes[i] = (char)(0x80 | (character & 0x3f));
  bytes[0] = (char)(lead_marks[followers] | character);
  return followers + 1;
}

size_t vm_room_for_utf8(vm_span bytes, const char *encoding) {
  size_t units = bytes.length / (unit_width(encoding) == 1 ? 1 : 2) + 1;
  return units > SIZE_MAX / 3 ? SIZE_MAX : 3 * units;
}

bool vm_convert_to_utf8(vm_span bytes, const char *encoding, char *converted, size_t *length) {
  const unsigned char *start = (const unsigned char *)bytes.start;
  unit_reader reader = {start, start + bytes.length, unit_width(encoding), encoding[6] == 'B'};
  for (*length = 0; reader.at < reader.end;) {
    uint32_t character = next_character(&reader);
    if (character >= UNICODE_END) return false;
    *length += write_utf8(character, converted + *length);
  }
  return true;
}
