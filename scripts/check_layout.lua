-- Checks the rules of docs/architecture.md that a compiler does not: check_layout.lua FILE...
local faults = 0

local function fault(path, template, ...)
  faults = faults + 1
  io.stderr:write(path, ": ", template:format(...), "\n")
end

-- The folders of stdlib/lifetest/, from the lowest to the highest. A folder may import only those before it.
local LAYERS = " core base render life data log read fit design run process plan host cli "

-- Headers of the operating system. Everything else that is included is ISO C or a library's.
local SYSTEM_HEADERS = { "sys/", "unistd", "fcntl", "pthread", "dirent", "termios", "dlfcn", "windows" }

local function layer_of(folder) return (LAYERS:find(" " .. folder .. " ", 1, true)) end

local function check_import(path, folder, imported)
  -- The module itself is only the list of subjects, which hosts put in a script's scope.
  local to = imported:match("^lifetest%.([%w_]+)") or "host"
  if folder ~= "" and not layer_of(folder) then return fault(path, "%s/ is not among the layers", folder) end
  if folder ~= "" and (layer_of(to) or math.huge) > layer_of(folder) then
    fault(path, "%s/ may not import %s", folder, imported)
  end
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
  for _, header in ipairs(not path:find("^vm/.*system/") and SYSTEM_HEADERS or {}) do
    if text:find("#include <" .. header, 1, true) then fault(path, "only system/ may call the operating system") end
  end
  return path:match("^%l+/(.*)%.[ch]$"), imports
end

-- Depth-first search: a name that is met again while it is still on the path closes a cycle.
local function check_no_cycle(graph)
  local finished, trail = {}, {}
  local function visit(name)
    if finished[name] then return end
    for depth, earlier in ipairs(trail) do
      if earlier == name then return fault(name, "imports itself through %s", table.concat(trail, ", ", depth + 1)) end
    end
    trail[#trail + 1] = name
    for imported in pairs(graph[name] or {}) do
      if imported ~= name then visit(imported) end
    end
    trail[#trail], finished[name] = nil, true
  end
  for name in pairs(graph) do
    visit(name)
  end
end

local function add_edge(graph, from, to)
  graph[from] = graph[from] or {}
  graph[from][to] = true
end

local module_graph, lua_folder_of = {}, {}
for _, path in ipairs(arg) do
  local file <close> = assert(io.open(path))
  local is_lua = path:find("%.lua$")
  local module, imports = (is_lua and read_lua or read_c)(path, file:read("a"))
  lua_folder_of[module] = is_lua and path:match("^.*/") or nil
  for _, imported in ipairs(imports) do
    add_edge(module_graph, module, imported)
  end
end

local folder_graph = {}
for module, folder in pairs(lua_folder_of) do
  for imported in pairs(module_graph[module] or {}) do
    add_edge(folder_graph, folder, lua_folder_of[imported] or folder)
  end
end

check_no_cycle(module_graph)
check_no_cycle(folder_graph)

os.exit(faults == 0)
