// Workbooks. Mutation rarely gets past a checksum, so input that is no archive is packed into one here: its pieces
// between form feeds become the sheet, the shared strings, the styles, the workbook and its relations.
#include "decode/workbook.h"
#include "decode/package.h"
#include "fuzz.h"

#include <sys/mman.h>
#include <unistd.h>
#include <zip.h>

static const char *const PARTS[][2] = {
    {"xl/1.xml", "<worksheet/>"},
    {"xl/s.xml", "<sst/>"},
    {"xl/t.xml", "<styleSheet/>"},
    {"xl/workbook.xml", "<w><sheet name='a' id='1'/></w>"},
    {"xl/_rels/workbook.xml.rels",
     "<r><Relationship Id='1' Type='/w' Target='1.xml'/><Relationship Type='/styles' Target='t.xml'/>"
     "<Relationship Type='/sharedStrings' Target='s.xml'/></r>"}};

static vm_span packed(vm_span input) {
  static char archive[1 << 20], path[64];
  static int file = -1;
  if (file < 0) (void)snprintf(path, sizeof path, "/proc/self/fd/%d", file = memfd_create("workbook", 0));
  zipFile zip = zipOpen(path, APPEND_STATUS_CREATE);
  for (size_t i = 0; i < sizeof PARTS / sizeof PARTS[0]; i++) {
    const char *end = input.length ? memchr(input.start, '\f', input.length) : NULL;
    size_t length = end ? (size_t)(end - input.start) : input.length;
    zipOpenNewFileInZip(zip, PARTS[i][0], NULL, NULL, 0, NULL, 0, NULL, 0, 0);
    zipWriteInFileInZip(zip, length ? input.start : PARTS[i][1], (unsigned)(length ? length : strlen(PARTS[i][1])));
    zipCloseFileInZip(zip);
    input = (vm_span){input.start + length + (end != NULL), input.length - length - (end != NULL)};
  }
  zipClose(zip, NULL);
  return (vm_span){archive, (size_t)pread(file, archive, sizeof archive, 0)};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  lt_context context = limited_context();
  vm_span input = {(const char *)data, size}, text;
  vm_workbook book;
  vm_problem problem;
  if (size && vm_open_workbook(&context, vm_is_zip(input) ? input : packed(input), &book, &problem) == LT_OK &&
      vm_sheet_count(&book))
    (void)vm_read_sheet(&context, &book, 0, &text, &problem);
  lt_release(&context, NULL);
  return 0;
}
