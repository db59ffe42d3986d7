-- Prints the type stubs of the Python package, from the declarations in stdlib/.
dofile "scripts/declarations.lua"
local all = require("lifetest.host.interface").all()

-- The package adds an underscore to a name that Python reserves.
local KEYWORDS = {}
local RESERVED = "and as assert async await break class continue def del elif else except finally for from global if "
  .. "import in is lambda nonlocal not or pass raise return try while with yield"
for word in RESERVED:gmatch("%l+") do
  KEYWORDS[word] = true
end

local PLAIN = { number = "float", integer = "int", string = "str", boolean = "bool" }
local classes = {}
for _, class in ipairs(all.classes) do
  classes[class.name] = class.name:gsub("%l+", function(word) return word:gsub("^.", string.upper) end):gsub("_", "")
end

local function name_of(name) return KEYWORDS[name] and name .. "_" or name end

-- What goes in as a table may be a list, an array, a frame or a dictionary, and so may life data.
local function type_of(annotation, is_input)
  local base, brackets, is_optional = annotation:match("^([%w_.]+)([][]*)(%??)$")
  if annotation:find('^"') and not annotation:gsub('"[^"]*"', ""):find("[^|]") then
    return "Literal[" .. annotation:gsub("|", ", ") .. "]"
  end
  if not base then return "Any" end
  base = base:gsub("^lifetest%.", "")
  local known = PLAIN[base] or classes[base] or base == "function" and "Callable[..., Any]" or "Any"
  if is_input and (brackets ~= "" or base == "life_data") then return "Any" end
  known = brackets ~= "" and "List[" .. known .. "]" or known
  return is_optional == "?" and known ~= "Any" and "Optional[" .. known .. "]" or known
end

local function write_function(declared, indent)
  local owner, name = declared.name:match("^(.-):?([%w_]+)$")
  local parts, takes_items, is_open = { owner ~= "" and "self" or nil }, true, #declared.parameters > 0
  for _, each in ipairs(declared.parameters) do
    if not each.positional and takes_items then
      parts[#parts + 1], takes_items = "*items: Any", false
    end
    local kind = (each.name == "path" or declared.takes_lists) and "Any" or type_of(each.annotation, true)
    -- A whole table of fields may stand in place of the keywords, so none is required here.
    parts[#parts + 1] = ("%s: %s = ..."):format(name_of(each.name), kind)
    is_open = each.positional and each.annotation == "table"
  end
  parts[#parts + 1] = is_open and "**named: Any" or nil
  local gives = declared.returns and type_of(declared.returns) or "None"
  if declared.takes_lists then
    local one = ("self, %s: float = ..."):format(name_of(declared.parameters[1].name))
    print(
      ("%s@overload\n%sdef %s(%s) -> %s: ...\n%s@overload"):format(indent, indent, name_of(name), one, gives, indent)
    )
    gives = "Any"
  end
  print(("%sdef %s(%s) -> %s: ..."):format(indent, name_of(name), table.concat(parts, ", "), gives))
end

print [[
from typing import Any, Callable, List, Literal, Optional, overload

from ._language import Warning as Warning
from ._library import Error as Error
from ._messages import Record as Record
from ._messages import Table

table = Table
version: str
__version__: str

def load(path: Any, **parameters: Any) -> List[Plan]: ...]]
for _, class in ipairs(all.classes) do
  print(("\nclass %s%s:"):format(classes[class.name], class.name == "result" and "" or "(Result)"))
  for _, field in ipairs(class.fields) do
    print(("    @property\n    def %s(self) -> %s: ..."):format(name_of(field.name), type_of(field.annotation)))
  end
  for _, declared in ipairs(all.functions) do
    if declared.name:match("^(.*):") == class.name then write_function(declared, "    ") end
    if declared.name == class.name .. ":close" then
      print(("    def __enter__(self) -> %s: ..."):format(classes[class.name]))
      print "    def __exit__(self, *failure: Any) -> None: ..."
    end
  end
  if class.is_row then
    print "    def keys(self) -> List[str]: ...\n    def __getitem__(self, name: str) -> Any: ..."
  end
end
print()
for _, declared in ipairs(all.functions) do
  if not declared.name:find(":") then write_function(declared, "") end
end
