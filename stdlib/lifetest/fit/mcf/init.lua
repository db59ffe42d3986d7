-- The mean cumulative function of repairable systems. src/repair/mcf.h has the method.
local core = require "lifetest.core"
local declared = require "lifetest.fit.mcf.fields"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local record = require "lifetest.data.repairs.record"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"

---@class Mcf: lifetest.mcf
---@field data RepairData
---@field groups table<string, Mcf>?
---@field _steps { handle: userdata, count: integer }

local methods, computed = {}, {}
local Point = result.class(declared.classes.mcf_point)

local MOST_STEPS, MOST_ROWS, FEW_SYSTEMS, MOST_GROUPS = 1000, 8, 10, 50
local NO_STEP = { estimate = 0, variance = 0, unbiased_variance = 0, degrees = 1 }

-- The last step at or before an age, by bisection.
local function step_at(self, age)
  local before, after = 0, self._steps.count + 1
  while after - before > 1 do
    local middle = (before + after) // 2
    if core.mcf_step(self._steps.handle, middle).age <= age then
      before = middle
    else
      after = middle
    end
  end
  return before > 0 and core.mcf_step(self._steps.handle, before) or NO_STEP
end

local function tail_of(self) return (1 - self.confidence) / 2 end

-- The bounds are Student's, on the scale of the logarithm. Before any repair, the upper one is that of a Poisson count.
local function point_of(self, age, step)
  local point = { age = age, estimate = step.estimate, systems = core.systems_watched(self.data._handle, age) }
  if self.data.systems == 1 then return result.new(Point, point) end
  point.standard_error = math.sqrt(step.variance)
  if step.estimate == 0 then
    point.lower, point.upper = 0, self.of == "repairs" and -math.log(tail_of(self)) / point.systems or nil
  else
    local margin = core.student_quantile(tail_of(self), step.degrees) * math.sqrt(step.unbiased_variance)
    local factor = math.exp(margin / step.estimate)
    point.lower, point.upper = step.estimate / factor, step.estimate * factor
  end
  return result.new(Point, point)
end

local function check_age(who, self, age, whose)
  if age <= self.data.greatest_age then return end
  errors.raise(
    "%s: no system%s was watched beyond %s, so the function is unknown at %s. A model such as power_law "
      .. "reaches further",
    who,
    whose or "",
    self.data.greatest_age,
    age
  )
end

function methods:at(age)
  age = schema.argument(declared["mcf:at"], age)
  check_age("at", self, age)
  return point_of(self, age, step_at(self, age))
end

-- The variance of the difference of two independent steps, and its degrees of freedom by Welch's rule.
local function spread_of_difference(one, other)
  local first, second = one.unbiased_variance, other.unbiased_variance
  local variance = first + second
  return variance, variance > 0 and variance ^ 2 / (first ^ 2 / one.degrees + second ^ 2 / other.degrees) or 1
end

local function difference_of(one, other, age)
  local step, other_step = step_at(one, age), step_at(other, age)
  local point = { age = age, estimate = step.estimate - other_step.estimate }
  point.systems = core.systems_watched(one.data._handle, age) + core.systems_watched(other.data._handle, age)
  local variance, degrees = spread_of_difference(step, other_step)
  if one.data.systems > 1 and other.data.systems > 1 and variance > 0 then
    local margin = core.student_quantile(tail_of(one), degrees) * math.sqrt(variance)
    point.standard_error = math.sqrt(step.variance + other_step.variance)
    point.lower, point.upper = point.estimate - margin, point.estimate + margin
  end
  return result.new(Point, point)
end

function methods:difference(age, group, against)
  local declaration, names = declared["mcf:difference"], self.data.groups
  age = schema.argument(declaration, age)
  if not self.groups then errors.raise("difference: it takes from 2 to %s groups of systems", MOST_GROUPS) end
  if group == nil and names[3] then errors.raise("difference: there are %s groups, so name one", #names) end
  local function part(name, position, otherwise)
    name = name == nil and otherwise
      or record.group_named("difference", self.data, schema.argument(declaration, name, position))
    check_age("difference", self.groups[name], age, " of the group " .. errors.show(name))
    return self.groups[name]
  end
  local one = part(group, 2, names[2])
  local other = part(against, 3, one == self.groups[names[1]] and names[2] or names[1])
  if one == other then errors.raise("difference: name two different groups") end
  return difference_of(one, other, age)
end

function computed:steps()
  local steps, count = {}, self._steps.count
  for i = 1, math.min(count, MOST_STEPS) do
    local step = core.mcf_step(self._steps.handle, count > MOST_STEPS and i * count // MOST_STEPS or i)
    steps[i] = point_of(self, step.age, step)
  end
  return steps
end

local Mcf = result.class(declared.classes.mcf, methods, computed)

-- Some round ages, and then the greatest. Counts by interval are known only where an interval ends.
local function usual_ages(self)
  local greatest = self.data.greatest_age
  local step = 10 ^ math.floor(math.log(greatest / MOST_ROWS, 10))
  step = step * tables.map({ 1, 2, 5, 10 }, function(by) return by * step * MOST_ROWS >= greatest and by or nil end)[1]
  local ages = {}
  for i = 1, math.ceil(greatest / step * (1 - 1e-9)) - 1 do
    local age = self.data.grouped and step_at(self, i * step).age or not self.data.grouped and i * step
    ages[#ages + 1] = age ~= ages[#ages] and age or nil
  end
  return tables.extend(ages, { greatest })
end

local function estimate(data, fields, of)
  local steps = errors.solved("mcf", core.mcf(data._handle, of == "cost"))
  local self =
    result.new(Mcf, { of = of, confidence = fields.confidence, data = data, comparisons = {}, _steps = steps })
  self.rows = tables.map(
    fields.ages or usual_ages(self),
    function(age) return age <= data.greatest_age and point_of(self, age, step_at(self, age)) or nil end
  )
  return self
end

-- The last age up to which a quarter of the systems were watched. Beyond it the function rests on few of them.
local function last_well_watched_age(data)
  local ends = tables.extend({}, data._histories.ends)
  table.sort(ends)
  return ends[#ends + 1 - math.ceil(#ends / 4)]
end

local function comparison_of(self, name, against)
  local one, other = self.groups[name], self.groups[against]
  local last = math.min(last_well_watched_age(one.data), last_well_watched_age(other.data))
  local found = { group = name, against = against, difference = difference_of(one, other, last) }
  local part = core.weighted_mcf(one.data._handle, other.data._handle, self.of == "cost")
  local other_part = core.weighted_mcf(other.data._handle, one.data._handle, self.of == "cost")
  local variance, degrees = spread_of_difference(part, other_part)
  if found.difference.lower and variance > 0 then
    found.statistic = (part.estimate - other_part.estimate) / math.sqrt(variance)
    found.p_value = 2 * core.student_tail(math.abs(found.statistic), degrees)
  end
  return found
end

local function compare_groups(self, fields)
  local names = self.data.groups
  if names[MOST_GROUPS + 1] then
    return result.warn(self, "many_groups", "There are more than %s groups, so they are not told apart.", MOST_GROUPS)
  end
  self.groups = {}
  for name, part in pairs(record.by_group(self.data)) do
    self.groups[name] = estimate(part, fields, self.of)
  end
  for i = 2, #names do
    self.comparisons[i - 1] = comparison_of(self, names[i], names[1])
  end
end

local function warn_of_few_systems(self)
  local fewest = self.data.systems
  for _, part in pairs(self.groups or {}) do
    fewest = math.min(fewest, part.data.systems)
  end
  if fewest == 1 then
    local text = "One system cannot show how systems differ, so its function has no bounds. power_law gives some."
    result.warn(self, "one_system", text)
  elseif fewest < FEW_SYSTEMS then
    local template = "With only %s%s, the bounds are rough, and may miss more often than they state."
    result.warn(self, "bounds_may_miss", template, format.count(fewest, "system"), self.groups and " in a group" or "")
  end
end

---@param given lifetest.mcf.fields
---@return Mcf
local function mcf(given)
  local fields = schema.check(declared.mcf, given)
  local data = fields.data
  if fields.of == "cost" and not data.cost then errors.raise('mcf: of = "cost" needs data that have costs') end
  local self = estimate(data, fields, fields.of or data.cost and "cost" or "repairs")
  for _, age in ipairs(fields.ages or {}) do
    check_age("mcf", self, age)
  end
  result.inherit_warnings(self, data)
  if data.groups[2] then compare_groups(self, fields) end
  warn_of_few_systems(self)
  return self
end

return { mcf = mcf }
