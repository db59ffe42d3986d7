-- Makes a record of repairs from rows, which a script or a file gives. All the checks on a history are here.
local core = require "lifetest.core"
local declared = require "lifetest.data.repairs.fields"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"

--- A row is a repair, or else the end of its system.
---@class RepairRows
---@field names string[] the system of each row
---@field ages number[]
---@field is_end table<integer, boolean>
---@field counts number[]?
---@field costs number[]?
---@field groups string[]?
---@field is_grouped boolean? each count is of the repairs since the system's age before
---@field usual_end number? the end of a system that has none of its own
---@field stops_at_repair boolean? a system with no end is known to have been stopped at its last repair

--- The first four lists have an item for each repair, and the others one for each system.
---@class RepairHistories
---@field ages number[]
---@field systems integer[]
---@field counts number[]?
---@field costs number[]?
---@field names string[]
---@field groups string[]
---@field ends number[]
---@field stopped integer[] 1 if the system was stopped at a repair, and otherwise 0

---@class RepairData: lifetest.repair_data
---@field _handle userdata
---@field _histories RepairHistories
---@field _first_age number the least age at a repair
---@field _has_fractions boolean some count is not a whole number

---@alias RowComplaint fun(row: integer, template: string, ...: any) raises an error about one row

local record, methods = {}, {}
local Record

---@param histories RepairHistories
---@param is_grouped boolean
---@return RepairData
local function of_histories(histories, is_grouped)
  local counts, costs, is_known = histories.counts, histories.costs, {}
  local self = { systems = #histories.ends, repairs = 0, cost = costs and 0, groups = {}, grouped = is_grouped }
  local total, first_age, has_fractions = 0, math.huge, false
  for i, age in ipairs(histories.ages) do
    local count = counts and counts[i] or 1
    total, has_fractions = total + count, has_fractions or count % 1 ~= 0
    if age < first_age and count > 0 then first_age = age end
    if costs then self.cost = self.cost + costs[i] end
  end
  self.repairs, self._first_age, self._has_fractions = math.tointeger(total) or total, first_age, has_fractions
  self.greatest_age, self.total_time, self.stopped_at_repair = 0, 0, 0
  for i, age in ipairs(histories.ends) do
    self.greatest_age, self.total_time = math.max(self.greatest_age, age), self.total_time + age
    self.stopped_at_repair = self.stopped_at_repair + histories.stopped[i]
    local group = histories.groups[i]
    if group and not is_known[group] then
      is_known[group], self.groups[#self.groups + 1] = true, group
    end
  end
  self._histories = histories
  self._handle =
    core.histories(histories.ages, histories.systems, counts, costs, histories.ends, histories.stopped, is_grouped)
  return result.new(Record, self)
end

local function add_repair(histories, system, age, count, cost)
  local row = #histories.ages + 1
  histories.ages[row], histories.systems[row] = age, system
  if histories.counts then histories.counts[row] = count end
  if histories.costs then histories.costs[row] = cost end
end

-- Numbers the systems, and finds the row of each one's end and of its latest repair.
local function sort_rows(rows, complain)
  local histories = { ages = {}, systems = {}, names = {}, groups = {}, ends = {}, stopped = {} }
  histories.counts, histories.costs = rows.counts and {}, rows.costs and {}
  local ages, counts, costs, groups = rows.ages, rows.counts or {}, rows.costs or {}, rows.groups
  local number_of, end_row, latest_row = {}, {}, {}
  for row, name in ipairs(rows.names) do
    local system = number_of[name]
    if not system then
      system = #histories.names + 1
      number_of[name], histories.names[system], histories.groups[system] = system, name, groups and groups[row]
    elseif groups and groups[row] ~= histories.groups[system] then
      local one, other = errors.show(histories.groups[system]), errors.show(groups[row])
      complain(row, "the system %s is in two groups, %s and %s", errors.show(name), one, other)
    end
    if not rows.is_end[row] then
      add_repair(histories, system, ages[row], counts[row], costs[row])
      if not latest_row[system] or ages[row] > ages[latest_row[system]] then latest_row[system] = row end
    elseif end_row[system] then
      local template = "the system %s has two ends, at %s and at %s. Each row that is no repair ends its system"
      complain(row, template, errors.show(name), ages[end_row[system]], ages[row])
    else
      end_row[system] = row
    end
  end
  return histories, end_row, latest_row
end

local function check_intervals(rows, complain)
  local latest = {}
  for row, name in ipairs(rows.names) do
    local age, before = rows.ages[row], latest[name] or 0
    if age <= before and not rows.is_end[row] then
      complain(row, "an interval of the system %s ends at %s, which is not after %s", errors.show(name), age, before)
    end
    if not rows.is_end[row] then latest[name] = age end
  end
end

local function warn_of_open_ends(self, names)
  local which = names[2] and format.say("%s systems, such as %s, have", #names, errors.show(names[1]))
    or self.systems > 1 and format.fill("The system %s has", errors.show(names[1]))
    or "The system has"
  result.warn(
    self,
    "no_end",
    "%s no end, so %s is taken to end at its last repair. If it ran on without a repair, that overstates how often it "
      .. "fails. Give the age up to which it was watched as ends, even if that is its last repair.",
    which,
    names[2] and "each" or "it"
  )
end

--- Checks some rows, and makes them a record.
---@param rows RepairRows
---@param complain RowComplaint
---@return RepairData
function record.of_rows(rows, complain)
  if rows.is_grouped then check_intervals(rows, complain) end
  local histories, end_row, latest_row = sort_rows(rows, complain)
  local without_end = {}
  for system, name in ipairs(histories.names) do
    local last_row = end_row[system] or latest_row[system]
    local ends = not end_row[system] and rows.usual_end or rows.ages[last_row]
    local latest = rows.ages[latest_row[system]] or 0
    if latest > ends then
      local template = "the system %s has a repair at %s, after its end at %s"
      complain(latest_row[system], template, errors.show(name), latest, ends)
    elseif ends == 0 then
      complain(last_row, "the system %s ends at the age 0, so it was never watched. Leave it out", errors.show(name))
    end
    if rows.is_grouped and ends > latest then add_repair(histories, system, ends, 0, 0) end
    local is_repair_last = latest == ends and (not rows.counts or rows.counts[latest_row[system]] > 0)
    histories.ends[system], histories.stopped[system] = ends, is_repair_last and not rows.is_grouped and 1 or 0
    without_end[#without_end + 1] = not end_row[system] and histories.stopped[system] == 1 and name or nil
  end
  local self = of_histories(histories, rows.is_grouped or false)
  if without_end[1] and not (rows.stops_at_repair or rows.usual_end) then warn_of_open_ends(self, without_end) end
  return self
end

--- A record for each group, by its name.
---@param self RepairData
---@return table<string, RepairData>
function record.by_group(self)
  local all, parts, number_in_part = self._histories, {}, {}
  for _, name in ipairs(self.groups) do
    parts[name] = { ages = {}, systems = {}, names = {}, groups = {}, ends = {}, stopped = {} }
    parts[name].counts, parts[name].costs = all.counts and {}, all.costs and {}
  end
  for system, group in ipairs(all.groups) do
    local part = parts[group]
    local number = #part.names + 1
    number_in_part[system], part.names[number], part.groups[number] = number, all.names[system], group
    part.ends[number], part.stopped[number] = all.ends[system], all.stopped[system]
  end
  for i, system in ipairs(self.groups[1] and all.systems or {}) do
    local count, cost = all.counts and all.counts[i], all.costs and all.costs[i]
    add_repair(parts[all.groups[system]], number_in_part[system], all.ages[i], count, cost)
  end
  local records = {}
  for name, part in pairs(parts) do
    records[name] = of_histories(part, self.grouped)
  end
  return records
end

--- The name of a system or a group as text.
---@param name string|number
---@return string
function record.label(name) return type(name) == "number" and format.exact(name) or tostring(name) end

--- Checks that a record has a group, and gives its name as text.
---@param who string
---@param self RepairData
---@param name string|number
---@return string
function record.group_named(who, self, name)
  local label = record.label(name)
  if tables.index_of(self.groups, label) then return label end
  local known = self.groups[1] and "The groups are " .. format.list(tables.map(self.groups, errors.show))
  return errors.raise("%s: there is no group %s. %s", who, errors.show(label), known or "These systems have no groups")
end

function methods:group(name)
  name = record.group_named("group", self, schema.argument(declared["repair_data:group"], name))
  local part = record.by_group(self)[name]
  result.inherit_warnings(part, self)
  return part
end

Record = result.class(declared.classes.repair_data, methods)

return record
