-- Life data.
local core = require "lifetest.core"
local declared = require "lifetest.data.fields"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local listed_rows = require "lifetest.data.listed_rows"
local registry = require "lifetest.base.registry"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"
local warnings = require "lifetest.base.warnings"

---@class DataSummary
---@field rows integer
---@field intervals integer how many units failed within intervals
---@field has_entry boolean
---@field first number the time of the first failure
---@field last number the longest time
---@field stresses number[][] the least and greatest value of each stress

---@class LifeData: lifetest.life_data
---@field _handle userdata
---@field _summary DataSummary
---@field _hints string[]? warnings from the reader, for an analysis that takes all rows as one sample
---@field _parts LifeData[]? the data of the levels that were stacked into these
---@field _stresses { name: string, unit: string? }[] in the order of the core's columns; a temperature has a unit

local data = {
  origin = setmetatable({}, { __mode = "k" }), ---@type table<number[], LifeData> where each list of failures came from
}

local OPTIONAL, NONE = listed_rows.OPTIONAL, {}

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

local function list_suspensions(self)
  if self.suspended > types.limits.samples then return nil, "there are too many suspensions to list" end
  local rows, suspensions = core.data_rows(self._handle), {}
  for row = rows.exact + 1, rows.exact + rows.suspended do
    for _ = 1, rows.count[row] do
      suspensions[#suspensions + 1] = rows.time[row]
    end
  end
  return suspensions
end

local function list_rows(self)
  local rows = core.data_rows(self._handle)
  return tables.map(rows.time, function(time, row)
    local upper = rows.upper[row - rows.exact - rows.suspended]
    local listed = {
      status = upper and "interval" or row <= rows.exact and "failed" or "suspended",
      count = math.tointeger(rows.count[row]),
      time = not upper and time or nil,
      lower = upper and time,
      upper = upper,
      entry = rows.entry and rows.entry[row],
      mode = rows.mode and self.modes[rows.mode[row]],
      group = rows.group and self.groups[rows.group[row]],
    }
    for i, stress in ipairs(self._stresses) do
      listed[stress.name] = listed[stress.name]
        or stress.levels and stress.levels[rows.stress[i][row]]
        or rows.stress[i][row]
    end
    return listed
  end)
end

local function where(self, given)
  local fields = schema.check(declared["life_data:where"], given, "where")
  local part = data.select(self, {
    group = data.number_of(self, "where", "group", fields.group),
    mode = data.number_of(self, "where", "mode", fields.mode),
  })
  if part.units == 0 then errors.raise("where: no unit has both that group and that mode") end
  if fields.mode then
    result.warn(
      part,
      "one_mode_only",
      "These are only the units that failed by %s, so a fit to them is far too short. For that mode's life, use "
        .. "fit_modes.",
      fields.mode
    )
  end
  return part
end

local LifeData = result.class(
  declared.classes.life_data,
  { where = where },
  { failures = list_failures, suspensions = list_suspensions, rows = list_rows }
)

---@param handle userdata
---@param stresses { name: string, unit: string? }[]?
---@param labels { modes: string[]?, groups: string[]? }? the names that the rows' numbers stand for
---@return LifeData
function data.from_handle(handle, stresses, labels)
  local summary = core.summarize_data(handle)
  return result.new(LifeData, {
    units = summary.units,
    failed = summary.failed,
    suspended = summary.units - summary.failed,
    in_intervals = summary.intervals,
    modes = labels and labels.modes or {},
    groups = labels and labels.groups or {},
    _handle = handle,
    _summary = summary,
    _stresses = stresses or {},
  })
end

--- Returns the index of a named group or mode in the data. `kind` is "group" or "mode".
---@param sample LifeData
---@param who string
---@param kind "group"|"mode"
---@param name (string|number)?
---@return integer?
function data.number_of(sample, who, kind, name)
  local names = sample[kind .. "s"]
  return name
    and (
      tables.index_of(names, data.label(name))
      or errors.raise(
        "%s: the data have no %s %s. They have %s",
        who,
        kind,
        errors.show(name),
        names[1] and format.list(names) or "none"
      )
    )
end

--- Converts the name of a group or a mode to text, since users may name them with numbers.
---@param name string|number
---@return string
function data.label(name)
  if type(name) == "number" then return format.exact(name) end
  return name
end

--- Some of the rows, as lt_selection in the core picks them.
---@param whole LifeData
---@param selection { group: integer?, mode: integer?, censoring: boolean? }
---@return LifeData
function data.select(whole, selection)
  local handle = core.select_rows(whole._handle, selection)
  local labels = core.renumber_labels(handle)
  local function named(names, numbers)
    return tables.map(numbers, function(number) return names[number] end)
  end
  local part = data.from_handle(
    handle,
    whole._stresses,
    { modes = named(whole.modes, labels.modes), groups = named(whole.groups, labels.groups) }
  )
  result.inherit_warnings(part, whole)
  return part
end

--- Returns two functions that build life data: add(lower, upper, count, more) and finish(). Equal ends are an exact
--- failure, and an infinite upper end is a suspension.
---@return fun(lower: number, upper: number, count: number, more: { entry: number?, mode: any, group: any }?) add
---@return fun(): LifeData finish
function data.collector()
  local lowers, uppers, counts, rows = {}, {}, {}, 0
  local columns, names, numbers = {}, { mode = {}, group = {} }, { mode = {}, group = {} }
  local function add(lower, upper, count, more)
    if count == 0 then return end
    rows = rows + 1
    lowers[rows], uppers[rows], counts[rows] = lower, upper, count
    for _, name in ipairs(more and OPTIONAL or NONE) do
      local value = more[name]
      if value and names[name] then
        value = data.label(value)
        if not numbers[name][value] then table.insert(names[name], value) end
        numbers[name][value] = numbers[name][value] or #names[name]
        value = numbers[name][value]
      end
      if value then
        columns[name] = columns[name] or {}
        columns[name][rows] = value
      end
    end
  end
  return add,
    function()
      local handle = core.data(lowers, uppers, counts, columns.entry, columns.mode, columns.group)
      return data.from_handle(handle, nil, { modes = names.mode, groups = names.group })
    end
end

--- Refuses late entry where a test needs its units from new.
---@param who string
---@param sample LifeData
function data.check_from_new(who, sample)
  if sample._summary.has_entry then
    errors.raise("%s: this test is for units that are watched from new, but the data have entry ages", who)
  end
end

--- Returns the data as they would have stood at a given time, if all units had started together.
---@param whole LifeData
---@param time number
---@return LifeData
function data.censored_at(whole, time)
  local rows = core.data_rows(whole._handle)
  local add, finish = data.collector()
  for row, own in ipairs(rows.time) do
    local latest = row <= rows.exact and own or rows.upper[row - rows.exact - rows.suspended] or math.huge
    local entry = rows.entry and { entry = math.min(time, rows.entry[row]) }
    add(math.min(own, time), latest <= time and latest or math.huge, rows.count[row], entry)
  end
  return finish()
end

--- Gives a result the warnings of its data, and one more if their stresses vary, since it treats them as one sample.
---@param target Result
---@param sample LifeData
function data.inherit_warnings(target, sample)
  result.inherit_warnings(target, sample)
  for i, range in ipairs(sample._summary.stresses) do
    if range[1] ~= range[2] then
      result.warn(
        target,
        "pooled_stresses",
        "The data hold several levels of %s, and are treated as one sample here. Use accelerate to model them.",
        sample._stresses[i].name
      )
    end
  end
end

local POOLING = {
  groups = { "The data have %s groups, and are fitted here as one sample.%s", " compare_groups tells them apart." },
  modes = { "The data have %s failure modes, and are fitted here as one.%s", " fit_modes tells them apart." },
}

--- Warns that a result does not tell the data's groups apart, or their modes.
---@param target Result
---@param sample LifeData
---@param ... "groups"|"modes" the labels that the result ignores
function data.warn_of_pooling(target, sample, ...)
  for _, labels in ipairs { ... } do
    local text, advice = table.unpack(POOLING[labels])
    if sample[labels][2] then
      result.warn(target, "pooled_" .. labels, text, #sample[labels], registry.has_no_script and "" or advice)
    end
  end
  if sample._hints then warnings.copy(target.warnings, sample._hints) end
end

---@param given lifetest.life_data.fields
---@return LifeData
function data.life_data(given)
  local fields = schema.check(declared.life_data, given)
  local add, finish = data.collector()
  local listed, last_failure, last_known_running = 0, 0, 0
  local function add_listed(lower, upper, count, more)
    add(lower, upper, count, more)
    if count == 0 then return end
    listed, last_known_running = listed + count, math.max(last_known_running, lower)
    if upper < math.huge then last_failure = math.max(last_failure, upper) end
  end
  listed_rows.add_times(add_listed, "failures", fields.failures)
  listed_rows.add_times(add_listed, "suspensions", fields.suspensions)
  listed_rows.add_intervals(add_listed, fields.intervals)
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
