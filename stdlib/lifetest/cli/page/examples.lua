-- Fills a form with the values that a function's declared example gives it.
local code = require "lifetest.base.code"
local core = require "lifetest.core"
local format = require "lifetest.base.format"
local registry = require "lifetest.base.registry"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

-- For each kind of control, the function that gives its text for a value. It may also fill in the controls inside.
local FILLERS = {}

local function fill(list, given, values)
  for _, control in ipairs(list) do
    local value = given[control.name]
    if value ~= nil then values[control.path] = FILLERS[control.kind](control, value, values) or nil end
  end
  return values
end

local function as_list(value) return types.is_plain_table(value) and value or { value } end

function FILLERS.number(control, value)
  return type(value) == "number" and format.number(control.is_percent and 100 * value or value, 12)
end

function FILLERS.range(control, value, values)
  local ends = as_list(value)
  values[control.path .. ".high"] = FILLERS.number(control, ends[2]) or nil
  return FILLERS.number(control, ends[1])
end

function FILLERS.numbers(control, value)
  return table.concat(tables.map(as_list(value), function(item) return FILLERS.number(control, item) or nil end), " ")
end

function FILLERS.text(_, value) return type(value) ~= "table" and (subjects.name_of[value] or tostring(value)) end

FILLERS.word, FILLERS.choice = FILLERS.text, FILLERS.text

function FILLERS.several(control, value)
  return table.concat(tables.map(as_list(value), function(item) return FILLERS.text(control, item) or nil end), " ")
end

function FILLERS.record(control, value, values) fill(control.controls, as_list(value), values) end

function FILLERS.file() return "yes" end

local function parameters_of(life)
  local parameters = {}
  for _, field in ipairs(subjects.part("life.distribution", "fields")[life.family].parameters) do
    parameters[field[1]] = life[field[1]] ~= field.default and life[field[1]] or nil
  end
  return parameters
end

function FILLERS.call(control, value, values)
  local class = types.class_of(value)
  local life = class == "fit" and value.life or class == "distribution" and value
  for _, option in ipairs(life and control.options or {}) do
    if option.value == life.family then
      fill(option.controls or {}, parameters_of(life), values)
      return option.value
    end
  end
  return nil
end

local function can_be_written(value)
  if type(value) == "function" then return subjects.name_of[value] ~= nil end
  if types.class_of(value) then return types.class_of(value) == "temperature" end
  for _, member in pairs(type(value) == "table" and value or {}) do
    if not can_be_written(member) then return false end
  end
  return true
end

function FILLERS.code(_, value) return can_be_written(value) and code.lua(value) end

-- Runs the example up to its first call of the function, and gives the fields of that call.
local function fields_of_example(declaration)
  local given = {}
  local environment = setmetatable({ print = function() end }, { __index = registry.globals })
  environment[declaration.name] = function(fields)
    given = fields
    error("the example has been read")
  end
  pcall(assert(load(declaration.example or "", "=example", "t", environment)))
  core.checkpoint()
  return given
end

---@param declaration Declaration
---@param list Control[] those of its fields
---@return table<string, string> # the form's values
return function(declaration, list) return fill(list, fields_of_example(declaration), {}) end
