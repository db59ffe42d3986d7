-- Explains a nil at the prompt that comes from asking a result for a field which it lacks, as in f.shape or life.beta.
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local registry = require "lifetest.base.registry"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local missing_fields = {}

-- The names that other tools give to our fields.
local OUR_NAMES = {
  beta = "shape",
  eta = "scale",
  theta = "scale",
  gamma = "location",
  threshold = "location",
  mttf = "mean",
  mtbf = "mean",
}

local function field_names(value)
  local class = getmetatable(value)
  return tables.map(class.declaration.fields, function(field)
    local is_present = rawget(value, field[1]) ~= nil or class.computed[field[1]]
    return is_present and not field.hidden and field[1] or nil
  end)
end

-- How to write what was probably meant, as it follows the result's own name.
local function meant(owner, name)
  local ours, life = OUR_NAMES[format.lower(name)] or format.lower(name), rawget(owner, "life")
  if tables.index_of(field_names(owner), ours) then return "." .. ours end
  if types.class_of(life) and tables.index_of(field_names(life), ours) then return ".life." .. ours end
  if types.class_of(life) and getmetatable(life).methods[ours] then return ".life:" .. ours .. "(...)" end
  return nil
end

local function explanation(owner, name)
  local lacks, known = format.fill("%s has no field '%s'", getmetatable(owner).noun, name), field_names(owner)
  local instead = meant(owner, name)
  if instead then return format.fill("%s. Write %s in place of .%s", lacks, instead, name) end
  return format.fill("%s%s. Its fields are: %s", lacks, errors.suggest(name, known), table.concat(known, ", "))
end

--- Watches an entry run. A field that it only tests, as in `if x.name then`, is no slip, so it is not noted.
---@param code string
---@return table watch to be held in a <close> variable. Its `text` explains the field that was missing, if any was.
function missing_fields.watch(code)
  local watch = setmetatable({}, { __close = function() registry.on_missing_field = nil end })
  if code:find("%f[%w_]if ") or code:find(" or ") or code:find(" and ") or code:find("[=~]= *nil") then return watch end
  function registry.on_missing_field(owner, name)
    local is_typed = type(name) == "string" and name:find("^%a[%w_]*$") and code:find("%." .. name .. "%f[^%w_]")
    -- The library asks for absent fields too, so the reader must be the entry itself. Lua puts a level's place before
    -- an error's text, and the levels are pcall, this function, the result's __index, and the reader.
    local reader = is_typed and select(2, pcall(error, "", 4)) or ""
    if reader:find("^stdin:") then watch.text = explanation(owner, name) end
  end
  return watch
end

return missing_fields
