-- Checks the rules of docs/architecture.md that a compiler does not: check_layout.lua FILE...
local faults = 0

local function fault(path, template, ...)
  faults = faults + 1
  io.stderr:write(path, ": ", template:format(...), "\n")
end

-- The folders that these may import from. Any other subject may import all but the three that compose the subjects.
local MAY_IMPORT = { base = " base core ", render = " base core render " }
local COMPOSERS = " plan cli host "

-- Headers of the operating system. Everything else that is included is ISO C or a library's.
local SYSTEM_HEADERS = { "sys/", "unistd", "fcntl", "pthread", "dirent", "termios", "dlfcn", "windows" }

local function has_word(words, word) return words:find(" " .. word .. " ", 1, true) ~= nil end

local function check_import(path, folder, imported)
  local to = imported:match("^lifetest%.([%w_]+)") or "the module"
  if MAY_IMPORT[folder] and not has_word(MAY_IMPORT[folder], to) then
    fault(path, "%s/ may not import %s", folder, to)
  end
  if has_word(COMPOSERS, to) and not has_word(COMPOSERS, folder) then fault(path, "a subject may not import %s", to) end
  if path:find("/view%.lua$") and to == "core" then fault(path, "a view computes nothing, so it needs no core") end
end

-- A lazy import counts as an import.
local function read_lua(path, text)
  local module = path:gsub("^stdlib/", ""):gsub("%.lua$", ""):gsub("/init$", ""):gsub("/", ".")
  local folder, imports = module:match("^lifetest%.([%w_]+)") or "", {}
  for line in text:gmatch("[^\n]+") do
    local code = line:gsub("%-%-.*", ""):gsub('"[^"]*"', '""')
    if
      code:find('%f[%w_]require *["(]')
      and not line:find("^local [%w_]+ = require")
      and module ~= "lifetest.base.lazy"
    then
      fault(path, "require stands at the top of a file; use lazy.module: %s", line)
    end
    if path:find("/view%.lua$") and code:find("%._%l") then fault(path, "a view reads only public fields: %s", line) end
    imports[#imports + 1] = line:match('require[ (]"([%w_.]+)"') or line:match('lazy%.module "([%w_.]+)"')
  end
  for _, imported in ipairs(imports) do
    check_import(path, folder, imported)
  end
  return module, imports
end

-- A C file and its header are one module.
local function read_c(path, text)
  local imports = {}
  for header in text:gmatch('#include "([^"]+)%.h"') do
    imports[#imports + 1] = header
  end
  for _, header in ipairs(path ~= "vm/system.c" and SYSTEM_HEADERS or {}) do
    if text:find("#include <" .. header, 1, true) then fault(path, "only vm/system.c calls the operating system") end
  end
  return path:match("^%l+/(.*)%.[ch]$"), imports
end

local graph, modules = {}, {}
for _, path in ipairs(arg) do
  local file <close> = assert(io.open(path))
  local module, imports = (path:find("%.lua$") and read_lua or read_c)(path, file:read("a"))
  graph[module], modules[#modules + 1] = graph[module] or {}, module
  table.move(imports, 1, #imports, #graph[module] + 1, graph[module])
end

-- Depth-first search: a module that is met again while it is still on the path closes a cycle.
local finished, trail = {}, {}
local function visit(module)
  if finished[module] then return end
  for depth, earlier in ipairs(trail) do
    if earlier == module then
      return fault(module, "imports itself through %s", table.concat(trail, ", ", depth + 1))
    end
  end
  trail[#trail + 1] = module
  for _, imported in ipairs(graph[module] or {}) do
    if imported ~= module then visit(imported) end
  end
  trail[#trail], finished[module] = nil, true
end
for _, module in ipairs(modules) do
  visit(module)
end

os.exit(faults == 0)
