-- Measurements: readings of units over time. They are kept in columns, sorted by unit and then by time.
local declared = require "lifetest.data.measurements.fields"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

---@class Measurements: lifetest.measurements
---@field _times number[]
---@field _values number[]
---@field _first_rows integer[] where each unit's rows start, and then the row after the last
---@field _names (string|false)[] of the units
---@field _conditions Stresses[] each different set of stresses
---@field _condition_of integer[] for each unit
---@field _layout string? of the file
---@field _unused_stresses string[]? the titles of those of its columns that look like stresses

---@alias MeasuredRow { unit: string?, time: number, value: number, stresses: Stresses?, place: any }

local measurements = {}

local OWN_FIELDS = { unit = true, time = true, value = true }
local UNIT = types.either(types.label, types.number)
local STRESS = types.either(types.number, types.label, types.result("temperature", "a temperature"))

local function rows_of(self)
  local rows = {}
  for unit, name in ipairs(self._names) do
    for i = self._first_rows[unit], self._first_rows[unit + 1] - 1 do
      local reading = { unit = name or nil, time = self._times[i], value = self._values[i] }
      rows[i] = tables.merge(self._conditions[self._condition_of[unit]], reading)
    end
  end
  return rows
end

local Measurements = result.class(declared.classes.measurements, nil, { rows = rows_of })

--- The name of a unit, which may have been given as a number.
---@param unit string|number
---@return string
function measurements.name_of(unit) return type(unit) == "number" and format.exact(unit) or tostring(unit) end

-- Equal stresses have equal keys.
local function key_of(names, stresses)
  local key = ""
  for _, name in ipairs(names) do
    local value = stresses[name]
    value = type(value) == "table" and value.kelvin or value
    key = key .. "\0" .. (type(value) == "number" and ("%a"):format(value) or value)
  end
  return key
end

local function by_unit(rows)
  local units, named = {}, {}
  for _, row in ipairs(rows) do
    local own = named[row.unit]
    if not own then
      own = {}
      units[#units + 1] = own
      if row.unit then named[row.unit] = own end
    end
    own.is_unsorted = own.is_unsorted or own[1] and row.time < own[#own].time
    own[#own + 1] = row
  end
  return units
end

local function add_unit(self, own, conditions, refuse)
  if own.is_unsorted then tables.sort_by(own, function(row) return row.time end) end
  local key, first = key_of(self.stresses, own[1].stresses), #self._times
  if not conditions[key] then
    table.insert(self._conditions, own[1].stresses or {})
    conditions[key] = #self._conditions
  end
  for i, row in ipairs(own) do
    if key ~= "" and key_of(self.stresses, row.stresses) ~= key then
      refuse(
        row.place,
        format.fill(
          "unit %s has other stresses here than in its first reading. A unit must stay at one stress, so if these are "
            .. "different units, give them different names",
          errors.show(row.unit)
        )
      )
    end
    self._times[first + i], self._values[first + i] = row.time, row.value
  end
  table.insert(self._names, own[1].unit or false)
  table.insert(self._condition_of, conditions[key])
  table.insert(self._first_rows, first + #own + 1)
  self.longest_time = math.max(self.longest_time, own[#own].time)
end

--- Makes measurements of rows that have been checked.
---@param rows MeasuredRow[]
---@param stresses string[] their sorted names
---@param refuse fun(place: any, reason: string) raises an error about one row
---@return Measurements
function measurements.of_rows(rows, stresses, refuse)
  local self = { stresses = stresses, readings = #rows, longest_time = 0, _first_rows = { 1 } }
  self._times, self._values, self._names, self._conditions, self._condition_of = {}, {}, {}, {}, {}
  local conditions = {}
  for _, own in ipairs(by_unit(rows)) do
    add_unit(self, own, conditions, refuse)
  end
  self.units, self.is_repeated = #self._names, #self._names < #rows
  return result.new(Measurements, self)
end

local function refuse_row(place, reason) errors.raise("measurements: rows[%s]: %s", place, reason) end

---@return any
local function checked_field(row, place, name, kind)
  local value = row[name]
  if value == nil then refuse_row(place, ("the field '%s' is missing"):format(name)) end
  if (kind.options and kind.options[1] or kind).accepts(value) then return value end
  return schema.value("measurements", ("rows[%d].%s"):format(place, name), kind, value)
end

local function checked_row(row, place, first, stresses)
  if not types.is_plain_table(row) then refuse_row(place, "a reading is a table with a unit, a time and a value") end
  local checked = {
    time = checked_field(row, place, "time", types.non_negative),
    value = checked_field(row, place, "value", types.number),
    unit = first.unit ~= nil and measurements.name_of(checked_field(row, place, "unit", UNIT)) or nil,
    stresses = stresses[1] and {},
    place = place,
  }
  for _, name in ipairs(stresses) do
    checked.stresses[name] = checked_field(row, place, name, STRESS)
  end
  for name in pairs(row) do
    if first[name] == nil then refuse_row(place, format.fill("it has %s, which rows[1] lacks", errors.show(name))) end
  end
  return checked
end

---@param given table[]
---@return Measurements
function measurements.measurements(given)
  local listed = schema.argument(declared.measurements, given)
  local first = listed[1]
  if not types.is_plain_table(first) or first[1] ~= nil then
    errors.raise('measurements: give a list of readings, each like { unit = "A", time = 0, value = 100 }')
  end
  if #format.sorted_keys(listed) > #listed then errors.raise("measurements: the list holds nothing but readings") end
  local stresses = tables.map(format.sorted_keys(first), function(key) return not OWN_FIELDS[key] and key or nil end)
  local rows = {}
  for place = 1, #listed do
    rows[place] = checked_row(listed[place], place, first, stresses)
  end
  return measurements.of_rows(rows, stresses, refuse_row)
end

--- Only those readings that pass a test. It gives nil if none does.
---@param self Measurements
---@param is_kept fun(row: integer, unit: integer): boolean
---@return Measurements?
function measurements.select(self, is_kept)
  local rows = {}
  for unit, name in ipairs(self._names) do
    local stresses = self._conditions[self._condition_of[unit]]
    for i = self._first_rows[unit], self._first_rows[unit + 1] - 1 do
      local row = { unit = name or nil, time = self._times[i], value = self._values[i], stresses = stresses }
      rows[#rows + 1] = is_kept(i, unit) and row or nil
    end
  end
  if not rows[1] then return nil end
  local selected = measurements.of_rows(rows, self.stresses, refuse_row)
  selected.source = self.source
  result.inherit_warnings(selected, self)
  return selected
end

--- A few words on their size, such as "15 units, 255 readings, times up to 4,000".
---@param self Measurements
---@return string
function measurements.summary(self)
  local readings = self.is_repeated and format.count(self.readings, "reading") or "read once each"
  return format.say("%s, %s, times up to %s", format.count(self.units, "unit"), readings, self.longest_time)
end

return measurements
