// Workbooks. Mutation rarely gets past a checksum, so input that is no archive is packed into one here: its pieces
// between form feeds become the sheet, the shared strings, the styles, the workbook, its relations and the package's.
#include "decode/workbook.h"
#include "decode/package.h"
#include "fuzz.h"

#include <zip.h>

static const char *const PARTS[][2] = {
    {"xl/1.xml", "<worksheet/>"},
    {"xl/s.xml", "<sst/>"},
    {"xl/t.xml", "<styleSheet/>"},
    {"xl/workbook.xml", "<w><sheet name='a' id='1'/></w>"},
    {"xl/_rels/workbook.xml.rels",
     "<r><Relationship Id='1' Type='/w' Target='1.xml'/><Relationship Type='/styles' Target='t.xml'/>"
     "<Relationship Type='/sharedStrings' Target='s.xml'/></r>"},
    {"_rels/.rels", "<r><Relationship Type='/officeDocument' Target='./xl/../xl/workbook.xml'/></r>"}};

static vm_span packed(vm_span input) {
  static char archive[1 << 20];
  zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
  zip_source_keep(memory);
  zip_t *zip = zip_open_from_source(memory, ZIP_TRUNCATE, NULL);
  for (size_t i = 0; i < sizeof PARTS / sizeof PARTS[0]; i++) {
    const char *end = input.length ? memchr(input.start, '\f', input.length) : NULL;
    size_t length = end ? (size_t)(end - input.start) : input.length;
    vm_span part = length ? (vm_span){input.start, length} : (vm_span){PARTS[i][1], strlen(PARTS[i][1])};
    zip_file_add(zip, PARTS[i][0], zip_source_buffer(zip, part.start, part.length, 0), 0);
    zip_set_file_compression(zip, i, ZIP_CM_STORE, 0);
    input = (vm_span){input.start + length + (end != NULL), input.length - length - (end != NULL)};
  }
  REQUIRE(zip_close(zip) == 0 && zip_source_open(memory) == 0);
  vm_span whole = {archive, (size_t)zip_source_read(memory, archive, sizeof archive)};
  zip_source_close(memory);
  zip_source_free(memory);
  return whole;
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
