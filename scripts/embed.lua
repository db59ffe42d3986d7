-- Prints a C file that holds the given files of stdlib/ as unstripped bytecode.
local rows = {}
print('#include "module.h"')
for index, path in ipairs(arg) do
  local file = assert(io.open(path))
  local inside = path:gsub("^stdlib/", "")
  -- vm/bindings/runtime.c knows the library's own frames by this form of chunk name.
  local code = string.dump(assert(load(file:read("a"), "=" .. inside)))
  file:close()
  local bytes = code:gsub(".", function(byte) return byte:byte() .. (byte == "\n" and ",\n" or ",") end)
  print(("static const unsigned char chunk_%d[] = {%s};"):format(index, bytes))
  local name = inside:gsub("%.lua$", ""):gsub("/init$", ""):gsub("/", ".")
  rows[index] = ('{"%s", chunk_%d, %d},'):format(name, index, #code)
end
print(("const vm_chunk vm_stdlib[] = {\n%s\n{NULL, NULL, 0}};"):format(table.concat(rows, "\n")))
