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

-- The `name` and `fields` of the call that gave each value in the example.
local calls = setmetatable({}, { __mode = "k" })

local function fill(list, given, values)
  for _, control in ipairs(list) do
    local value = given[control.name]
    if control.kind == "file" and given.levels then value = true end -- The file holds what the example has as levels.
    if value ~= nil then values[control.path] = FILLERS[control.kind](control, value, values) or nil end
  end
  return values
end

local function as_list(value) return types.is_plain_table(value) and value or { value } end

function FILLERS.number(control, value)
  if type(value) ~= "number" then return nil end
  if not control.is_percent then return format.number(value, 12) end
  return format.number(100 * value, 12) .. (value < 0.01 and "%" or "")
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

function FILLERS.call(control, value, values)
  local call = calls[value] or { name = subjects.name_of[value], fields = {} }
  for _, option in ipairs(control.options) do
    if option.value == call.name then
      fill(option.controls, call.fields, values)
      return option.value
    end
  end
  return control.required and control.options[1].value
end

function FILLERS.rows(control, value, values)
  if calls[value] or type(value) == "function" then
    local law = control.rows[1][2]
    values[law.path] = law.kind == "call" and FILLERS.call(law, value, values) or nil
    return nil
  end
  if types.class_of(value) == "temperature" then value = { temperature = value } end
  for i, key in ipairs(format.sorted_keys(value)) do
    local row, member = control.rows[i], value[key]
    local unit = types.class_of(member) == "temperature" and member.unit or nil
    fill(row or {}, { key = key, value = unit and member[unit] or member, law = member, unit = unit }, values)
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

function FILLERS.code(_, value)
  local call = calls[value]
  if call then return can_be_written(call.fields) and call.name .. " " .. code.lua(call.fields) end
  return can_be_written(value) and code.lua(value)
end

-- Calls one of the language's functions, and notes what gave its value.
local function noting(name)
  return function(fields)
    local value = registry.globals[name](fields)
    if type(value) == "table" then calls[value] = { name = name, fields = fields } end
    return value
  end
end

-- Runs the example up to its first call of the function, and gives the fields of that call.
local function fields_of_example(declaration)
  local given = {}
  local function call(name)
    if name ~= declaration.name then return noting(name) end
    return function(fields)
      given = fields
      error("the example has been read")
    end
  end
  -- A family or a law is also used as a value, so only the places where a function is called are rewritten.
  local example = (declaration.example or ""):gsub(
    "([%w_.:]+) {",
    function(name) return subjects.home[name] and ("call(%q) {"):format(name) end
  )
  local environment = setmetatable({ print = function() end, call = call }, { __index = registry.globals })
  pcall(assert(load(example, "=example", "t", environment)))
  core.checkpoint()
  return given
end

---@param declaration Declaration
---@param list Control[] those of its fields
---@return table<string, string> # the form's values
return function(declaration, list) return fill(list, fields_of_example(declaration), {}) end
