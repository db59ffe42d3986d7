-- Life data.
local core = require "lifetest.core"
local declared = require "lifetest.data.fields"
local errors = require "lifetest.base.errors"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

---@class LifeData: lifetest.life_data
---@field _handle userdata
---@field _summary { rows: integer, intervals: integer, first: number, last: number, stresses: number[][] }
---@field _stresses { name: string, unit: string? }[] in the order of the core's columns; a temperature has a unit

local data = {
  origin = setmetatable({}, { __mode = "k" }), ---@type table<number[], LifeData> where each list of failures came from
}

local function list_failures(self)
  if self.failed > types.limits.samples then return nil, "there are too many failures to list" end
  local rows, failures = core.data_rows(self._handle), {}
  data.origin[failures] = self
  for row = 1, rows.exact do
    for _ = 1, rows.count[row] do
      failures[#failures + 1] = rows.time[row]
    end
  end
  return failures
end

local LifeData = result.class(declared.classes.life_data, nil, { failures = list_failures })

---@param handle userdata
---@param stresses { name: string, unit: string? }[]?
---@return LifeData
function data.from_handle(handle, stresses)
  local summary = core.summarize_data(handle)
  return result.new(LifeData, {
    units = summary.units,
    failed = summary.failed,
    suspended = summary.units - summary.failed,
    in_intervals = summary.intervals,
    _handle = handle,
    _summary = summary,
    _stresses = stresses or {},
  })
end

--- Collects rows, where equal ends are a failure and an infinite upper end is a suspension.
---@return fun(lower: number, upper: number, count: number) add
---@return fun(): LifeData finish
function data.collector()
  local lowers, uppers, counts, rows = {}, {}, {}, 0
  local function add(lower, upper, count)
    if count == 0 then return end
    rows = rows + 1
    lowers[rows], uppers[rows], counts[rows] = lower, upper, count
  end
  return add, function() return data.from_handle(core.data(lowers, uppers, counts)) end
end

--- The data as they stood at a time, had all units started together.
---@param whole LifeData
---@param time number
---@return LifeData
function data.censored_at(whole, time)
  local rows = core.data_rows(whole._handle)
  local add, finish = data.collector()
  for row, own in ipairs(rows.time) do
    local latest = row <= rows.exact and own or rows.upper[row - rows.exact - rows.suspended] or math.huge
    add(math.min(own, time), latest <= time and latest or math.huge, rows.count[row])
  end
  return finish()
end

--- Warns of data whose stresses vary, where they are treated as one sample.
---@param target Result
---@param sample LifeData
function data.inherit_warnings(target, sample)
  table.move(sample.warnings, 1, #sample.warnings, #target.warnings + 1, target.warnings)
  for i, range in ipairs(sample._summary.stresses) do
    if range[1] ~= range[2] then
      result.warn(
        target,
        "The data hold several levels of %s, and are treated as one sample here. Use accelerate to model them.",
        sample._stresses[i].name
      )
    end
  end
end

local COUNT = types.whole(0, types.limits.units)
local UPPER = types.new("a number above 0", "number", function(value) return type(value) == "number" and value > 0 end)

local function count_of(path, entry, positions, form)
  for key in pairs(entry) do
    if key ~= "count" and key ~= 1 and key ~= positions then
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

local function add_times(add, name, entries)
  for i, entry in ipairs(entries or {}) do
    local time, count = entry, 1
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
    end
    add(time, name == "failures" and time or math.huge, count)
  end
end

local function add_intervals(add, entries)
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
    add(lower, upper, count)
  end
end

---@param given lifetest.life_data.fields
---@return LifeData
function data.life_data(given)
  local fields = schema.check(declared.life_data, given)
  local add, finish = data.collector()
  local listed, last_failure, last_known_running = 0, 0, 0
  local function add_listed(lower, upper, count)
    add(lower, upper, count)
    if count == 0 then return end
    listed, last_known_running = listed + count, math.max(last_known_running, lower)
    if upper < math.huge then last_failure = math.max(last_failure, upper) end
  end
  add_times(add_listed, "failures", fields.failures)
  add_times(add_listed, "suspensions", fields.suspensions)
  add_intervals(add_listed, fields.intervals)
  if fields.stopped_at then
    schema.need("life_data", fields, { "units" }, "with stopped_at, to tell how many were still running")
    if fields.stopped_at < math.max(last_failure, last_known_running) then
      errors.raise(
        "life_data: stopped_at = %s is before the listed time %s",
        fields.stopped_at,
        math.max(last_failure, last_known_running)
      )
    end
  end
  local unlisted = (fields.units or listed) - listed
  if unlisted < 0 then
    errors.raise("life_data: units must be at least the %s that are listed, not %s", listed, fields.units)
  end
  if unlisted > 0 and not fields.stopped_at and last_failure == 0 then
    errors.raise("life_data: with no failure, stopped_at is needed to tell how long the %s other units ran", unlisted)
  end
  if listed + unlisted == 0 then
    errors.raise("life_data: there is no unit. Give failures, suspensions or intervals")
  end
  add(fields.stopped_at or last_failure, math.huge, unlisted)
  return finish()
end

return data
