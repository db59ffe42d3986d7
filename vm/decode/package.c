#include "decode/package.h"

#include <expat.h>
#include <math.h>
#include <string.h>
#include <unzip.h>

// Expat keeps a whole tag, and every open element, in memory that no limit of ours covers: so both are bounded.
enum { READ_SIZE = 1 << 16, MAX_TAG = 4 * VM_MAX_LINE, MAX_DEPTH = 64 };

typedef struct {
  vm_span bytes;
  ZPOS64_T position;
} memory_file;

static voidpf open_memory(voidpf file, const void *name, int mode) {
  (void)name;
  (void)mode;
  return file;
}

static uLong read_memory(voidpf opaque, voidpf stream, void *out, uLong size) {
  (void)opaque;
  memory_file *file = stream;
  size_t count = lt_min_size(size, file->bytes.length - (size_t)file->position);
  memcpy(out, file->bytes.start + file->position, count);
  file->position += count;
  return count;
}

static ZPOS64_T tell_memory(voidpf opaque, voidpf stream) {
  (void)opaque;
  return ((memory_file *)stream)->position;
}

static long seek_memory(voidpf opaque, voidpf stream, ZPOS64_T offset, int origin) {
  (void)opaque;
  memory_file *file = stream;
  ZPOS64_T base = origin == ZLIB_FILEFUNC_SEEK_SET   ? 0
                  : origin == ZLIB_FILEFUNC_SEEK_CUR ? file->position
                                                     : file->bytes.length;
  if (offset > file->bytes.length - base) return -1;
  file->position = base + offset;
  return 0;
}

static int succeed(voidpf opaque, voidpf stream) {
  (void)opaque;
  (void)stream;
  return 0;
}

static const char *local_name(const char *name) {
  const char *colon = strrchr(name, ':');
  return colon ? colon + 1 : name;
}

const char *vm_attribute(const char **attributes, const char *name) {
  for (; *attributes; attributes += 2)
    if (strcmp(local_name(attributes[0]), name) == 0) return attributes[1];
  return "";
}

typedef struct {
  XML_Parser parser;
  const vm_xml_handlers *handlers;
  vm_problem *problem;
  lt_status status;
  size_t depth, unparsed;
} xml_reader;

static lt_status damaged(vm_problem *problem) { return vm_report(problem, (vm_problem){.name = "damaged_workbook"}); }

static void record(xml_reader *self, lt_status status) {
  self->status = status;
  if (status != LT_OK) XML_StopParser(self->parser, XML_FALSE);
}

static void on_start(void *data, const char *name, const char **attributes) {
  xml_reader *self = data;
  self->unparsed = 0;
  if (self->status == LT_OK && ++self->depth > MAX_DEPTH) record(self, damaged(self->problem));
  if (self->status == LT_OK && self->handlers->start)
    record(self, self->handlers->start(self->handlers->reader, local_name(name), attributes));
}

static void on_end(void *data, const char *name) {
  xml_reader *self = data;
  self->depth--;
  if (self->status == LT_OK && self->handlers->end)
    record(self, self->handlers->end(self->handlers->reader, local_name(name)));
}

static void on_text(void *data, const char *text, int length) {
  xml_reader *self = data;
  if (self->status == LT_OK && self->handlers->text)
    record(self, self->handlers->text(self->handlers->reader, (vm_span){text, (size_t)length}));
}

// No workbook has a document type, and one could define entities that expand without end.
static void on_doctype(void *data, const char *name, const char *system, const char *public, int has_subset) {
  (void)name;
  (void)system;
  (void)public;
  (void)has_subset;
  xml_reader *self = data;
  record(self, damaged(self->problem));
}

static lt_status parse_open_part(lt_context *context, unzFile zip, xml_reader *self) {
  XML_SetUserData(self->parser, self);
  XML_SetElementHandler(self->parser, on_start, on_end);
  XML_SetCharacterDataHandler(self->parser, on_text);
  XML_SetStartDoctypeDeclHandler(self->parser, on_doctype);
  for (int count = 1; count > 0;) {
    LT_TRY(lt_poll(context, NAN));
    void *buffer = XML_GetBuffer(self->parser, READ_SIZE);
    if (!buffer) return LT_NO_MEMORY;
    count = unzReadCurrentFile(zip, buffer, READ_SIZE);
    if (count < 0 || (self->unparsed += (size_t)count) > MAX_TAG) return damaged(self->problem);
    if (XML_ParseBuffer(self->parser, count, count == 0) == XML_STATUS_OK) continue;
    if (self->status != LT_OK) return self->status;
    return XML_GetErrorCode(self->parser) == XML_ERROR_NO_MEMORY ? LT_NO_MEMORY : damaged(self->problem);
  }
  return unzCloseCurrentFile(zip) == UNZ_OK ? LT_OK : damaged(self->problem); // this checks the CRC
}

// Minizip reads no further than a part's stated size, so the stated sizes bound the work.
static lt_status check_size(unzFile zip, vm_problem *problem) {
  ZPOS64_T total = 0;
  for (int next = unzGoToFirstFile(zip); next == UNZ_OK; next = unzGoToNextFile(zip)) {
    unz_file_info64 part;
    if (unzGetCurrentFileInfo64(zip, &part, NULL, 0, NULL, 0, NULL, 0) != UNZ_OK) return damaged(problem);
    if (part.uncompressed_size > VM_MAX_UNPACKED - total)
      return vm_report(problem, (vm_problem){.name = "workbook_too_large"});
    total += part.uncompressed_size;
  }
  return LT_OK;
}

static lt_status read_named_part(lt_context *context, unzFile zip, const char *part, xml_reader *reader) {
  LT_TRY(check_size(zip, reader->problem));
  if (unzGoToFirstFile(zip) != UNZ_OK || unzLocateFile(zip, part, 2) != UNZ_OK) return LT_NO_ROOT;
  if (unzOpenCurrentFile(zip) != UNZ_OK) return damaged(reader->problem);
  return parse_open_part(context, zip, reader);
}

lt_status vm_read_part(lt_context *context, vm_span archive, const char *part, const vm_xml_handlers *handlers,
                       vm_problem *problem) {
  memory_file file = {archive, 0};
  zlib_filefunc64_def functions = {open_memory, read_memory, NULL, tell_memory, seek_memory, succeed, succeed, &file};
  unzFile zip = unzOpen2_64("", &functions);
  if (!zip) return damaged(problem);
  xml_reader reader = {.parser = XML_ParserCreate(NULL), .handlers = handlers, .problem = problem};
  lt_status status = reader.parser ? read_named_part(context, zip, part, &reader) : LT_NO_MEMORY;
  if (reader.parser) XML_ParserFree(reader.parser);
  unzClose(zip);
  return status;
}
