-- Prints the C files of GSL that lifetest needs, which are a small part of the library.
--   gsl_files.lua GSL_SOURCE_FOLDER OUR_SOURCE_FILE...
-- The system's static GSL tells which object defines each symbol, and which symbols that object uses in turn.
local gsl_folder = table.remove(arg, 1)

---@class GslObject
---@field name string its source file, without the folder
---@field defines string[]
---@field uses string[]

---@param command string
---@return string
local function output_of(command)
  local pipe <close> = assert(io.popen(command))
  return pipe:read("a")
end

---@param path string
---@return string?
local function contents_of(path)
  local file <close> = io.open(path)
  return file and file:read("a")
end

---@return table<string, GslObject> by_symbol
local function index_objects()
  local by_symbol, object = {}, nil
  local listing = output_of('nm -g -P "$(cc -print-file-name=libgsl.a)" "$(cc -print-file-name=libgslcblas.a)" 2>&1')
  for line in listing:gmatch("[^\n]+") do
    local member = line:match("%[(.*)%.o%]:$")
    local symbol, kind = line:match("^(%S+) (%u)")
    if member then
      -- Libtool puts a prefix such as "lt12-" before the name of an object, where two would have the same name.
      object = { name = member:gsub("^.*%-", "") .. ".c", defines = {}, uses = {} }
    elseif kind == "U" then
      table.insert(object.uses, symbol)
    elseif kind then
      table.insert(object.defines, symbol)
      by_symbol[symbol] = object
    end
  end
  assert(next(by_symbol), "the system's static GSL was not found; scripts/setup installs it")
  return by_symbol
end

local folders = { "." }
for folder in output_of(("cd '%s' && ls -d */"):format(gsl_folder)):gmatch("([^\n]+)/") do
  table.insert(folders, folder)
end

--- Several folders may have a file of the object's name. It is the one whose headers declare most of its symbols.
---@param object GslObject
---@return string
local function source_of(object)
  local best, most = nil, -1
  for _, folder in ipairs(folders) do
    if contents_of(("%s/%s/%s"):format(gsl_folder, folder, object.name)) then
      local headers, count = output_of(("cat '%s/%s'/*.h 2>&1"):format(gsl_folder, folder)), 0
      for _, symbol in ipairs(object.defines) do
        if headers:find(symbol, 1, true) then count = count + 1 end
      end
      if count > most then
        best, most = folder, count
      end
    end
  end
  return assert(best, "GSL has no source for " .. object.name) .. "/" .. object.name
end

local by_symbol, is_needed, files = index_objects(), {}, {}

---@param symbol string
local function need(symbol)
  local object = by_symbol[symbol]
  if not object or is_needed[object] then return end
  is_needed[object] = true
  table.insert(files, source_of(object))
  for _, used in ipairs(object.uses) do
    need(used)
  end
end

for _, path in ipairs(arg) do
  for name in assert(contents_of(path)):gmatch("[%w_]+") do
    need(name)
  end
end
table.sort(files)
print(table.concat(files, "\n"))
