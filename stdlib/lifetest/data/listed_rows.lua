-- Checks the failures, suspensions and intervals that a script lists in a call of `life_data`.
local errors = require "lifetest.base.errors"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local listed_rows = {}

--- The names of the fields that a row may have, apart from its times and its count.
listed_rows.OPTIONAL = { "entry", "mode", "group" }

local COUNT = types.whole(0, types.limits.units)
local UPPER = types.new("a number above 0", "number", function(value) return type(value) == "number" and value > 0 end)

local function count_of(path, entry, positions, form)
  for key in pairs(entry) do
    if key ~= "count" and not tables.index_of(listed_rows.OPTIONAL, key) and key ~= 1 and key ~= positions then
      errors.raise(
        "life_data: %s must be %s, but has %s",
        path,
        form,
        type(key) == "string" and "the field '" .. key .. "'" or "a further value (write count = n)"
      )
    end
  end
  return schema.value("life_data", path .. ".count", COUNT, entry.count or 1)
end

local LABEL = types.either(types.label, types.number)

-- An entry age lies before a failure, and no later than the last time at which the unit was seen running.
local function check_optional(path, entry, lower, upper)
  if not (entry.entry or entry.mode or entry.group) then return nil end
  for name, kind in pairs { entry = types.non_negative, mode = LABEL, group = LABEL } do
    if entry[name] ~= nil then schema.value("life_data", path .. "." .. name, kind, entry[name]) end
  end
  if entry.entry and (entry.entry > lower or entry.entry == upper) then
    errors.raise("life_data: %s.entry, %s, must come before the unit's time, %s", path, entry.entry, lower)
  end
  if entry.mode and upper == math.huge then errors.raise("life_data: %s did not fail, so it has no mode", path) end
  return entry
end

--- Checks the list `failures` or `suspensions`, and calls `add` for each of its rows.
---@param add fun(lower: number, upper: number, count: integer, more: table?)
---@param name "failures"|"suspensions"
---@param entries table?
function listed_rows.add_times(add, name, entries)
  for i, entry in ipairs(entries or {}) do
    local time, count, more = entry, 1, nil
    if type(entry) == "table" then
      local path = ("%s[%d]"):format(name, i)
      count, time =
        count_of(path, entry, 1, "{ time, count = n }"),
        schema.value(
          "life_data",
          path .. "[1]",
          name == "failures" and types.failure_time or types.non_negative,
          entry[1]
        )
      more = check_optional(path, entry, time, name == "failures" and time or math.huge)
    end
    add(time, name == "failures" and time or math.huge, count, more)
  end
end

--- Checks the list `intervals`, and calls `add` for each of its rows.
---@param add fun(lower: number, upper: number, count: integer, more: table?)
---@param entries table?
function listed_rows.add_intervals(add, entries)
  for i, entry in ipairs(entries or {}) do
    local path = ("intervals[%d]"):format(i)
    local count = count_of(path, entry, 2, "{ lower, upper, count = n }")
    local lower = schema.value("life_data", path .. "[1]", types.non_negative, entry[1])
    local upper = schema.value("life_data", path .. "[2]", UPPER, entry[2])
    if lower > upper or lower == 0 and upper == math.huge then
      errors.raise(
        "life_data: %s must have a lower end below its upper end, and say something: not { %s, %s }",
        path,
        lower,
        upper
      )
    end
    if lower == 0 and type(entry.entry) == "number" and entry.entry < upper then lower = math.max(0, entry.entry) end
    add(lower, upper, count, check_optional(path, entry, lower, upper))
  end
end

return listed_rows
