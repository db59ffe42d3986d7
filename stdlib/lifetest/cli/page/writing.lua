-- Writes the values of a form as Lua. Whatever is typed becomes a number or a string, except in a box for code.
local code = require "lifetest.base.code"
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

---@class FilledForm
---@field values table<string, string> by the paths of the controls
---@field file string? the data file that was opened
---@field reading Fields? the options of read_data that the user has settled for it

local writing = {}

-- For each kind of control, the function that gives its code. It gives nil if the control was left empty.
local WRITERS = {}

local function typed(form, path) return (form.values[path] or ""):match("^%s*(.*%S)") end

local function braced(items) return "{ " .. table.concat(items, ", ") .. " }" end

--- Refuses a percentage below 1 that lacks its sign, since other tools take 0.95 for 95%.
---@param label string
---@param text string
function writing.check_percentage(label, text)
  local value = core.read_number(text).with_point
  if value and value > 0 and value < 1 and not text:find("%%") then
    local template = "%s is a percentage. For %s%% write %s, and if you do mean %s%%, write it with its sign."
    local meant = format.number(100 * value, 12)
    errors.raise(template, label, meant, meant, text)
  end
end

-- A comma could part thousands or be a decimal mark, so it is refused.
local function number(control, text)
  local digits = control.is_percent and text:gsub(" *%%$", "") or text
  local value = digits:find("^[-+0-9.eE]+$") and core.read_number(digits).with_point
  if not value then
    local advice = "Write one number, with a point as its decimal mark and nothing between thousands"
    errors.raise("%s: %s is not a number. %s.", control.label, errors.show(text), advice)
  end
  if not control.is_percent then return format.exact(value) end
  writing.check_percentage(control.label, text)
  if value < 0 or value > 100 then errors.raise("%s is a percentage, so it cannot be %s.", control.label, value) end
  -- Dividing by 100 would turn 99.9 into 0.9990000000000001.
  return format.exact(core.read_number(core.format(value, "f", 13) .. "e-2").with_point)
end

function WRITERS.number(control, _, text) return text and number(control, text) end

function WRITERS.range(control, form, low)
  local high = typed(form, control.path .. ".high")
  if high and not low then errors.raise("%s has the high end of a range, but no low end.", control.label) end
  return low and (high and braced { number(control, low), number(control, high) } or number(control, low))
end

function WRITERS.numbers(control, _, text)
  local items = {}
  for item in ((text or "") .. " "):gsub(",%s", " "):gmatch("[^%s;]+") do
    items[#items + 1] = number(control, item)
  end
  return items[1] and braced(items)
end

function WRITERS.text(_, _, text) return text and code.lua(text) end

function WRITERS.word(control, _, text)
  return text and (text:find("^%-?[0-9][0-9.]*$") and number(control, text) or code.lua(text))
end

function WRITERS.code(control, _, text)
  if text and not load("return " .. text, "", "t") then
    errors.raise("%s could not be understood. It must be %s.", control.label, control.placeholder)
  end
  return text
end

local function option_of(control, value)
  return tables.map(control.options, function(option) return option.value == value and option or nil end)[1]
    or errors.raise("%s has no choice %s.", control.label, errors.show(value))
end

function WRITERS.choice(control, _, text)
  return text and option_of(control, text) and (control.is_quoted and code.lua(text) or text)
end

function WRITERS.several(control, form, text)
  local items = {}
  for item in (text or ""):gmatch("%S+") do
    items[#items + 1] = WRITERS.choice(control, form, item)
  end
  return items[1] and ((items[2] or control.is_quoted) and braced(items) or items[1])
end

function WRITERS.record(control, form)
  local items = writing.assignments(control.controls, form)
  return items[1] and braced(items)
end

-- The call that reads the form's file. Options that the form sets replace those that were settled for the file.
local function reading(reader, form, given)
  local items = tables.extend({}, given)
  local settled = reader == "read_data" and form.reading or {}
  for _, name in ipairs(format.sorted_keys(settled)) do
    local is_set = tables.map(given, function(item) return item:match("^[%w_]+") == name or nil end)[1]
    items[#items + 1] = not is_set and name .. " = " .. code.lua(settled[name]) or nil
  end
  local file = form.file or errors.raise("This analysis needs data. Open a file under Analyse data first.")
  return ("%s(%s%s)"):format(reader, code.lua(file), items[1] and ", " .. braced(items) or "")
end

function WRITERS.file(control, form, text)
  return (text or control.required) and reading(control.reader, form, writing.assignments(control.controls, form))
end

function WRITERS.call(control, form, name)
  local option = name and option_of(control, name)
  if not option then return nil end
  local items = writing.assignments(option.controls, form)
  return control.may_be_bare and not items[1] and name or name .. " " .. braced(items)
end

local function written(control, form)
  if not control then return nil end
  return WRITERS[control.kind](control, form, typed(form, control.path))
end

function WRITERS.rows(control, form)
  local items = {}
  for _, row in ipairs(control.rows) do
    local key, value, unit = typed(form, row[1].path), written(row[2], form), written(row[3], form)
    -- A law of several stresses stands for the whole table, so it has no key.
    if value and not key and row[2].kind == "call" then return value end
    if (key == nil) ~= (value == nil) then errors.raise("%s: each row needs a name and a value.", control.label) end
    if value and unit then
      value = row[2].kind == "text" and braced { value, "unit = " .. unit } or ("%s(%s)"):format(unit, value)
    end
    items[#items + 1] = key and (key:find("^[%a_][%w_]*$") and key or "[" .. code.lua(key) .. "]") .. " = " .. value
  end
  return items[1] and braced(items)
end

--- The controls that are filled in, each as "name = value".
---@param list Control[]
---@param form FilledForm
---@return string[]
function writing.assignments(list, form)
  return tables.map(list, function(control)
    local value = written(control, form)
    return value and control.name .. " = " .. value or nil
  end)
end

--- A table with a line for each assignment.
---@param assignments string[]
---@param indent string that of the line on which it starts
---@return string
function writing.block(assignments, indent)
  local lines = tables.map(assignments, function(assignment) return indent .. "  " .. assignment .. ",\n" end)
  return "{\n" .. table.concat(lines) .. indent .. "}"
end

return writing
