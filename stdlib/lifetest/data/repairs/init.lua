-- The histories of repairable systems, as a script states them.
local declared = require "lifetest.data.repairs.fields"
local errors = require "lifetest.base.errors"
local record = require "lifetest.data.repairs.record"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local function complain(_, template, ...) errors.raise("repairs: " .. template, ...) end

-- Moves the items that are listed without a name into a field.
local function with_list_named(who, given, name)
  if not types.is_plain_table(given) or given[1] == nil then return given end
  if given[name] then errors.raise("%s: list the %s once, with or without their name", who, name) end
  local named = tables.merge(given, { [name] = tables.extend({}, given) })
  return table.move({}, 1, #given, 1, named)
end

local function check_system(who, system, first)
  local ages = system.ages or {}
  if not (ages[1] or system.ends) then errors.raise("%s: give its ages at repair, its end as ends, or both", who) end
  for _, name in ipairs { "counts", "costs" } do
    if system[name] and #system[name] ~= #ages then
      errors.raise("%s: there are %s %s for %s ages", who, #system[name], name, #ages)
    end
  end
  if (system.group == nil) ~= (first.group == nil) then errors.raise("%s: give every system a group, or none", who) end
end

local function add_system(rows, name, system)
  local ages = system.ages or {}
  for i = 1, #ages + (system.ends and 1 or 0) do
    local row = #rows.ages + 1
    rows.names[row], rows.ages[row], rows.is_end[row] = name, ages[i] or system.ends, not ages[i] or nil
    if rows.counts then rows.counts[row] = system.counts and system.counts[i] or 1 end
    if rows.costs then rows.costs[row] = system.costs and system.costs[i] or 0 end
    if rows.groups then rows.groups[row] = record.label(system.group) end
  end
end

local function systems_of(fields)
  if not fields.systems then return { fields } end
  schema.forbid("repairs", fields, { "ages", "ends", "counts", "costs", "system", "group" }, "beside a list of systems")
  if not fields.systems[1] then errors.raise("repairs: the list of systems is empty") end
  return tables.map(fields.systems, function(system, i)
    local who = ("repairs: system %d"):format(i)
    return schema.check(declared.system, with_list_named(who, system, "ages"), who)
  end)
end

---@param given lifetest.repairs.fields
---@return RepairData
local function repairs(given)
  local listed = type(given) == "table" and type(given[1]) == "table" and "systems" or "ages"
  local fields = schema.check(declared.repairs, with_list_named("repairs", given, listed))
  local systems, rows = systems_of(fields), { names = {}, ages = {}, is_end = {}, is_grouped = fields.grouped }
  for _, system in ipairs(systems) do
    rows.counts, rows.costs = rows.counts or system.counts and {}, rows.costs or system.costs and {}
  end
  rows.groups = systems[1].group and {}
  local is_named = {}
  for i, system in ipairs(systems) do
    local who, name = fields.systems and ("repairs: system %d"):format(i) or "repairs", record.label(system.system or i)
    check_system(who, system, systems[1])
    if is_named[name] then errors.raise("%s: another system has the name %s too", who, errors.show(name)) end
    if (system.ages or {})[1] then
      schema.need(who, system, { fields.grouped and "counts" or nil }, "for counts by interval")
      schema.need(who, system, { rows.costs and "costs" }, "since another system has costs")
    end
    is_named[name] = true
    add_system(rows, name, system)
  end
  return record.of_rows(rows, complain)
end

return { repairs = repairs }
